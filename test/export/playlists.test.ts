import fs from 'node:fs';
import { expect, test } from 'vitest';
import { readPlaylistPaths } from '../../src/playlists/read';
import { Workshop } from '../language/workshop';
import { refusal, tagline } from '../support/in-process';
import { parsed } from './parsed';

const FILES = [
  { path: '#1 & 100%.mp3', tags: { title: 'Ebb\n/etc/passwd', artist: 'Ida', track: '01' } },
  { path: 'cover.jpg' },
  { path: 'é 2.flac', tags: {} },
];

test('m3u8 has the tracks alone, and a title cannot add a line', async () => {
  expect((await tagline(['export', new Workshop(FILES).root, '--as', 'm3u8'])).stdout.split('\n')).toEqual([
    '#EXTM3U',
    '#EXTINF:1,Ida - Ebb /etc/passwd',
    './#1 & 100%.mp3',
    '#EXTINF:1,é 2',
    'é 2.flac',
    '',
  ]);
});

test('xspf spells places as addresses', async () => {
  const tracks = parsed('xml', (await tagline(['export', new Workshop(FILES).root, '--as', 'xspf'])).bytes) as [
    string,
    string,
  ][][];
  expect(tracks.map((track) => Object.fromEntries(track))).toMatchObject([
    { location: '%231%20%26%20100%25.mp3', creator: 'Ida', trackNum: '1' },
    { location: '%C3%A9%202.flac', duration: '1000' },
  ]);
});

test.each(['m3u8', 'm3u', 'pls', 'xspf'])('%s in another folder leads to the files', async (format) => {
  const { root, home } = new Workshop(FILES);
  for (const flags of [[], ['--absolute']]) {
    const output = `${home}/Lists/all.${format}`;
    await tagline(['export', root, '--output', output, ...flags]);
    expect((await readPlaylistPaths(output)).paths).toEqual([`${root}/#1 & 100%.mp3`, `${root}/é 2.flac`]);
    expect(fs.readFileSync(output, 'utf8').includes('../Files/')).toBe(flags.length === 0);
  }
});

test('a playlist that is converted keeps its order, whatever the new encoding', async () => {
  const { home } = new Workshop(['a.mp3', 'é.mp3'], { 'mix.m3u8': 'Files/é.mp3\nFiles/a.mp3\n' });
  const { bytes } = await tagline([
    'export',
    '--files-from',
    `${home}/mix.m3u8`,
    '--as',
    'm3u',
    '--encoding',
    'latin1',
  ]);
  expect(bytes.toString('latin1').match(/^.\.mp3/gm)).toEqual(['é.mp3', 'a.mp3']);
});

test('a code page may lack the letters of a title, but not those of a path', async () => {
  const { root } = new Workshop([{ path: 'é.mp3', tags: { title: '海 é' } }]);
  const { bytes } = await tagline(['export', root, '--as', 'm3u', '--encoding', 'windows-1252']);
  expect(bytes.toString('latin1')).toBe('#EXTM3U\n#EXTINF:1,? é\né.mp3\n');
  expect(await refusal(['export', root, '--as', 'm3u', '--encoding', 'ascii'])).toContain('has no "é"');
});

test.skipIf(process.platform === 'win32')('a name with a line break is left out, and that is said', async () => {
  const { status, stdout, stderr } = await tagline(['export', new Workshop(['a\nb.mp3', 'c.mp3']).root, '--as', 'pls']);
  expect(stdout).toBe('[playlist]\nFile1=c.mp3\nTitle1=c\nLength1=-1\nNumberOfEntries=1\nVersion=2\n');
  expect(stderr).toContain('a\\x0ab.mp3: error: Its path has a line break');
  expect(status).toBe(1);
});
