// Duplicates by content against jdupes and rmlint: Tagline's cache is empty, and the system's holds every file.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { MUSIC_FOLDER } from '../scripts/system-tools.mjs';

const ORIGINALS = 10_000;
const COPIES = 2500;

/** An ID3v2.3 tag with a title, padded as taggers do. */
function tagOf(title) {
  const tag = Buffer.alloc(1034);
  tag.write('ID3\x03\0\0\0\0\x08\0TIT2', 'latin1');
  tag.writeUInt32BE(title.length + 1, 14);
  tag.write(title, 21, 'latin1');
  return tag;
}

function makeCollection(folder, soundOf) {
  const write = (name, bytes) => {
    fs.mkdirSync(path.dirname(`${folder}/${name}`), { recursive: true });
    fs.writeFileSync(`${folder}/${name}`, bytes);
  };
  for (let at = 0; at < ORIGINALS; at++) {
    const bytes = Buffer.concat([tagOf(`Track ${at}`), soundOf(at)]);
    write(`Albums/${Math.floor(at / 12)}/${at}.mp3`, bytes);
    if (at % (ORIGINALS / COPIES) === 0) write(`Downloads/${Math.floor(at / 400)}/${at}.mp3`, bytes);
  }
}

async function race(bench, label, folder, groups, targets = {}) {
  const search = (home) => {
    const result = bench.tagline(['dupes', folder, '--json'], { env: { TAGLINE_HOME: home } });
    if (JSON.parse(result.stdout).groups.length !== groups) throw new Error(`${label}: the copies were not all found.`);
    return result;
  };
  // Both peers print a group's paths, and a blank line between groups.
  const peer = (program, ...options) => {
    const result = bench.run(program, [...options, folder], { cwd: bench.scratch });
    const found = result.stdout.split('\n\n').filter((group) => group.includes(folder)).length;
    if (found !== groups) throw new Error(`${label}: ${program} found ${found} groups.`);
    return result;
  };
  let home;
  const { ours, again, jdupes, rmlint } = await bench.race(
    {
      ours: () => search((home = fs.mkdtempSync(`${bench.scratch}/state-`))),
      again: () => search(home),
      jdupes: () => peer('jdupes', '--recurse', '--quiet'),
      rmlint: () => peer('rmlint', '--types=duplicates', '--output=fdupes:stdout'),
    },
    5,
  );
  bench.ratio(`${label}, to jdupes`, ours, jdupes, targets.jdupes);
  bench.ratio(`${label}, to rmlint`, ours, rmlint, targets.rmlint);
  bench.ratio(`${label}, a second search to the first`, again, ours);
  fs.rmSync(folder, { recursive: true });
}

export default async (bench) => {
  const folder = `${bench.scratch}/duplicates`;
  const encode = [
    '-v',
    'error',
    '-i',
    `${MUSIC_FOLDER}/track2.ogg`,
    ...'-id3v2_version 0 -write_xing 0 -f mp3 -'.split(' '),
  ];
  const music = execFileSync('ffmpeg', encode, { maxBuffer: Infinity });
  const targets = { jdupes: 1.5, rmlint: 1 };

  makeCollection(folder, (at) => music.subarray(0, 200_000 + 418 * ((at * 7919) % 1000)));
  await race(bench, '12,500 MP3s of 0.2 to 0.6 MB', folder, COPIES, targets);
  // Far smaller than real tracks: starting Node and opening files are nearly all of it.
  makeCollection(folder, () => music.subarray(0, 64_000));
  await race(bench, '12,500 MP3s of 64 KB', folder, COPIES);

  fs.mkdirSync(folder);
  for (let pair = 0; pair < 4; pair++) {
    const bytes = Buffer.alloc(400 * 2 ** 20, randomBytes(2 ** 20 + 1));
    for (const name of ['a', 'b']) fs.writeFileSync(`${folder}/${pair}${name}.mkv`, bytes);
  }
  await race(bench, '4 pairs of 400 MB', folder, 4);
};
