import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyBatch } from '../../src/batch/apply';
import { partLengths } from '../../src/tidy/parts/sizes';
import { proposeSplit } from '../../src/tidy/parts/split';
import { MAKERS } from '../../src/worker/makers';
import { sandbox } from '../batch/support/sandbox';
import { refusal, tagline } from '../support/in-process';

const noise = (length: number): Buffer => createHash('shake256', { outputLength: length }).update('parts').digest();
const FILM = noise(3_500_001);

function withParts(content = noise(1000), size = '300') {
  const box = sandbox({ 'film.mkv': content });
  const shell = (command: string): string =>
    execFileSync('sh', ['-c', command], { cwd: box.root, encoding: 'latin1', maxBuffer: 2 ** 24 });
  const names = (): string[] =>
    fs
      .readdirSync(box.root)
      .filter((name) => name !== '.tagline-trash')
      .sort();
  const cut = async (): Promise<void> => {
    expect((await tagline(['split', box.at('film.mkv'), '--size', size])).status).toBe(0);
    fs.rmSync(box.at('film.mkv'));
  };
  return { ...box, content, shell, names, cut };
}

test('the parts are those of GNU split, sha256sum accepts their list, and undo takes them away', async () => {
  const { at, shell, names } = withParts(FILM);
  expect((await tagline(['split', at('film.mkv'), '--size', '1.5MB'])).status).toBe(0);
  expect(names()).toEqual(['film.mkv', 'film.mkv.001', 'film.mkv.002', 'film.mkv.003', 'film.mkv.parts.sha256']);
  expect(shell('sha256sum --strict -c film.mkv.parts.sha256').match(/OK/g)).toHaveLength(3);
  shell('mkdir ../gnu && split -b 1536K -a3 --numeric-suffixes=1 film.mkv ../gnu/film.mkv.');
  shell('for part in film.mkv.0*; do cmp $part ../gnu/$part || exit 1; done');
  expect((await tagline(['undo'])).status).toBe(0);
  expect(names()).toEqual(['film.mkv']);
});

test('any part, or all that a shell finds, gives the file back; undo leaves the parts', async () => {
  const { at, cut, names } = withParts(FILM, '1m');
  await cut();
  const parts = names();
  for (const given of [['film.mkv.003'], parts, parts.toReversed()]) {
    expect(await tagline(['join', ...given.map(at)])).toMatchObject({ status: 0, stderr: '' });
    expect(fs.readFileSync(at('film.mkv')).equals(FILM)).toBe(true);
    await tagline(['undo']);
    expect(names()).toEqual(parts);
  }
});

test.for([
  ['rm film.mkv.002', 'film.mkv.002: error: This part is missing (2 of 4)'],
  ['rm film.mkv.004', 'film.mkv.004: error: This part is missing (4 of 4)'],
  ['rm film.mkv.002 *.sha256', 'film.mkv.002: error: This part is missing'],
  ['printf x | dd of=film.mkv.003 conv=notrunc status=none', 'The part "film.mkv.003" is damaged'],
  ['truncate -s 9 film.mkv.002 film.mkv.004', 'The parts "film.mkv.002", "film.mkv.004" are damaged'],
  ['cp film.mkv.001 film.mkv.005', 'film.mkv.005: error: "film.mkv.parts.sha256" does not list this part'],
  ['echo mine > film.mkv', 'film.mkv: error:'],
])('after "%s" nothing is joined', async ([harm, message]) => {
  const { at, cut, shell, files } = withParts();
  await cut();
  shell(harm!);
  const before = files();
  const { status, stderr } = await tagline(['join', at('film.mkv.001'), '--skip-errors']);
  expect([status, stderr]).toEqual([1, expect.stringContaining(message!)]);
  expect(files()).toEqual(before);
});

