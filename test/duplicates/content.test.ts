import fc from 'fast-check';
import fs from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { NotDuplicates } from '../../src/duplicates/choosing/not-duplicates';
import { quickHash, quickHashOfWords } from '../../src/duplicates/finding/quick-hash';
import { stampOf } from '../../src/files/stamp';
import { LONG_AGO, MEMORY } from '../batch/support/sandbox';
import { noise } from '../support/audio-files';
import { collection } from './support';

afterEach(() => vi.restoreAllMocks());

function flipped(bytes: Buffer, at: number): Buffer {
  const copy = Buffer.from(bytes);
  copy[at]! ^= 1;
  return copy;
}

describe('by content', () => {
  test('finds exactly the files with equal bytes, wherever a single bit differs', async () => {
    const sizes = fc.constantFrom(1, 1024, 1025, 70_000, 400_000);
    const variants = fc.array(fc.nat(4), { minLength: 2, maxLength: 14 });
    await fc.assert(
      fc.asyncProperty(
        sizes,
        fc.array(fc.nat(), { minLength: 4, maxLength: 4 }),
        variants,
        async (size, places, chosen) => {
          const base = noise(size);
          const contents = chosen.map((variant) => (variant === 4 ? base : flipped(base, places[variant]! % size)));
          const box = collection(Object.fromEntries(contents.map((bytes, at) => [`f${at}`, bytes])), MEMORY);
          const equals = contents.map((bytes) =>
            contents.flatMap((other, at) => (other.equals(bytes) ? `f${at}` : [])).sort(),
          );
          const expected = [...new Map(equals.map((names) => [names[0], names])).values()].filter(
            (names) => names.length > 1,
          );
          expect(await box.groups()).toEqual(expected.sort());
          expect(await box.groups()).toEqual(expected);
        },
      ),
      { seed: 7, numRuns: 40 },
    );
  });

  test('lists the largest saving first, and tells of groups before it ends', async () => {
    const box = collection({ a1: 'aaaaa', a2: 'aaaaa', b1: 'bbb', b2: 'bbb', b3: 'bbb', c1: 'c', c2: 'c' });
    const told: number[] = [];
    const { groups } = await box.search({}, { onGroups: (found) => told.push(...found.map(({ length }) => length)) });
    expect(groups.map(([first]) => box.short(first!.path))).toEqual(['b1', 'a1', 'c1']);
    expect(told).toEqual([3, 2, 2]);
  });

  test('no second path makes a file its own duplicate', async () => {
    const box = collection({
      'music/rock/a': 'one',
      'music/soft': '-> rock/a',
      alias: '-> music',
      'music/loop': '-> ..',
    });
    fs.linkSync(box.at('music/rock/a'), box.at('music/hard'));
    expect(await box.groups({ paths: ['.', 'music', 'music/rock', 'alias', 'alias/rock/a', 'music/soft'] })).toEqual(
      [],
    );
    expect(await box.groups({ paths: ['alias'], references: ['music'] })).toEqual([]);
  });

  test('the file that a symbolic link points to is the one to keep', async () => {
    const box = collection({ a: 'same', 'z/longer': 'same', link: '-> z/longer' });
    expect((await box.search()).kept()).toEqual(['z/longer']);
  });

  test('empty and hidden files count only on request, and the trash never', async () => {
    const box = collection({ a: '', b: '', '.x/c': 'same', d: 'same', '.tagline-trash/1/e': 'same' });
    expect(await box.groups()).toEqual([]);
    expect(await box.groups({ empty: true, hidden: true })).toEqual([
      ['.x/c', 'd'],
      ['a', 'b'],
    ]);
  });

  test('masks, exclusions and sizes narrow the search', async () => {
    const box = collection({
      'a.MP3': 'xx',
      'b.mp3': 'xx',
      'c.txt': 'xx',
      'old/d.mp3': 'xx',
      'e.mp3': 'yyyy',
      'f.mp3': 'yyyy',
    });
    expect(await box.groups({ masks: ['*.mp3'], excludes: ['old'], maxSize: 3 })).toEqual([['a.MP3', 'b.mp3']]);
    expect(await box.groups({ minSize: 4 })).toEqual([['e.mp3', 'f.mp3']]);
  });

  test('against a reference, only what both sides have is shown, even where one lies in the other', async () => {
    const box = collection({
      'lib/a': 'a',
      'lib/b1': 'b',
      'lib/b2': 'b',
      'lib/in/a': 'a',
      'lib/in/c1': 'c',
      'lib/in/c2': 'c',
    });
    const found = await box.search({ paths: ['lib/in'], references: ['lib'] });
    expect(found.names).toEqual([['lib/a', 'lib/in/a']]);
    expect(found.kept()).toEqual(['lib/a']);
    expect((await box.search({ paths: ['lib'], references: ['lib/in'] })).kept()).toEqual(['lib/in/a']);
  });

  test('names that are not UTF-8 are found like any other', async () => {
    const box = collection({ 'caf\udce9': 'same', 'd\udcff/x': 'same' });
    expect(await box.groups()).toEqual([['caf\udce9', 'd\udcff/x']]);
  });

  test.each([2, 3, 12])('a file that cannot be read is reported and left out, among %i', async (count) => {
    const box = collection(Object.fromEntries(Array.from({ length: count }, (_, at) => [`f${at}`, 'same'])));
    const found = await box.search({}, { onProgress: () => fs.rmSync(box.at('f0'), { force: true }) });
    expect(box.problems(found)).toEqual(['unreadable f0']);
    expect(found.names.flat()).toHaveLength(count === 2 ? 0 : count - 1);
  });

  test('Cancel ends the search', async () => {
    const box = collection({ a: 'same', b: 'same' });
    const controller = new AbortController();
    await expect(box.search({}, { signal: controller.signal, onProgress: () => controller.abort() })).rejects.toThrow(
      /abort/,
    );
  });
});

