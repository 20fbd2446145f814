import { expect, test } from 'vitest';
import { libraryHealth, proposeFixes } from '../../src/library/api';
import type { FindingKind } from '../../src/library/types';
import { pngBytes } from '../support/audio-files';
import { digestOf, readWithMutagen } from '../support/judges';
import { Collection, type Tags } from './collection';

const track = (number: number, more: Tags = {}): Tags => ({
  title: `Song ${number}`,
  artist: 'Ada',
  album: 'Tides',
  track: String(number),
  ...more,
});

/** Applies the fixes too, and gives what was found before and after. */
async function check(kind: FindingKind, files: Record<string, Tags | Buffer>) {
  const collection = new Collection(
    Object.fromEntries(Object.entries(files).map(([path, content]) => [`music/${path}`, content])),
  );
  await collection.add();
  const { findings } = await libraryHealth({ kind });
  const fixes = findings.flatMap((finding) => finding.fixes);
  if (fixes.length > 0) await collection.apply(await proposeFixes({ fixes }));
  const left = (await libraryHealth({ kind })).findings.map(({ message }) => message);
  return { collection, said: findings.map(({ message }) => message), left };
}

test('missing tags are taken from the name, the neighbours and the folder', async () => {
  const { collection, said, left } = await check('missing-tags', {
    'Bo - Harbours/01 - Quay.mp3': {},
    'Downloads/Cy - Single.mp3': {},
    'Tides/1.mp3': track(1),
    'Tides/02_Ebb.mp3': {},
  });
  expect(said).toHaveLength(3);
  expect(left).toEqual(['No album: 1 track.']);
  expect(await collection.tracks({ order: 'path' })).toMatchObject([
    { artist: 'Bo', album: 'Harbours', number: 1, title: 'Quay' },
    { artist: 'Cy', title: 'Single' },
    { title: 'Song 1' },
    { artist: 'Ada', album: 'Tides', number: 2, title: 'Ebb' },
  ]);
});

test('a tag of nothing but spaces counts as missing', async () => {
  const { said, left } = await check('missing-tags', { 'a/1 Quay.mp3': track(1, { title: '\u3000\xa0' }) });
  expect([said, left]).toEqual([['No title: 1 track.'], []]);
});

test("a missing cover is the folder's picture", async () => {
  const picture = pngBytes(6);
  const { collection, left } = await check('missing-cover', { 'a/1.mp3': {}, 'a/folder.png': picture, 'b/1.mp3': {} });
  expect(JSON.stringify(readWithMutagen([collection.at('music/a/1.mp3')]))).toContain(digestOf(picture));
  expect(left).toEqual(['No cover: 1 file. The folder has no cover to embed.']);
});

test('gaps are found on each disc, and only where there are any', async () => {
  const { said, left } = await check('track-gap', {
    'a/1.mp3': track(1, { totaltracks: '6' }),
    'a/5.mp3': track(5, { totaltracks: '6' }),
    'b/CD1/1.mp3': track(1),
    'b/CD1/2.mp3': track(2),
    'b/CD2/2.mp3': track(2),
    'c/1.mp3': track(1),
    'c/2 unnumbered.mp3': { album: 'Tides' },
    'c/3.mp3': track(3),
    'counts on/1.mp3': track(1, { disc: '1' }),
    'counts on/2.mp3': track(2, { disc: '2' }),
    'single/7.mp3': track(7),
  });
  expect(left).toEqual(['Tracks 2–4, 6 are missing.', 'Track 1 is missing from disc 2.']);
  expect(said).toEqual([...left, 'Track 2 is missing.']);
});

test('a folder numbered from 1 to its end may still have gaps', async () => {
  const { said } = await check('track-gap', {
    'short/1.mp3': track(1, { totaltracks: '3' }),
    'short/2.mp3': track(2, { totaltracks: '3' }),
    'two albums/1.mp3': track(1),
    'two albums/2.mp3': track(2),
    'two albums/3.mp3': track(3, { album: 'Quay' }),
    'two albums/4.mp3': track(4, { album: 'Quay' }),
  });
  expect(said).toEqual(['Track 3 is missing.', 'Tracks 1–2 are missing.']);
});

