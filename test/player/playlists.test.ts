import fs from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { undoBatch } from '../../src/batch/undo';
import { PLAYLIST_FORMATS } from '../../src/export/request';
import { collectTracks } from '../../src/player/collect';
import { describeTracks } from '../../src/player/describe';
import { readDetails } from '../../src/player/details';
import { checkPlaylist } from '../../src/player/playlist-files/check';
import { proposePlaylist } from '../../src/player/playlist-files/write';
import { readWaveform } from '../../src/player/waveform';
import { encode, scratchFolder } from '../audio/sound';
import { edited, pngBytes } from '../support/audio-files';
import { tagline } from '../support/in-process';

const home = scratchFolder();
process.env.TAGLINE_HOME = `${home}/.state`;
encode(home, 'sine=d=9:r=8000', { 'short.flac': '-t 1', 'long.flac': '-af volume=0:enable=gte(t\\,3)' });

type Audio = { readonly long?: true } & Readonly<Record<string, string | true>>;
let count = 0;

/** A new folder. An object stands for a track with these tags. */
function folderWith(files: Record<string, string | Buffer | Audio>): string {
  const folder = `${home}/${++count}`;
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(`${folder}/${name}`), { recursive: true });
    if (typeof content === 'string' || Buffer.isBuffer(content)) fs.writeFileSync(`${folder}/${name}`, content);
    else {
      const { long, ...tags } = content;
      const fields = Object.fromEntries(Object.entries(tags).map(([field, value]) => [field, [String(value)]]));
      fs.writeFileSync(
        `${folder}/${name}`,
        edited(fs.readFileSync(`${home}/${long ? 'long' : 'short'}.flac`), { fields }),
      );
    }
  }
  return folder;
}

const pathsOf = async (...given: Parameters<typeof collectTracks>): Promise<string[]> =>
  (await collectTracks(...given)).tracks.map(({ path }) => path);

test.each(PLAYLIST_FORMATS)('%s is read back as it was written, in every style of path', async (format) => {
  const folder = folderWith({ 'A & B/#1 café 100%.flac': {}, 'lists/x': '', '東京.flac': {} });
  const paths = ['A & B/#1 café 100%.flac', '東京.flac', 'A & B/#1 café 100%.flac'].map((name) => `${folder}/${name}`);
  const output = `${folder}/lists/a.${format}`;
  const styles = [
    'relative',
    'absolute',
    { local: folder, foreign: 'D:\\My Music' },
    { local: folder, foreign: '/sdcard/' },
  ] as const;
  const texts = [];
  for (const style of styles) {
    const { change } = await proposePlaylist({ output, format, style, tracks: paths.map((path) => ({ path })) });
    fs.writeFileSync(output, (change.create ?? change.content)!);
    texts.push(fs.readFileSync(output, 'utf8'));
    const prefixes = typeof style === 'string' ? {} : { [style.foreign]: folder };
    expect(await pathsOf({ paths: [output], prefixes })).toEqual(paths);
  }
  const starts =
    format === 'xspf'
      ? ['>../A%20', `>file://${folder}/A`, '>file:///D:/My%20Music/A', '>file:///sdcard/A']
      : ['../A & B/', `${folder}/A`, 'D:\\My Music\\A & B\\#1', '/sdcard/A'];
  expect(texts).toEqual(starts.map((start) => expect.stringContaining(start)));
});

test('a folder plays its audio, with the tracks of a cue sheet in place of their file', async () => {
  const sheet =
    'PERFORMER "Band"\nTITLE "Live"\nFILE "image.wav" WAVE\nTRACK 01 AUDIO\nTITLE "In"\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nTITLE "Out"\nINDEX 01 00:03:00\n';
  const folder = folderWith({
    '10.flac': {},
    '2.flac': { title: 'Two' },
    'all.m3u': '2.flac',
    'cover.png': '',
    'live/image.cue': sheet,
    'live/image.flac': { long: true },
  });
  const tracks = await describeTracks((await collectTracks({ paths: [folder] })).tracks);
  expect(tracks.map(({ title, artist, seconds }) => [title, artist, seconds])).toEqual([
    ['Two', undefined, 1],
    [undefined, undefined, 1],
    ['In', 'Band', 3],
    ['Out', 'Band', 6],
  ]);
  const lines = ['2.flac', '10.flac', 'all.m3u', 'cover.png'].map((name) => `${folder}/${name}`);
  expect(await collectTracks({ paths: lines, first: lines[1] })).toMatchObject({
    first: 1,
    tracks: [{ path: lines[0] }, { path: lines[1] }],
  });
  expect(await pathsOf({ paths: lines, first: lines[2] })).toEqual([lines[0]]);
});

test('one playlist for each album, named by a template, is undone as a batch and replaces none unasked', async () => {
  const album = { album: 'Loud/Quiet', albumartist: 'Band' };
  const folder = folderWith({
    'x/CD1/b.flac': { ...album, track: '1', title: 'B' },
    'x/CD1/a.flac': { ...album, track: '2' },
    'x/CD2/a.flac': { ...album, track: '1' },
    'y/a.flac': {},
  });
  const write = (): ReturnType<typeof run> =>
    tagline(['playlist', 'write', folder, '--subfolders', '--per', 'album', '--name', '%albumartist% - %album%']);
  expect((await write()).status).toBe(0);
  expect(fs.readFileSync(`${folder}/x/Band - Loud_Quiet.m3u8`, 'utf8')).toBe(
    '#EXTM3U\n#EXTINF:1,Band - B\nCD1/b.flac\n#EXTINF:1,Band - a\nCD1/a.flac\n#EXTINF:1,Band - a\nCD2/a.flac\n',
  );
  expect(await write()).toMatchObject({
    status: 0,
    stdout: 'Nothing to do.\n',
    stderr: expect.stringContaining('y/y.m3u8: warning: It is there already'),
  });
  await undoBatch(undefined);
  expect(fs.readdirSync(`${folder}/y`)).toEqual(['a.flac']);
});