describe('the cache', () => {
  const many = (content: Buffer, prefix: string, count: number) =>
    Object.fromEntries(Array.from({ length: count }, (_, at) => [`${prefix}${at}`, content]));
  const files = {
    ...many(noise(9000), 'a', 2),
    ...many(noise(9001), 'b', 3),
    ...many(noise(9002), 'c', 10),
    d0: noise(9003),
    d1: noise(9003, 'other'),
  };

  test('spares a second search all reading', async () => {
    const box = collection(files);
    const first = await box.groups();
    const open = vi.spyOn(fs, 'openSync');
    expect(await box.groups()).toEqual(first);
    expect(open.mock.calls.map(([path]) => String(path)).filter((path) => path.startsWith(box.root))).toEqual([]);
  });

  test('is not misled by a change that keeps size and time', async () => {
    const box = collection(files);
    await box.groups();
    const { ctimeMs } = fs.statSync(box.at('d1'));
    for (const name of ['a0', 'b0', 'c0']) {
      fs.writeFileSync(box.at(name), flipped(fs.readFileSync(box.at(name)), 3000));
      do fs.utimesSync(box.at(name), LONG_AGO / 1000, LONG_AGO / 1000);
      while (fs.statSync(box.at(name)).ctimeMs <= ctimeMs);
    }
    expect((await box.groups()).map((group) => group[0])).toEqual(['b1', 'c1']);
  });

  test('may be cut short or damaged anywhere', async () => {
    const box = collection(files, MEMORY);
    const expected = await box.groups();
    const folder = `${box.state}/duplicates/cache`;
    const logs = fs
      .readdirSync(folder)
      .map((name) => [`${folder}/${name}`, fs.readFileSync(`${folder}/${name}`)] as const);
    for (let at = 0; at < 300; at += 7) {
      for (const [path, bytes] of logs)
        fs.writeFileSync(path, at % 2 ? bytes.subarray(0, at) : flipped(bytes, at % bytes.length));
      expect(await box.groups()).toEqual(expected);
    }
  });

  test('gets the same hash of a sample by words as by bytes', () => {
    const bytes = new Uint8Array(noise(1024));
    expect(quickHashOfWords(new Int32Array(bytes.buffer), 256)).toBe(quickHash(bytes));
  });

  test('of a newer Tagline is left as it is', async () => {
    const box = collection(files);
    const expected = await box.groups();
    const path = `${box.state}/duplicates/cache/head`;
    const newer = Buffer.from('TLDC\x02\0\0\0something else');
    fs.writeFileSync(path, newer);
    const found = await box.search();
    expect(found.names).toEqual(expected);
    expect(found.problems.map(({ message }) => message)).toEqual([expect.stringContaining('a newer Tagline')]);
    expect(fs.readFileSync(path)).toEqual(newer);
  });
});

test('files marked as not duplicates stay apart, also after a rename, while a third still shows', async () => {
  const box = collection({ a: 'same', b: 'same' });
  const known = (name: string) => [{ path: box.at(name), ...stampOf(fs.statSync(box.at(name))) }];
  NotDuplicates.update(() => [[known('a'), known('b')]]);
  fs.renameSync(box.at('b'), box.at('renamed'));
  expect(await box.groups()).toEqual([]);
  fs.writeFileSync(box.at('c'), 'same');
  expect(await box.groups()).toEqual([[expect.stringMatching(/^[ac]$/), expect.stringMatching(/^(?:c|renamed)$/)]]);
  expect(await box.groups({}, { notDuplicates: new NotDuplicates() })).toEqual([['a', 'c', 'renamed']]);
});