test('a damaged or newer list is refused, and one that was renamed with its parts still holds', async () => {
  const { at, cut, shell, content } = withParts();
  await cut();
  shell('for each in film.*; do mv $each clip${each#film}; done; cp clip.mkv.parts.sha256 ../list');
  shell("sed -i 's/version 1/version 2/' *.sha256");
  expect(JSON.parse((await tagline(['join', at('clip.mkv.001'), '--json'])).stdout)).toMatchObject({
    status: 'refused',
    problems: [{ code: 'newer-format' }],
  });
  shell('head -c -40 ../list > clip.mkv.parts.sha256');
  expect(JSON.parse((await tagline(['join', at('clip.mkv.001'), '--json'])).stdout)).toMatchObject({
    status: 'refused',
    problems: [{ code: 'bad-line', line: 5 }],
  });
  shell('cp ../list clip.mkv.parts.sha256');
  expect(await tagline(['join', at('clip.mkv.001')])).toMatchObject({ status: 0, stderr: '' });
  expect(fs.readFileSync(at('clip.mkv'))).toEqual(content);
});

test("other programs' parts are joined: with a warning, or verified by the checksum of the whole", async () => {
  const { at, shell, content } = withParts();
  shell('split -b 250 -d -a3 film.mkv film.mkv. && split -b 400 film.mkv && md5sum film.mkv > ../sum && rm film.mkv');
  expect((await tagline(['join', at('film.mkv.001'), '-o', at('a')])).stderr).toMatch(
    /003: warning: .*another may belong after it/,
  );
  expect((await tagline(['join', at('xaa'), at('xab'), at('xac'), '-o', at('b')])).status).toBe(0);
  shell('mv ../sum film.mkv.md5 && touch film.mkv.2023');
  expect(await tagline(['join', at('film.mkv.000'), '-o', at('c')])).toMatchObject({ status: 0, stderr: '' });
  for (const name of 'abc') expect(fs.readFileSync(at(name))).toEqual(content);
  shell('rm film.mkv.003');
  expect((await tagline(['join', at('film.mkv.000')])).stderr).toContain('the last one is missing');
});

test('a taken name stops every part, and so does a file that changes after the review', async () => {
  const { at, shell, names } = withParts();
  shell('echo mine > film.mkv.002');
  expect((await tagline(['split', at('film.mkv'), '--parts', '3', '--skip-errors'])).status).toBe(1);
  expect(names()).toEqual(['film.mkv', 'film.mkv.002']);
  shell('rm film.mkv.002');
  const request = proposeSplit({ path: at('film.mkv'), division: { count: 3 } });
  shell('echo more >> film.mkv');
  expect((await applyBatch(request, { makers: MAKERS })).status).toBe('refused');
  expect(names()).toEqual(['film.mkv']);
});

test('what cannot be split is refused with the cause', async () => {
  const { at } = sandbox({ empty: '', big: noise(20_000), 'folder/': '' });
  expect(await refusal(['split', at('empty'), '--size', '1'])).toContain('It is empty');
  expect(await refusal(['split', at('big'), '--size', '1'])).toContain('the limit is 9,999');
  expect(await refusal(['split', at('folder'), '--size', '1'])).toContain('This is a folder');
  expect(await refusal(['split', at('big'), '--size', '0MB'], 2)).toContain('--size takes a size');
  expect(await refusal(['join', at('big')])).toContain('not a numbered part');
});

test('the lengths of the parts add up, and a count is met exactly', () => {
  const property = fc.property(fc.integer({ min: 50, max: 5000 }), fc.integer({ min: 1, max: 50 }), (total, amount) => {
    const [byCount, bySize] = [{ count: amount }, { size: amount }].map(
      (division) => partLengths(total, division) as number[],
    );
    for (const lengths of [byCount!, bySize!]) expect(lengths.reduce((sum, length) => sum + length)).toBe(total);
    expect([byCount!.length, Math.max(...bySize!)]).toEqual([amount, amount]);
    expect(Math.min(...byCount!, ...bySize!)).toBeGreaterThan(0);
  });
  fc.assert(property, { seed: 7, numRuns: 50 });
});