test('repair finds tracks by name, tags and length, guesses at none, and keeps every other byte', async () => {
  const entries = [
    ['here.flac', 'here.flac'],
    ['old\\Moved.mp3', 'new\\moved.flac'],
    ['#EXTINF:9,Edit\r\nD:\\Music\\edit.flac', '#EXTINF:9,Edit\r\nnew/long/edit.flac'],
    ['#EXTINF:1,Björk - Jóga\r\ntrack07.flac', '#EXTINF:1,Björk - Jóga\r\nnew/renamed.flac'],
    ['was/Second/01.flac', 'new/Second/01.flac'],
    ['01.flac', '01.flac'],
    ['#EXTINF:200,Moved\r\nmoved.ogg', '#EXTINF:200,Moved\r\nmoved.ogg'],
    ['http://127.0.0.1/radio', 'http://127.0.0.1/radio'],
  ];
  const text = (side: number): string =>
    `\ufeff#EXTM3U\r\n# Mine\r\n${entries.map((entry) => entry[side]).join('\r\n')}`;
  const folder = folderWith({
    'a.m3u': text(0),
    'here.flac': {},
    'new/moved.flac': {},
    'new/edit.flac': {},
    'new/long/edit.flac': { long: true },
    'new/renamed.flac': { artist: 'Bjork', title: 'JOGA' },
    'new/First/01.flac': {},
    'new/Second/01.flac': {},
  });
  expect(await tagline(['playlist', 'check', `${folder}/a.m3u`])).toMatchObject({
    status: 1,
    stdout: 'Entries: 8. Missing: 6.\n',
  });
  const { status, stderr } = await tagline(['playlist', 'repair', `${folder}/a.m3u`, '--search', folder]);
  expect([status, fs.readFileSync(`${folder}/a.m3u`, 'utf8')]).toEqual([1, text(1)]);
  expect(stderr.trim().split('\n')).toEqual([
    expect.stringMatching(/^a\.m3u:10: .*several files fit/),
    expect.stringMatching(/^a\.m3u:12: .*no file like it/),
  ]);
  await undoBatch(undefined);
  expect(fs.readFileSync(`${folder}/a.m3u`, 'utf8')).toBe(text(0));
});

test.each(PLAYLIST_FORMATS)('%s tells enough of a renamed track to find it again', async (format) => {
  const tags = { artist: 'Tom & "Jerry"', title: 'Chase' };
  const folder = folderWith({ 'b/new name.flac': { ...tags, long: true }, 'b/edit.flac': tags });
  const path = `${folder}/a.${format}`;
  const tracks = [
    { path: `${folder}/b/edit.flac`, seconds: 1 },
    { path: `${folder}/gone.flac`, ...tags, seconds: 9 },
  ];
  fs.writeFileSync(path, (await proposePlaylist({ output: path, format, style: 'relative', tracks })).change.create!);
  fs.writeFileSync(path, (await checkPlaylist({ path, search: folder })).change!.content!);
  expect(await pathsOf({ paths: [path] })).toEqual([`${folder}/b/edit.flac`, `${folder}/b/new name.flac`]);
});

const LRC = '[ar:Band]\n[offset:+500]\n[00:02.50][01:00]Encore <00:03.10> été\n[00:01:5]Voilà\n\n[00:04,000]\n';
test.each([
  ['UTF-8', Buffer.from(LRC)],
  ['UTF-8 with a mark and CRLF', Buffer.from(`\ufeff${LRC.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', Buffer.from(`\ufeff${LRC}`, 'utf16le')],
  ['Windows-1252 with CR', Buffer.from(LRC.replaceAll('\n', '\r'), 'latin1')],
])('timed lyrics in %s come before those of the tags', async (_, bytes) => {
  const folder = folderWith({ 'Song.flac': { lyrics: 'Plain' }, 'song.LRC': bytes });
  expect((await readDetails(`${folder}/Song.flac`)).lyrics).toEqual([
    { time: 1, text: 'Voilà' },
    { time: 2, text: 'Encore été' },
    { time: 3.5, text: '' },
    { time: 59.5, text: 'Encore été' },
  ]);
});

test("the cover is the file's own, else its folder's, and the waveform shows where the sound is", async () => {
  const [own, shared] = [pngBytes(8), pngBytes(9)];
  const folder = folderWith({
    'CD 1/a.flac': { lyrics: '[Chorus]\nLa', long: true },
    'Folder.png': shared,
    'back.png': own,
  });
  const path = `${folder}/CD 1/a.flac`;
  expect(await readDetails(path)).toMatchObject({
    cover: { bytes: new Uint8Array(shared) },
    lyrics: [{ text: '[Chorus]' }, { text: 'La' }],
    stream: { codec: 'FLAC' },
  });
  const picture = { kind: 'front', description: '', base64: own.toString('base64') } as const;
  fs.writeFileSync(path, edited(fs.readFileSync(path), { pictures: [{ action: 'add', picture }] }));
  expect((await readDetails(path)).cover?.bytes).toEqual(new Uint8Array(own));
  expect((await readWaveform({ path, from: 0, to: 9, bars: 3 })).map((level) => level > 0.05)).toEqual([
    true,
    false,
    false,
  ]);
});
