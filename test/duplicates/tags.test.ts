import { describe, expect, test } from 'vitest';
import { DEFAULT_EMPTY_VALUES, DEFAULT_THRESHOLDS } from '../../src/duplicates/search';
import { phraseReader } from '../../src/duplicates/tags/phrase';
import { phraseSimilarity } from '../../src/duplicates/tags/similarity';
import { clusterTracks } from '../../src/duplicates/tags/tracks';
import { Pace } from '../../src/files/control';
import { madeUpTracks } from '../../bench/duplicates/made-up.mjs';
import { audioBytes, edited } from '../support/audio-files';
import { collection, ffmpeg } from './support';

const phraseOf = phraseReader(DEFAULT_EMPTY_VALUES);
const areAlike = (one: string, other: string) =>
  phraseSimilarity(phraseOf(one)!, phraseOf(other)!, DEFAULT_THRESHOLDS.tags) > 0;

describe('two values', () => {
  test.each([
    ['Björk', 'BJORK'],
    ['Beyonce\u0301', 'Beyoncé'],
    ['Straße', 'Strasse'],
    ['Søren Łuk', 'soren luk'],
    ['The Beatles', 'Beatles, The'],
    ['The Beatles', 'Beatels'],
    ['AC/DC', 'ACDC'],
    ['R.E.M.', 'REM'],
    ["Guns N' Roses", 'Guns & Roses'],
    ['Don’t Stop', 'dont_stop!'],
    ['Bach, Johann Sebastian', 'Johann Sebastian Bach'],
    ['Night Ferries feat. Someone', 'Night Ferries'],
    ['Night Ferries ft. Someone', 'Night Ferries & Someone'],
    ['Harbour Lights (feat. 50 Cent)', 'Harbor Lights'],
    ['Hits, Vol. 2', 'Hits Volume II'],
    ['Hits Part One', 'Hits pt. 01'],
    ['Little Feat', 'little feat'],
    ['ｆｕｌｌ　ｗｉｄｔｈ', 'full width'],
    ['Кино', 'КИНО'],
    ['!!!', '!!!'],
  ])('are alike: %s, %s', (one, other) => expect([areAlike(one, other), areAlike(other, one)]).toEqual([true, true]));

  test.each([
    ['The Greatest Hits of All Time, Volume 1', 'The Greatest Hits of All Time, Volume 2'],
    ['The Greatest Hits of All Time, Volume I', 'The Greatest Hits of All Time, Volume II'],
    ['Another Brick in the Wall, Part One', 'Another Brick in the Wall, Part Two'],
    ['Another Brick in the Wall', 'Another Brick in the Wall 2'],
    ['Symphony 5, Movement 2', 'Symphony 2, Movement 5'],
    ['Prelude and Fugue in C major', 'Prelude and Fugue in D major'],
    ['Prelude and Fugue in C major', 'Prelude and Fugue in C minor'],
    ['Prelude and Fugue in C# major', 'Prelude and Fugue in C major'],
    ['A Very Long Title That Goes On and On', 'A Very Long Title That Goes On and On (Live)'],
    ['Song (feat. Someone) (Remix)', 'Song'],
    ['Song feat. Someone - Part 2', 'Song - Part 1'],
    ['Help', 'Hell'],
    ['Little Feat', 'Little'],
    ['かき', 'がき'],
    ['!!!', '+++'],
  ])('differ: %s, %s', (one, other) => expect([areAlike(one, other), areAlike(other, one)]).toEqual([false, false]));

  test.each(['', ' - ', '???', 'unknown', '[Unknown Artist]', 'Track 7', 'TRACK_012', 'AudioTrack 03'])(
    '"%s" is empty',
    (text) => {
      expect(phraseOf(text)).toBeUndefined();
    },
  );
});

const track = (fields: Record<string, string>, name: 'a.mp3' | 'a.flac' = 'a.mp3') =>
  edited(audioBytes(name), {
    fields: Object.fromEntries(Object.entries(fields).map(([field, value]) => [field, [value]])),
  });

describe('by tags', () => {
  test('finds a song across formats and spellings, and keeps the lossless one', async () => {
    const box = collection({
      'a.mp3': track({ artist: 'The Night Ferries', title: 'Café Lights' }),
      'b.flac': track({ artist: 'night ferries feat. Someone', title: 'Cafe lights' }, 'a.flac'),
      'Night Ferries - Cafe Lights.mp3': audioBytes('a.mp3'),
      'cover.mp3': track({ artist: 'Other Band', title: 'Café Lights' }),
      'u1.mp3': track({ artist: 'Unknown', title: 'Track 01' }),
      'u2.mp3': track({ artist: 'Unknown', title: 'Track 01' }),
      'film.mp4': track({ artist: 'The Night Ferries', title: 'Café Lights' }),
    });
    const found = await box.search({ by: 'tags' });
    expect(found.names).toEqual([['Night Ferries - Cafe Lights.mp3', 'a.mp3', 'b.flac']]);
    expect(found.kept()).toEqual(['b.flac']);
    expect((await box.groups({ by: 'tags', fields: ['title'] }))[0]).toContain('cover.mp3');
    expect(await box.groups({ by: 'tags', emptyValues: ['Cafe Lights'] })).toEqual([['u1.mp3', 'u2.mp3']]);
  });

  test('lengths must be near', async () => {
    const box = collection({});
    const output = (seconds: number) => `-t ${seconds} -metadata artist=A -metadata title=Song ${seconds}.flac`;
    ffmpeg(box.root, `-f lavfi -i sine=r=8000 ${[10, 14, 18].map(output).join(' ')}`);
    expect((await box.groups({ by: 'tags' })).map(({ length }) => length)).toEqual([2]);
    expect(await box.groups({ by: 'tags', lengthTolerance: 1 })).toEqual([]);
    expect(await box.groups({ by: 'tags', lengthTolerance: 'any' })).toEqual([['10.flac', '14.flac', '18.flac']]);
  });

  test('the chapters of one book are not duplicates, by tags or by name', async () => {
    const chapter = (number: string) =>
      track({ artist: 'Reader', title: 'The Book', album: 'The Book', track: number });
    const box = collection({
      'a/01 Book.mp3': chapter('1'),
      'a/02 Book.mp3': chapter('2'),
      'b/01 Book - Copy.mp3': chapter('1'),
    });
    for (const fields of [['artist', 'title'], ['name']]) {
      expect(await box.groups({ by: 'tags', fields })).toEqual([['a/01 Book.mp3', 'b/01 Book - Copy.mp3']]);
    }
  });

  test('a chain of small differences does not join its ends', async () => {
    const titles = ['abcdefghij', 'abcdefghiz', 'abcdefghyz', 'abcdefgwyz'];
    const box = collection(Object.fromEntries(titles.map((title) => [`${title}.mp3`, track({ artist: 'A', title })])));
    const groups = await box.groups({ by: 'tags' });
    expect(groups.length).toBeGreaterThan(0);
    for (const [one, other, third] of groups)
      expect([areAlike(one!.slice(0, 10), other!.slice(0, 10)), third]).toEqual([true, undefined]);
  });

  test('among 5,000, the index finds each of 500 with a typing error', async () => {
    const { tracks, planted } = madeUpTracks(5000);
    const clusters = await clusterTracks(
      tracks.map((texts) => ({ phrases: texts.map((text) => phraseOf(text)!) })),
      0.85,
      new Pace(),
    );
    expect(clusters.map(String).sort()).toEqual(planted.map(String).sort());
  });
});
