import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { MUSIC_FOLDER } from '../../scripts/system-tools.mjs';
import { measureLoudness } from '../../src/analysis/loudness';
import { undoBatch } from '../../src/batch/undo';
import { encode, scratchFolder } from '../audio/sound';
import { edited } from '../support/audio-files';
import { tagline } from '../support/in-process';
import { readWithMutagen } from '../support/judges';

const folder = scratchFolder();
process.env.TAGLINE_HOME = `${folder}/.state`;

/** What ffmpeg measures of these files, heard one after another. */
function ebur128(...paths: string[]): number {
  const graph = `concat=n=${paths.length}:v=0:a=1,ebur128=metadata=1,ametadata=print:key=lavfi.r128.I:file=-`;
  const inputs = paths.flatMap((path) => ['-i', path]);
  const { stdout } = spawnSync('ffmpeg', ['-v', 'error', ...inputs, '-filter_complex', graph, '-f', 'null', '-'], {
    encoding: 'utf8',
  });
  return Number(stdout.trim().split('=').at(-1));
}

function place(files: Record<string, readonly [source: string, album?: string]>): void {
  for (const [name, [source, album]] of Object.entries(files)) {
    fs.mkdirSync(dirname(`${folder}/${name}`), { recursive: true });
    fs.writeFileSync(
      `${folder}/${name}`,
      edited(fs.readFileSync(`${folder}/${source}`), { fields: { album: album ? [album] : [] } }),
    );
  }
}

const MUSIC = {
  'a.mp3': '',
  'quiet.flac': '-af volume=-14dB',
  'a.opus': '',
  'a.m4a': '',
  'mono.wav': '-ac 1 -ar 22050',
  'high.flac': '-ar 96000',
  'gated.ogg': '-af volume=if(lt(t\\,3)\\,0.02\\,1):eval=frame',
  'surround.flac': '-af pan=5.1|FL=0.3*c0|FR=0.3*c1|FC=0.2*c0|LFE=c0|BL=0.6*c1|BR=0.6*c0',
};
encode(folder, `amovie=${MUSIC_FOLDER}/track4.ogg,atrim=10:15,asetpts=N/SR/TB`, MUSIC);

test('real music measures within 0.1 LU of ffmpeg, in every format and layout', async () => {
  const paths = Object.keys(MUSIC).map((name) => `${folder}/${name}`);
  const { tracks, problems } = await measureLoudness(paths, { albums: false });
  expect(problems).toEqual([]);
  expect(tracks.map(({ path }) => path)).toEqual(paths);
  for (const { path, lufs } of tracks) expect(Math.abs(lufs! - ebur128(path)), path).toBeLessThan(0.1);
});

test('the reference tone of EBU Tech 3341 reads -23 LUFS, and silence has no loudness', async () => {
  const tone = `${10 ** (-23 / 20)}*sin(2*PI*1000*t)`;
  encode(folder, `aevalsrc=${tone}|${tone}:d=2:s=48000`, {
    'tone.wav': '',
    'silent.wav': '-af volume=0',
    'short.wav': '-t 0.3',
  });
  const { status, stdout, stderr } = await tagline([
    'loudness',
    ...['tone', 'silent', 'short'].map((name) => `${folder}/${name}.wav`),
    '--json',
  ]);
  expect(JSON.parse(stdout)).toMatchObject([
    { path: 'short.wav', lufs: null, gain: null },
    { path: 'silent.wav', lufs: null, peak: 0, gain: null },
    { path: 'tone.wav', lufs: expect.closeTo(-23, 1), peak: expect.closeTo(0.0708, 3), gain: expect.closeTo(5, 1) },
  ]);
  expect([status, stderr.match(/has no loudness/g)?.length]).toEqual([0, 2]);
});

test('--write tags tracks and albums as mutagen reads them, and undo restores every byte', async () => {
  const files = {
    'music/One/CD 1/1.mp3': ['a.mp3', 'One'],
    'music/One/CD 2/1.flac': ['quiet.flac', 'One'],
    'music/One/CD 2/2.m4a': ['a.m4a', 'Other'],
    'music/Two/1.opus': ['a.opus', 'One'],
  } as const;
  place(files);
  const paths = Object.keys(files).map((name) => `${folder}/${name}`);
  fs.writeFileSync(paths[3]!, edited(fs.readFileSync(paths[3]!), { fields: { replaygain_track_gain: ['+1.00 dB'] } }));
  const before = paths.map((path) => fs.readFileSync(path));
  const untouched = (): boolean => paths.every((path, at) => fs.readFileSync(path).equals(before[at]!));

  expect((await tagline(['loudness', `${folder}/music`, '--subfolders', '--write', '--dry-run'])).stdout).toContain(
    'replaygain_album_gain',
  );
  expect(untouched()).toBe(true);
  const { status, stdout } = await tagline(['loudness', `${folder}/music`, '--subfolders', '--write', '--json']);
  const [mp3, flac, m4a, opus] = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(Math.abs(mp3.album.lufs - ebur128(paths[0]!, paths[1]!))).toBeLessThan(0.2);
  expect([flac.album, m4a.album.lufs, opus.album.lufs]).toEqual([mp3.album, m4a.lufs, opus.lufs]);

  const [id3, vorbis, atoms, comments] = readWithMutagen(paths).map(({ tags }) =>
    Object.fromEntries(
      Object.entries(Object.values(tags)[0]!).map(([key, [value]]) => [key.toLowerCase().split(':').at(-1), value]),
    ),
  );
  const decibels = (gain: number): string => `${gain < 0 ? '' : '+'}${gain.toFixed(2)} dB`;
  expect(id3).toMatchObject({ replaygain_track_gain: decibels(mp3.gain), replaygain_track_peak: mp3.peak.toFixed(6) });
  expect(vorbis).toMatchObject({
    replaygain_album_gain: decibels(mp3.album.gain),
    replaygain_album_peak: mp3.peak.toFixed(6),
  });
  expect(Object.keys(atoms).filter((key) => key.startsWith('replaygain'))).toHaveLength(4);
  expect(comments.r128_track_gain / 256).toBeCloseTo(-23 - opus.lufs, 1);
  expect(
    Object.keys(comments)
      .filter((key) => key.includes('gain'))
      .sort(),
  ).toEqual(['r128_album_gain', 'r128_track_gain']);

  expect((await tagline(['loudness', `${folder}/music`, '--subfolders', '--write'])).stdout).toContain(
    'Nothing to do.',
  );
  await undoBatch(undefined);
  expect(untouched()).toBe(true);
});

test("a part of an album does not set the album's gain, and a file without sound is left out", async () => {
  place({ 'part/1.mp3': ['a.mp3', 'Whole'], 'part/2.flac': ['quiet.flac', 'Whole'] });
  const part = await tagline(['loudness', `${folder}/part/1.mp3`, '--json']);
  expect(JSON.parse(part.stdout)).toMatchObject([{ path: '1.mp3', album: null }]);
  expect(part.stderr).toContain('only 1 of its 2 tracks');

  fs.writeFileSync(`${folder}/part/3.mp3`, '');
  const before = fs.readFileSync(`${folder}/part/1.mp3`);
  for (const json of [[], ['--json']]) {
    const { status, stderr } = await tagline(['loudness', `${folder}/part`, '--write', ...json]);
    expect([status, stderr]).toEqual([1, '3.mp3: error: The file is empty.\n']);
    expect(fs.readFileSync(`${folder}/part/1.mp3`).includes('REPLAYGAIN_ALBUM_GAIN')).toBe(true);
    fs.writeFileSync(`${folder}/part/1.mp3`, before);
  }
});
