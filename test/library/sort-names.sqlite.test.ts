import { expect, test } from 'vitest';
import { browseLibrary, listAlbums } from '../../src/library/api';
import { Database } from '../../src/library/sqlite';
import { BACK_TO_VERSION_2, Collection } from './collection';

const FILES = {
  'music/1.mp3': { artist: 'The Buoys', album: 'One', 'tag:ARTISTSORT': 'Buoys, The', 'tag:MOOD': 'Calm' },
  'music/2.mp3': { artist: 'The Buoys', album: 'Two' },
  'music/3.mp3': { artist: 'Mara', album: 'Three' },
  'music/4.mp3': { artist: 'Ada Zorn', album: 'Four', artistsort: 'Zorn, Ada' },
};
const artistsIn = async (collection: Collection): Promise<unknown[]> =>
  (await collection.tracks({ order: 'album' })).map(({ artist }) => artist);

test('tracks, trees and albums follow sort names, which one track gives to all of its artist', async () => {
  const collection = new Collection(FILES);
  await collection.add();
  expect(await artistsIn(collection)).toEqual(['The Buoys', 'The Buoys', 'Mara', 'Ada Zorn']);
  const { nodes } = await browseLibrary({ query: {}, levels: ['[%albumartist%|%artist%]'] });
  expect(nodes.map(({ label }) => label)).toEqual(['The Buoys', 'Mara', 'Ada Zorn']);
  expect((await listAlbums({ query: {} })).albums.map(({ label }) => label)).toEqual(['One', 'Two', 'Three', 'Four']);
  expect(await collection.tracks({ filter: '%tag:MOOD% = "Calm" and %mood% = "Calm"' })).toHaveLength(1);
});

test('an index of version 1 keeps the tags of an offline device, and reads an online one again', async () => {
  const collection = new Collection({
    ...FILES,
    'other/5.mp3': { artist: 'Yan Abel', album: 'Five', artistsort: 'Abel' },
  });
  await collection.add();
  await collection.add('other');
  const index = new Database(collection.stored('index'));
  index.exec(BACK_TO_VERSION_2);
  index.exec(`ALTER TABLE tracks DROP artistsort; ALTER TABLE tracks DROP albumartistsort; ALTER TABLE tracks DROP albumsort;
    UPDATE readings SET reading = json_remove(reading, '$.tags.artistsort', '$.tags.mood'); PRAGMA user_version = 1`);
  index.close();
  collection.move('music', 'unplugged');
  expect(await artistsIn(collection)).toEqual(['Yan Abel', 'Ada Zorn', 'The Buoys', 'The Buoys', 'Mara']);
  expect(await collection.tracks({ filter: '%mood% = "Calm"' })).toMatchObject([{ album: 'One', online: false }]);
});
