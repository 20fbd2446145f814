import fc from 'fast-check';
import iconv from 'iconv-lite';
import fs from 'node:fs';
import os from 'node:os';
import { afterAll, expect, test } from 'vitest';
import { ProblemError } from '../../src/files/problem';
import { parseCueSheet, readCueSheet } from '../../src/playlists/cue-sheet';
import { readPlaylistPaths } from '../../src/playlists/read';

const folder = fs.mkdtempSync(`${os.tmpdir()}/tagline-`);
afterAll(() => fs.rmSync(folder, { recursive: true }));
fs.mkdirSync(`${folder}/A`);
for (const name of ['A/Лето.flac', 'b c.mp3', '#1.mp3']) fs.writeFileSync(`${folder}/${name}`, '');

function write(name: string, text: string, encoding = 'utf-8'): string {
  fs.writeFileSync(`${folder}/${name}`, iconv.encode(text, encoding));
  return `${folder}/${name}`;
}

test.each([
  ['l.m3u', '#EXTM3U\n#EXTIMG:c.jpg\nA\\Лето.flac\nb%20c.mp3\ngone\nb c.mp3\n', 'cp1251'],
  ['l.pls', '[playlist]\r\nFile1=A/Лето.flac\r\nFile2=b c.mp3\r\nFile3=gone', 'utf-16'],
  ['l.txt', `# Summer\n"${folder}/A/Лето.flac"\n\nb c.mp3 \ngone\n`, 'cp866'],
  ['found', './A/Лето.flac\0./b c.mp3\0./gone\0', 'utf-8'],
])('%s gives its files in order', async (name, text, encoding) => {
  expect(await readPlaylistPaths(write(name, text, encoding))).toEqual({
    paths: [`${folder}/A/Лето.flac`, `${folder}/b c.mp3`, `${folder}/gone`],
    warnings: [],
  });
});

test('a plain list starts from the base, then from its own folder', async () => {
  const { paths } = await readPlaylistPaths(write('l.txt', 'Лето.flac\n#1.mp3'), { base: `${folder}/A` });
  expect(paths).toEqual([`${folder}/A/Лето.flac`, `${folder}/#1.mp3`]);
});

test('a stream is left out with a warning', async () => {
  const list = await readPlaylistPaths(write('l.m3u', '#EXTM3U\nhttp://radio.invalid/live\n'));
  expect(list).toMatchObject({ paths: [], warnings: [{ line: 2 }] });
});

const SHEET = `REM GENRE "Folk Rock"
REM TITLE not this
performer Аня
TITLE "The "Blue" Hour"
FILE "A\\Лето.wav" WAVE
  TRACK 01 AUDIO
    TITLE "One"
    INDEX 01 00:02:15
  TRACK 02 AUDIO
    TITLE "Two"
    INDEX 00 03:00:00
FILE b c.mp3 MP3
    INDEX 01 00:00:00
  TRACK 03 MODE1/2352
    TITLE "Data"
    INDEX 01 09:00:00
`;

test('a cue sheet gives the disc, and each audio track with its file', async () => {
  const { fields, tracks, warnings } = await readCueSheet(write('d.cue', SHEET, 'cp1251'));
  expect(Object.fromEntries(fields)).toEqual({ GENRE: 'Folk Rock', PERFORMER: 'Аня', TITLE: 'The "Blue" Hour' });
  expect(tracks.map((track) => [track.number, track.fields.get('TITLE'), track.file, track.start])).toEqual([
    [1, 'One', `${folder}/A/Лето.flac`, 2.2],
    [2, 'Two', `${folder}/b c.mp3`, 0],
  ]);
  expect(warnings).toEqual([]);
});

test.each([
  ['TITLE "x"', 'no audio track'],
  ['TRACK one AUDIO', 'needs a number'],
  ['TRACK 01 AUDIO\nINDEX 01 3:25', 'minutes:seconds:frames'],
])('%j is refused', (text, words) => {
  expect(() => parseCueSheet(text, '/d.cue')).toThrow(words);
});

test('a damaged cue sheet gives tracks with times, or a problem', () => {
  const property = fc.property(fc.nat(SHEET.length), fc.nat(40), fc.string({ maxLength: 3 }), (at, count, text) => {
    try {
      const { tracks } = parseCueSheet(SHEET.slice(0, at) + text + SHEET.slice(at + count), '/d.cue');
      return tracks.length > 0 && tracks.every(({ number, start }) => number >= 0 && start >= 0);
    } catch (error) {
      return error instanceof ProblemError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
