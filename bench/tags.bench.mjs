import fs from 'node:fs';
import { randomBytes } from 'node:crypto';
import { findMutagenPython } from '../scripts/system-tools.mjs';

const FILES = 10_000;

const FILL = `
import sys
from mutagen.id3 import ID3, APIC, TALB, TCON, TDRC, TIT2, TPE1, TRCK
tag = ID3()
for frame in [TIT2(3, "Harbour Lights"), TPE1(3, "The Night Ferries"), TALB(3, "Low Tide"), TRCK(0, "3/12"),
              TDRC(0, "1998"), TCON(0, "Jazz"), APIC(0, "image/jpeg", 3, "", open(sys.argv[2], "rb").read())]:
    tag.add(frame)
tag.save(sys.argv[1])`;

const eachFile = (opener, work) => `
import os, sys
import mutagen
from mutagen.id3 import ID3, TIT2
for name in sorted(os.listdir(sys.argv[1])):
    tags = ${opener}(os.path.join(sys.argv[1], name))
    ${work.join('; ')}`;
const READ = ['print(tags["TPE1"], "-", tags["TIT2"])'];
const SAVE = ['tags["TIT2"] = TIT2(3, sys.argv[2])', 'tags.save()'];
const FLUSH = ['file = os.open(tags.filename, os.O_RDWR)', 'os.fsync(file)', 'os.close(file)'];

export default async (bench) => {
  const python = findMutagenPython();
  const [model, cover, folder] = ['model.mp3', 'cover.jpg', 'tracks'].map((name) => `${bench.scratch}/${name}`);
  bench.run('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', 'sine=440:d=2', model]);
  fs.writeFileSync(cover, Buffer.concat([Buffer.from('ffd8ffe0', 'hex'), randomBytes(50_000)]));
  bench.run(python, ['-c', FILL, model, cover]);
  fs.mkdirSync(folder);
  for (let number = 0; number < FILES; number++) fs.copyFileSync(model, `${folder}/${number}.mp3`);
  const settled = (measure) => () => (bench.run('sync', []), measure());

  const mutagen = (opener, work, ...args) => bench.run(python, ['-c', eachFile(opener, work), folder, ...args]);

  // mutagen.File tells the format by content, as Tagline does. Its ID3 class is for a file known to have that tag.
  const read = await bench.race(
    {
      ours: settled(() => bench.tagline(['show', folder, '--format', '%artist% - %title%'])),
      peer: settled(() => mutagen('mutagen.File', READ)),
      id3: settled(() => mutagen('ID3', READ)),
    },
    7,
  );
  if (read.ours.stdout !== read.peer.stdout) throw new Error('Tagline and mutagen read different tags.');
  bench.ratio('read artist and title of 10,000 MP3s, to mutagen', read.ours, read.peer, 0.15);
  bench.ratio('  to its ID3 class alone', read.ours, read.id3);

  const prose = await bench.race({
    ours: settled(() => bench.tagline(['plan', folder, '-e', 'recode from=auto in=tags'])),
    peer: settled(() => mutagen('mutagen.File', READ)),
  });
  bench.ratio('look for garbled text in all their fields, to reading with mutagen', prose.ours, prose.peer);

  // Each title has another length than the last, so that the cover has to move.
  let title = 'Title';
  const retitling = (write) =>
    settled(() => {
      const result = write((title += '!'));
      if (mutagen('ID3', READ).stdout !== `The Night Ferries - ${title}\n`.repeat(FILES))
        throw new Error('Not every title was written.');
      return result;
    });
  const written = await bench.race({
    ours: retitling((text) => bench.tagline(['apply', folder, '-e', `set %title% "${text}"`])),
    peer: retitling((text) => mutagen('mutagen.File', SAVE, text)),
    flushed: retitling((text) => mutagen('mutagen.File', [...SAVE, ...FLUSH], text)),
  });
  // No target: mutagen keeps no journal and flushes nothing. See "Speed" in docs/tags.md.
  bench.ratio('write their title, to mutagen', written.ours, written.peer);
  bench.ratio('  to mutagen with each file flushed', written.ours, written.flushed, 1);
};
