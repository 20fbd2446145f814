import { randomBytes } from 'node:crypto';
import fs from 'node:fs';

const SIZE = 2 * 1024 ** 3;

/** An M4B with its index in front has every chunk's position mended; an Ogg has every page numbered anew. */
const BOOKS = {
  'book.m4b': { encoder: ['-c:a', 'alac'], muxer: ['-movflags', '+faststart'] },
  'book.ogg': { encoder: ['-c:a', 'libvorbis', '-q:a', '10'], muxer: ['-page_duration', '100000'] },
};

export default async (bench) => {
  const ffmpeg = (...args) => bench.run('ffmpeg', ['-v', 'error', '-nostdin', ...args]);
  const cover = `${bench.scratch}/cover.jpg`;
  fs.writeFileSync(cover, Buffer.concat([Buffer.from('ffd8ffe0', 'hex'), randomBytes(500_000)]));
  for (const [name, { encoder, muxer }] of Object.entries(BOOKS)) {
    const [minute, book] = [`${bench.scratch}/minute-${name}`, `${bench.scratch}/${name}`];
    ffmpeg('-f', 'lavfi', '-i', 'anoisesrc=d=60', '-ac', '2', ...encoder, minute);
    ffmpeg(
      '-stream_loop',
      String(Math.ceil(SIZE / fs.statSync(minute).size)),
      '-i',
      minute,
      '-c',
      'copy',
      ...muxer,
      book,
    );
    bench.memory(`a cover into a 2 GB ${name}`, bench.tagline(['apply', book, '-e', `cover "${cover}"`]), 200);
    bench.memory('  and its undo', bench.tagline(['undo']), 200);
    fs.rmSync(book);
  }
};
