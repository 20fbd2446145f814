import fs from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { KeepChooser } from '../../src/duplicates/choosing/chooser';
import { KnownFolders } from '../../src/duplicates/finding/known-folders';
import { threadsToOverlap } from '../../src/duplicates/finding/waiting';
import { DuplicateReview } from '../../src/duplicates/review/review';
import { MEMORY } from '../batch/support/sandbox';
import { slowDown } from '../support/slow-down';
import { collection } from './support';

afterEach(() => vi.restoreAllMocks());

/** Enough folders and files that they are read ahead. */
function albums() {
  const files: Record<string, string> = { alias: '-> lib', '.hidden/a': 'track 0', 'Tool.app/a': 'track 0' };
  for (let at = 0; at < 120; at++) {
    files[`lib/${at}/a.jpg`] = `track ${at}`;
    if (at % 10 === 0) files[`lib/${at}/a.mov`] = files[`new/${at}/b.mov`] = `video ${at}`;
    if (at % 5 < 2) files[`new/${at}/b.jpg`] = `track ${at}`;
  }
  return collection(files, MEMORY);
}

test('a slow drive gives the same findings, and the keep rules ask it for nothing more', async () => {
  const box = albums();
  const asked = { paths: ['.'], references: ['alias'] };
  const { groups, folders, problems, searched } = await box.search(asked, { cache: false });
  expect([groups.length, folders?.length, problems.length]).toEqual([60, 12, 1]);

  slowDown();
  const [known, reading, activities] = [new KnownFolders(), vi.spyOn(fs, 'readdirSync'), new Set<string>()];
  const slow = await box.search(asked, { known, onProgress: ({ activity }) => activities.add(activity) });
  expect([slow.groups, slow.folders, slow.problems, slow.searched]).toEqual([groups, folders, problems, searched]);
  expect([...activities]).toEqual(
    expect.arrayContaining(['Reading folders', 'Reading files', 'Looking for companions']),
  );
  const read = reading.mock.calls.splice(0).map(([path]) => path);
  expect(read).toEqual([...new Set(read)]);

  const chooser = new KeepChooser(
    { by: 'content', paths: [box.root] },
    { protected: [box.at('lib/10')] },
    undefined,
    known,
  );
  const asking = vi.spyOn(fs, 'statSync');
  const shielded = groups.flat().filter((file) => chooser.isProtected(file));
  expect(shielded.map(({ path }) => box.short(path)).sort()).toEqual(['alias/10/a.jpg', 'alias/10/a.mov']);
  expect([...reading.mock.calls, ...asking.mock.calls].filter(([path]) => String(path).startsWith(box.root))).toEqual(
    [],
  );

  fs.rmSync(box.at('new/5/b.jpg'));
  const search = { by: 'content', paths: [box.root] } as const;
  const review = new DuplicateReview({ search, state: 'done', groups: groups, searched, problems });
  activities.clear();
  await review.refresh(undefined, { onProgress: ({ activity }) => activities.add(activity) });
  expect([review.groups.length, activities.has('Reading files')]).toEqual([59, true]);
});

test('huge files are read in few streams, and the limit on threads holds', () => {
  expect(threadsToOverlap(1, 100, false, 16)).toBe(16);
  expect(threadsToOverlap(1, 100, true, 16)).toBe(4);
  expect(threadsToOverlap(1, 100, false, 1)).toBe(1);
});