test('an album that disagrees gets what most of its tracks say', async () => {
  const { said, left } = await check('album-disagrees', {
    'a/1.mp3': track(1, { year: '1998', genre: 'Jazz' }),
    'a/2.mp3': track(2, { year: '1998' }),
    'a/3.mp3': track(3, { year: '1989', album: 'TIDES' }),
    'mix/1.mp3': track(1, { year: '1970', compilation: '1' }),
    'mix/2.mp3': track(2, { year: '1980', compilation: '1' }),
    'tie/1.mp3': track(1, { year: '1970' }),
    'tie/2.mp3': track(2, { year: '1971' }),
  });
  expect(said[0]).toBe('Album: "Tides" (2), "TIDES" (1). Year: "1998" (2), "1989" (1). Genre: none (2), "Jazz" (1).');
  expect(left).toEqual(['Year: "1970" (1), "1971" (1).']);
});

test("an artist's spellings become the usual one, and similar artists stay apart", async () => {
  const artists = [
    ['The Night Ferries', 'The Night Ferries', 'Night Ferries, The', 'night ferries', 'The Night Feries'],
    ['BJORN & ADA', 'Björn and Ada'],
    ['Muse', 'Muse', 'Muse', 'Fuse', 'Quartet 1', 'Quartet 1', 'Quartet 1', 'Quartet 2'],
  ].flat();
  const files = Object.fromEntries(
    artists.map((artist, at) => [`${at}.mp3`, { artist: at === 3 ? [artist, 'Guest'] : artist }]),
  );
  const { collection, said, left } = await check('spellings', files);
  expect([said.length, left]).toEqual([2, []]);
  expect(new Set((await collection.tracks()).map(({ artist }) => artist))).toEqual(
    new Set([
      'Björn and Ada',
      'Fuse',
      'Muse',
      'Quartet 1',
      'Quartet 2',
      'The Night Ferries',
      'The Night Ferries, Guest',
    ]),
  );
});

test('two albums of one title in a folder are judged apart', async () => {
  const by = (artist: string, number: number): Tags => track(number, { artist, albumartist: artist });
  const files = {
    'x/a1.mp3': by('Ada', 1),
    'x/a2.mp3': by('Ada', 2),
    'x/b1.mp3': by('Bo', 1),
    'x/b3.mp3': by('Bo', 3),
  };
  expect((await check('track-gap', files)).said).toEqual(['Track 2 is missing.']);
  expect((await libraryHealth({ kind: 'album-disagrees' })).findings).toEqual([]);
});

test('a filter can ask for the release of a track', async () => {
  const collection = new Collection({
    'music/1.mp3': track(1, { year: '1994' }),
    'music/2.mp3': track(2, { year: '2001' }),
    'music/x/3.mp3': track(3, { year: '1994' }),
  });
  await collection.add();
  expect(await collection.tracks({ filter: '<Release Year> = 2001' })).toHaveLength(2);
});

test('a voice memo does not get the artist of the single beside it', async () => {
  const { collection } = await check('missing-tags', { 'Downloads/Song.mp3': track(1), 'Downloads/Memo.mp3': {} });
  const [memo] = await collection.tracks({ order: 'path' });
  expect([memo!.title, memo!.artist, memo!.album]).toEqual(['Memo', undefined, undefined]);
});

test('garbled tags are mended in every field, and right ones stay', async () => {
  const { collection, said, left } = await check('garbled-tags', {
    'a/1.mp3': track(1, { title: 'Òèõàÿ ãàâàíü', composer: 'Íî÷íîé ïàðîì', lyricist: 'Renée Müller' }),
    'b/1.mp3': track(1, { title: 'Jökull', artist: 'Björn Sævar' }),
  });
  expect([said, left]).toEqual([['Garbled: 1 file. "Òèõàÿ ãàâàíü" is "Тихая гавань" in windows-1251.'], []]);
  expect(readWithMutagen([collection.at('music/a/1.mp3')])[0]!.tags.id3v2).toMatchObject({
    TIT2: ['Тихая гавань'],
    TCOM: ['Ночной паром'],
    TEXT: ['Renée Müller'],
  });
});
