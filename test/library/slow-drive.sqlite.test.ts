import fs from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { updateLibrary } from '../../src/library/api';
import { slowDown } from '../support/slow-down';
import { Collection } from './collection';

afterEach(() => vi.restoreAllMocks());

test('a slow drive is read ahead, and gives the index that a quick one does', async () => {
  const paths = Array.from({ length: 110 }, (_, at) => `music/${at % 4}/${at}.mp3`);
  const files = [...paths, 'music/Demos/1.mp3'].map((path) => [path, { title: path }]);
  const collection = new Collection(Object.fromEntries(files));
  slowDown();
  const [listing, asking] = [vi.spyOn(fs, 'readdirSync'), vi.spyOn(fs, 'lstatSync')];
  expect(await collection.add('music', { exclusions: ['Demos'] })).toMatchObject({ added: 110, problems: [] });
  expect(listing.mock.calls.filter(([path]) => String(path).includes('Demos'))).toEqual([]);
  expect(asking.mock.calls.filter(([path]) => String(path).endsWith('.mp3'))).toHaveLength(110);
  // A walk would ask about one folder's files before it lists the next.
  const lastFolder = listing.mock.calls.findLastIndex(([path]) => /music\/\d$/.test(String(path)));
  const firstFile = asking.mock.calls.findIndex(([path]) => String(path).endsWith('.mp3'));
  expect(listing.mock.invocationCallOrder[lastFolder]).toBeLessThan(asking.mock.invocationCallOrder[firstFile]!);
  const tracks = await collection.tracks();
  expect(tracks.map(({ title }) => title)).toEqual(collection.pathsOf(tracks));

  vi.restoreAllMocks();
  expect(await updateLibrary({})).toMatchObject({ read: 0, removed: 0 });
});
