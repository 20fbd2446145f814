import fs from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { statAhead } from '../../src/files/many-stats';
import { scan } from '../../src/files/scan';
import { readSnapshot } from '../../src/listing/read-snapshot';
import { temporaryFolder } from '../batch/support/sandbox';
import { slowDown } from '../support/slow-down';

afterEach(() => vi.restoreAllMocks());

function makeTree(): string {
  const root = temporaryFolder();
  const albums = Array.from({ length: 30 }, (_, at) => `Artist ${at % 7}/Album ${at}`);
  for (const folder of [...albums, '.hidden/inner', 'Tool.app/inner', 'locked']) {
    fs.mkdirSync(`${root}/${folder}`, { recursive: true });
    for (const track of [1, 2, 3, 10]) fs.writeFileSync(`${root}/${folder}/${track}.mp3`, 'x'.repeat(track));
  }
  fs.symlinkSync('Artist 1', `${root}/shortcut`);
  return root;
}

test('a slow drive gives the same listing, and no folder is read that is left out', async () => {
  const root = makeTree();
  const { readdirSync } = fs;
  const reading = vi.spyOn(fs, 'readdirSync').mockImplementation((...given) => {
    if (given[0] === `${root}/locked`) throw Object.assign(new Error('denied'), { code: 'EACCES' });
    return readdirSync(...given);
  });
  const foldersRead = (): string[] => reading.mock.calls.splice(0).map(([path]) => String(path));
  const options = { selection: { folders: [root] }, subfolders: true, include: 'both' } as const;
  const [expected, walked] = [await readSnapshot(options), foldersRead()];
  expect(expected.problems.map(({ code }) => code)).toEqual(['unreadable', 'package']);

  slowDown();
  expect(await readSnapshot(options)).toEqual(expected);
  const ahead = foldersRead();
  expect(ahead.toSorted()).toEqual([...walked, `${root}/locked`].toSorted());
  // A walk goes deep first, and reading ahead goes level by level.
  expect(ahead.findIndex((path) => path.includes('Album'))).toBe(9);
});

test('stats that were read ahead cost no further call, and the others are asked for', async () => {
  const root = makeTree();
  const { entries } = await scan({ folders: [root] }, { subfolders: true });
  const [gone, tooLong] = [`${root}/gone`, `${root}/${'x'.repeat(300)}`];
  slowDown();
  const statsOf = await statAhead([...entries.map(({ path }) => `${root}/${path}`), gone, tooLong], {});
  const asking = vi.spyOn(fs, 'lstatSync');
  expect(statsOf(`${root}/locked/10.mp3`)?.size).toBe(10);
  expect(statsOf(`${root}/shortcut`)?.isSymbolicLink()).toBe(true);
  expect(asking).not.toHaveBeenCalled();
  expect(statsOf(gone)).toBeUndefined();
  expect(statsOf(`${root}/locked`)?.isDirectory()).toBe(true);
  expect(() => statsOf(tooLong)).toThrow();
});
