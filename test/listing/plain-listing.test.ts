import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scan } from '../../src/files/scan';
import { readEditedText } from '../../src/listing/files/edited-text';
import { readListingFile } from '../../src/listing/files/listing-file';
import { plainListingChanges } from '../../src/listing/files/plain-listing';
import { printedListings, rememberPrinted } from '../../src/listing/files/printed-listing';
import { readSnapshot } from '../../src/listing/read-snapshot';
import { MEMORY, sandbox } from '../batch/support/sandbox';
import { tagline } from '../support/in-process';

const ODD = ['', ' x', 'x ', 'x/', '/x', '../x', './x', 'x//y', 'C:/x', '"x"', '\\x41', 'x\ty', 'x\r', 'x\ny', 'sep=,'];
const line = fc.oneof(
  { weight: 8, arbitrary: fc.constantFrom(undefined, 'u', 'v w', 'new/x', 'ü,y', '音') },
  fc.constantFrom('a', 'd/b', 'é', 'e\u0301', '\ufeffa', ...ODD),
);

test('whatever passes for a plain listing is read just so in full', async () => {
  const box = sandbox(['a', 'd/b', 'é'], MEMORY);
  const options = { selection: { folders: [box.root] }, subfolders: true };
  const [snapshot, scanned] = [await readSnapshot(options), await scan(options.selection, options)];
  rememberPrinted([box.root], '', snapshot);
  const [printed] = printedListings([box.root]);
  const path = `${box.base}/listing.txt`;
  const counts = { plain: 0, other: 0 };
  const property = fc.asyncProperty(fc.tuple(line, line, line), fc.constantFrom('', '\n'), async (lines, end) => {
    const edited = Buffer.from(lines.map((text, at) => text ?? snapshot.files[at].row).join('\n') + end);
    const changes = plainListingChanges(printed, scanned, edited);
    counts[changes ? 'plain' : 'other']++;
    if (!changes) return;
    fs.writeFileSync(path, edited);
    const full = readEditedText(snapshot, await readListingFile(path, snapshot), path);
    expect(full).toMatchObject({ changes, problems: [] });
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
  expect(Math.min(counts.plain, counts.other)).toBeGreaterThan(60);
});

test.each([
  ['rewritten', (box) => fs.writeFileSync(box.at('b'), 'longer'), '"b" has changed'],
  ['renamed', (box) => fs.renameSync(box.at('b'), box.at('c')), '"b" is gone'],
])('a plain listing is refused once a file was %s', async (_, change, cause) => {
  const box = sandbox(['a', 'b'], MEMORY);
  await tagline(['list', box.root]);
  change(box);
  const before = box.files();
  fs.writeFileSync(`${box.base}/listing.txt`, 'x\ny\n');
  const { stderr } = await tagline(['apply', box.root, '--listing', `${box.base}/listing.txt`]);
  expect([stderr, box.files()]).toEqual([expect.stringContaining(cause), before]);
});
