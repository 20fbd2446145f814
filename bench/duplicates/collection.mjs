// A music collection with copies, for the benchmarks of duplicates.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { MUSIC_FOLDER } from '../../scripts/system-tools.mjs';

/** One in this many originals has a copy. */
export const COPIED_EVERY = 4;

/** Returns a few minutes of music as MP3, without a tag. */
export function encodeMusic() {
  const options = '-id3v2_version 0 -write_xing 0 -f mp3 -'.split(' ');
  return execFileSync('ffmpeg', ['-v', 'error', '-i', `${MUSIC_FOLDER}/track2.ogg`, ...options], {
    maxBuffer: Infinity,
  });
}

/** An ID3v2.3 tag with a title, padded as taggers do. */
function tagOf(title) {
  const tag = Buffer.alloc(1034);
  tag.write('ID3\x03\0\0\0\0\x08\0TIT2', 'latin1');
  tag.writeUInt32BE(title.length + 1, 14);
  tag.write(title, 21, 'latin1');
  return tag;
}

/** Writes albums of twelve tracks, and the copies into a few folders of downloads. */
export function makeCollection(folder, originals, soundOf, titleOf = (at) => `Track ${at}`) {
  const write = (name, bytes) => {
    fs.mkdirSync(path.dirname(`${folder}/${name}`), { recursive: true });
    fs.writeFileSync(`${folder}/${name}`, bytes);
  };
  for (let at = 0; at < originals; at++) {
    const bytes = Buffer.concat([tagOf(titleOf(at)), soundOf(at)]);
    write(`Albums/${Math.floor(at / 12)}/${at}.mp3`, bytes);
    if (at % COPIED_EVERY === 0) write(`Downloads/${Math.floor(at / 400)}/${at}.mp3`, bytes);
  }
}
