import fs from 'node:fs';
import { expect, test } from 'vitest';
import { Pace } from '../../src/files/control';
import { libraryHealth, libraryStatistics, listAlbums, updateLibrary } from '../../src/library/api';
import { writeTracks } from '../../src/library/indexing/writing';
import { Database } from '../../src/library/sqlite';
import { IN_TRACKS, PLACE_COLUMNS, readWholeColumn, type WholeColumn } from '../../src/library/store/column-values';
import { packColumns, unpackColumn } from '../../src/library/store/packed-columns';
import { openStore } from '../../src/library/store/store';
import { BACK_TO_VERSION_2, Collection } from './collection';

function expectPackedToMatchRows(): void {
  const store = openStore();
  const ids = store.database.list<number>('SELECT id AS item FROM tracks');
  const cells = ({ values, codes }: WholeColumn) => ids.map((id) => values[codes[id]!]);
  for (const name of [...IN_TRACKS, ...PLACE_COLUMNS]) {
    const packed = unpackColumn(store, name)!;
    expect(cells(packed), name).toEqual(cells(readWholeColumn(store, name)));
    expect(new Set(packed.values).size, name).toBe(packed.values.length);
  }
}

test('packed columns follow tracks that are tagged, moved, added and removed', async () => {
  const collection = new Collection({
    'music/a/1.mp3': { artist: 'Ada', album: 'Tides', genre: 'Jazz' },
    'music/a/2.mp3': { artist: 'Ada', album: 'Tides' },
    'music/b/3.mp3': { artist: 'Bo', album: 'Quay' },
    'music/b/4.mp3': { artist: 'Bo', album: 'Quay' },
  });
  await collection.add();
  await packColumns(openStore(), new Pace(), 0);
  await collection.apply([{ path: collection.at('music/a/1.mp3'), tags: { fields: { artist: ['Bo'], genre: [] } } }]);
  collection.move('music/a/2.mp3', 'music/c/two.mp3');
  collection.write('music/c/5.mp3', { artist: 'Cy', album: 'Tides' });
  fs.rmSync(collection.at('music/b/3.mp3'));
  await updateLibrary({});
  expect(openStore().database.value('SELECT count(*) FROM changed_tracks')).toBe(4);
  expectPackedToMatchRows();
  expect(await collection.paths()).toEqual(['music/a/1.mp3', 'music/b/4.mp3', 'music/c/5.mp3', 'music/c/two.mp3']);
});

test('a large index of version 2 is packed on first use, and its views stay the same', async () => {
  const collection = new Collection({ 'music/single.mp3': {} });
  await collection.add();
  const matches = Array.from({ length: 3010 }, (_, at) => {
    const album = `Album ${Math.floor(at / 10)}`;
    const tags = {
      album: [album],
      track: [at === 15 ? '11' : String((at % 10) + 1)],
      genre: [at < 5 ? 'Jazz' : 'Pop'],
    };
    const file = { device: 1, folder: album, name: `${at}.mp3`, part: 0, size: 2, modified: 0, stamp: 'read' };
    return { arrival: { ...file, signature: String(at), song: '', reading: { kind: 'audio' as const, tags } } };
  });
  writeTracks(openStore(), matches, 0);
  const views = async () => ({
    albums: await listAlbums({ query: {}, limit: 3 }),
    statistics: await libraryStatistics({}),
    faults: [await libraryHealth({ kind: 'track-gap' }), await libraryHealth({ kind: 'album-disagrees' })],
  });
  const before = await views();
  expect([before.albums.total, before.statistics.total.tracks]).toEqual([301, 3011]);
  expect(before.faults.flatMap(({ findings }) => findings.map(({ message }) => message))).toEqual([
    'Track 6 is missing.',
    'Genre: "Jazz" (5), "Pop" (5).',
  ]);

  const index = new Database(collection.stored('index'));
  index.exec(BACK_TO_VERSION_2);
  index.close();
  expect(await views()).toEqual(before);
  expect(openStore().database.value('SELECT count(*) FROM changed_tracks')).toBe(0);
  expect(openStore().database.value("SELECT count(*) FROM tracks WHERE stamp = ''")).toBe(0);
  expectPackedToMatchRows();
});
