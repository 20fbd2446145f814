// Duplicates on a drive that answers each call late, against the time that the same calls take one after another.
import fs from 'node:fs';
import { COPIED_EVERY, encodeMusic, makeCollection } from './duplicates/collection.mjs';
import { canMountSlowDrive, mountSlowDrive } from './nas/slow-drive.mjs';

/** With their copies, these are 10,000 and 2,500 files. */
const ORIGINALS = { tracks: 8000, fewer: 2000, photos: 2000 };

/** Each picture that has a copy also has a video of its name, so that their dates must be read. */
function makePhotos(bench, folder) {
  const noise = 'nullsrc=s=8x8,geq=random(1)*255:128:128,scale=64:48';
  for (const name of ['Camera', 'Backup']) fs.mkdirSync(`${folder}/${name}`, { recursive: true });
  const frames = ['-frames:v', String(ORIGINALS.photos), '-start_number', '0', `${folder}/Camera/%d.jpg`];
  bench.run('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', noise, ...frames]);
  for (let at = 0; at < ORIGINALS.photos; at += COPIED_EVERY) {
    fs.copyFileSync(`${folder}/Camera/${at}.jpg`, `${folder}/Backup/${at}.jpg`);
    fs.writeFileSync(`${folder}/Camera/${at}.mov`, `video ${at}`);
  }
}

export default async (bench) => {
  if (!canMountSlowDrive()) return console.log('  Skipped: mounting the slow drive needs Linux, FUSE and root.');
  const [share, music] = [`${bench.scratch}/share`, encodeMusic()];
  // Eight tracks share each size, so that every file must be opened.
  makeCollection(`${share}/tracks`, ORIGINALS.tracks, (at) => music.subarray(0, 20_000 + 20 * (at % 1000)));
  makeCollection(`${share}/fewer`, ORIGINALS.fewer, (at) => music.subarray(0, 20_000 + 20 * at));
  makePhotos(bench, `${share}/photos`);

  const drive = mountSlowDrive(share, `${bench.scratch}/drive`);
  async function search(label, folder, options, { mostCalls, atMost = 0.25 }) {
    await drive.takeCalls();
    const ours = bench.tagline(['dupes', `${drive.path}/${folder}`, '--json', ...options]);
    const [calls, { groups, problems }] = [await drive.takeCalls(), JSON.parse(ours.stdout)];
    const copies = ORIGINALS[folder] / COPIED_EVERY;
    if (groups.length !== copies || problems.length > 0)
      throw new Error(`${label}: ${groups.length} of ${copies} groups, and ${problems.length} problems.`);
    bench.ratio(`${label}, to its calls in turn`, ours, calls, atMost);
    bench.count('  calls for each file', calls.total / (ORIGINALS[folder] + copies), mostCalls);
  }

  try {
    await search('10,000 MP3s by content', 'tracks', [], { mostCalls: 8 });
    await search('the same again', 'tracks', [], { mostCalls: 1.6 });
    await search('the same with a reference', 'tracks', ['--reference', `${drive.path}/tracks/Albums`], {
      mostCalls: 1.6,
    });
    await search('2,500 MP3s by audio', 'fewer', ['--by', 'audio'], {});
    await search('2,500 MP3s by tags', 'fewer', ['--by', 'tags', '--fields', 'title', '--no-empty-values'], {});
    await search('2,500 JPEGs by image', 'photos', ['--by', 'image', '--mask', '*.jpg'], {});
  } finally {
    drive.unmount();
  }
};
