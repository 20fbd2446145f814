import fs from 'node:fs';
import { expect, test } from 'vitest';
import { madeUpPrints } from '../../bench/duplicates/made-up.mjs';
import { MUSIC_FOLDER } from '../../scripts/system-tools.mjs';
import { clusterPrints } from '../../src/duplicates/sound/print-index';
import { Pace } from '../../src/files/control';
import { collection, ffmpeg } from './support';

const COPIES = {
  'thin.mp3': '-ac 1 -ar 22050 -b:a 32k',
  'quiet.flac': '-af volume=-20dB -ar 22050',
  'padded.opus': '-af adelay=3330:all=1,apad=pad_dur=6 -b:a 48k -compression_level 0',
  'loud.m4a': '-af volume=4dB -b:a 96k -aac_coder fast',
  'excerpt.flac': '-ss 7.06 -t 10',
};

test('among the first 24 seconds of 31 real tracks, it finds the 20 planted copies and nothing else', async () => {
  const box = collection({});
  const numbers = Array.from({ length: 31 }, (_, at) => at + 1);
  const inputs = numbers.map((number) => `-t 24 -i ${MUSIC_FOLDER}/track${number}.ogg`);
  ffmpeg(box.root, [...inputs, ...numbers.map((number, at) => `-map ${at} -c copy ${number}.ogg`)].join(' '));
  const copied = [2, 11, 19, 26];
  for (const number of copied) {
    const outputs = Object.entries(COPIES).map(([name, options]) => `${options} ${number}-${name}`);
    ffmpeg(box.root, `-i ${number}.ogg ${outputs.join(' ')}`);
  }

  const found = await box.search({ by: 'sound' });
  const groupOf = (number: number, names: string[]) =>
    [`${number}.ogg`, ...names.map((name) => `${number}-${name}`)].sort();
  expect(found.names).toEqual(copied.map((number) => groupOf(number, Object.keys(COPIES))).sort());
  expect(found.problems).toEqual([]);
  // The excerpts have the highest resolution, and must not win by it.
  expect(found.kept()).toEqual(copied.map((number) => `${number}-quiet.flac`).sort());
  const whole = Object.keys(COPIES).slice(0, -1);
  expect(await box.groups({ by: 'sound', excerpts: false })).toEqual(
    copied.map((number) => groupOf(number, whole)).sort(),
  );

  const outcome = await found.act({ kind: 'trash' }, {}, groupOf(2, whole));
  expect([outcome.status, outcome.said.length]).toEqual(['nothing', 5]);
});

test('what only shares a part, a steady tone and silence are no duplicates, and a damaged copy is not kept', async () => {
  const box = collection({ 'empty.mp3': 'ID3', 'notes.txt': 'text' });
  const inputs = [3, 5, 6].map((number) => `-ss 10 -t 24 -i ${MUSIC_FOLDER}/track${number}.ogg`).join(' ');
  const joins = '[1]atrim=0:8[b];[2]atrim=0:8[c];[0][b]concat=v=0:a=1[one];[0][c]concat=v=0:a=1[other]';
  ffmpeg(
    box.root,
    `${inputs} -filter_complex ${joins} -map [one] one.flac -map [other] other.flac -map 1 good.mp3 -map 1 bad.flac`,
  );
  const sources = '-f lavfi -i sine=440:d=12 -f lavfi -i sine=880:d=12 -f lavfi -i anullsrc=d=12';
  ffmpeg(box.root, `${sources} -map 0 low.flac -map 1 high.flac -map 2 silence1.flac -map 2 silence2.wav`);
  fs.truncateSync(box.at('bad.flac'), Math.round(fs.statSync(box.at('bad.flac')).size * 0.97));

  const found = await box.search({ by: 'sound' });
  expect(found.names).toEqual([['bad.flac', 'good.mp3']]);
  expect(found.kept()).toEqual(['good.mp3']);
  expect(box.problems(found)).toEqual([
    ...['high.flac', 'low.flac', 'silence1.flac', 'silence2.wav'].map((name) => `too-short ${name}`),
    'unreadable empty.mp3',
  ]);
});

test('among 3,000 fingerprints, the index finds each of 300 noisy copies and excerpts', async () => {
  const { prints, planted } = madeUpPrints(3000, 400);
  const clusters = await clusterPrints(prints, { least: 0.85, excerpts: true }, new Pace());
  expect(clusters.map(String).sort()).toEqual(planted.map(String).sort());
});
