// Tags and dates on a drive that answers each call late, against the time that the same calls take one after another.
import fs from 'node:fs';
import { canMountSlowDrive, mountSlowDrive } from './nas/slow-drive.mjs';

const [TRACKS, FEWER, MODELS] = [10_000, 2000, 7];

export default async (bench) => {
  if (!canMountSlowDrive()) return console.log('  Skipped: mounting the slow drive needs Linux, FUSE and root.');
  const at = (name) => `${bench.scratch}/${name}`;
  for (let model = 0; model < MODELS; model++) {
    const tags = ['-metadata', `artist=Artist ${model}`, '-metadata', `title=Title ${model}`];
    bench.run('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', 'sine=440:d=5', ...tags, at(`${model}.mp3`)]);
    bench.run('ffmpeg', [
      '-v',
      'error',
      '-f',
      'lavfi',
      '-i',
      'testsrc2=s=640x480',
      '-frames:v',
      '1',
      at(`${model}.jpg`),
    ]);
    bench.run('exiftool', ['-overwrite_original', `-AllDates=201${model}:03:05 10:30:07`, at(`${model}.jpg`)]);
  }
  const folders = { tracks: [TRACKS, 'mp3'], fewer: [FEWER, 'mp3'], photos: [FEWER, 'jpg'] };
  for (const [name, [count, extension]] of Object.entries(folders)) {
    fs.mkdirSync(at(`share/${name}`), { recursive: true });
    for (let number = 0; number < count; number++)
      fs.copyFileSync(at(`${number % MODELS}.${extension}`), at(`share/${name}/${number}.${extension}`));
  }

  const drive = mountSlowDrive(at('share'), at('drive'));
  /** `lineOf` gives what the command must print for a file, from its number and that of its model. */
  async function measure(label, [command, folder, ...options], lineOf, { mostCalls, atMost }) {
    await drive.takeCalls();
    const ours = bench.tagline([command, `${drive.path}/${folder}`, ...options]);
    const [calls, [count]] = [await drive.takeCalls(), folders[folder]];
    const lines = new Set(ours.stdout.split(/\r?\n/));
    for (let number = 0; number < count; number++) {
      const line = lineOf(number, number % MODELS);
      if (!lines.has(line)) throw new Error(`"tagline ${command}" did not print "${line}".`);
    }
    bench.ratio(`${label}, to its calls in turn`, ours, calls, atMost);
    bench.count('  calls for each file', calls.total / count, mostCalls);
  }

  try {
    // Looking a name up, opening, reading and closing are four calls.
    const targets = { mostCalls: 4.5, atMost: 0.25 };
    const list = ['list', 'tracks', '--columns', 'artist,title'];
    await measure(
      'list 10,000 MP3s with tags',
      list,
      (file, model) => `${file}.mp3\tArtist ${model}\tTitle ${model}`,
      targets,
    );
    const csv = ['export', 'fewer', '--as', 'csv', '--columns', 'Artist'];
    await measure('export 2,000 MP3s', csv, (file, model) => `${file}.mp3,Artist ${model}`, targets);
    const dates = ['show', 'photos', '--format', '<Name> <Img Year>'];
    await measure('dates of 2,000 JPEGs', dates, (file, model) => `${file} 201${model}`, targets);
    const plan = ['plan', 'fewer', '-e', 'name "%title% <Name>"'];
    await measure('plan 2,000 names from tags', plan, (file, model) => `${file}.mp3 -> Title ${model} ${file}.mp3`, {});
  } finally {
    drive.unmount();
  }
};
