// Duplicates by content against jdupes, fclones and rmlint: Tagline's cache is empty, and the system's holds every file.
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { COPIED_EVERY, encodeMusic, makeCollection } from './duplicates/collection.mjs';

const ORIGINALS = 10_000;
const COPIES = ORIGINALS / COPIED_EVERY;

async function race(bench, label, folder, groups, targets = {}) {
  const search = (home) => {
    const result = bench.tagline(['dupes', folder, '--json'], { env: { TAGLINE_HOME: home } });
    if (JSON.parse(result.stdout).groups.length !== groups) throw new Error(`${label}: the copies were not all found.`);
    return result;
  };
  // The peers print a group's paths, and a blank line between groups.
  const peer = (program, ...options) => {
    const result = bench.run(program, [...options, folder], { cwd: bench.scratch });
    const found = result.stdout.split('\n\n').filter((group) => group.includes(folder)).length;
    if (found !== groups) throw new Error(`${label}: ${program} found ${found} groups.`);
    return result;
  };
  let home;
  const { ours, again, jdupes, fclones, rmlint } = await bench.race(
    {
      ours: () => search((home = fs.mkdtempSync(`${bench.scratch}/state-`))),
      again: () => search(home),
      jdupes: () => peer('jdupes', '--recurse', '--quiet'),
      fclones: () => peer('fclones', 'group', '--format=fdupes'),
      rmlint: () => peer('rmlint', '--types=duplicates', '--output=fdupes:stdout'),
    },
    5,
  );
  bench.ratio(`${label}, to jdupes`, ours, jdupes, targets.jdupes);
  bench.ratio(`${label}, to fclones`, ours, fclones, targets.fclones);
  bench.ratio(`${label}, to rmlint`, ours, rmlint, targets.rmlint);
  bench.ratio(`${label}, a second search to the first`, again, ours);
  fs.rmSync(folder, { recursive: true });
}

export default async (bench) => {
  const folder = `${bench.scratch}/duplicates`;
  const music = encodeMusic();
  const targets = { jdupes: 1.5, fclones: 1, rmlint: 1 };
  const oneOfThousand = (at) => (at * 7919) % 1000;

  makeCollection(folder, ORIGINALS, (at) => music.subarray(0, 200_000 + 418 * oneOfThousand(at)));
  await race(bench, '12,500 MP3s of 0.2 to 0.6 MB', folder, COPIES, targets);
  makeCollection(folder, ORIGINALS, () => music.subarray(0, 140_000));
  await race(bench, '12,500 MP3s of 140 KB', folder, COPIES, targets);
  const sizeOf = (at) => 120_000 + 40 * oneOfThousand(at);
  makeCollection(folder, ORIGINALS, (at) => music.subarray(0, sizeOf(at)));
  await race(bench, '12,500 MP3s of 120 to 160 KB', folder, COPIES, targets);
  // These have one title and the same first 32 KB.
  const differingLater = (at) => Buffer.concat([music.subarray(0, 32_000), music.subarray(at)], sizeOf(at));
  makeCollection(folder, ORIGINALS, differingLater, () => 'Track');
  await race(bench, 'the same, alike at the start', folder, COPIES, targets);
  // Far smaller than real tracks: starting Node and opening files are nearly all of it.
  makeCollection(folder, ORIGINALS, () => music.subarray(0, 64_000));
  await race(bench, '12,500 MP3s of 64 KB', folder, COPIES);

  fs.mkdirSync(folder);
  for (let pair = 0; pair < 4; pair++) {
    const bytes = Buffer.alloc(400 * 2 ** 20, randomBytes(2 ** 20 + 1));
    for (const name of ['a', 'b']) fs.writeFileSync(`${folder}/${pair}${name}.mkv`, bytes);
  }
  await race(bench, '4 pairs of 400 MB', folder, 4);
};
