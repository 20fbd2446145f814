import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { STREAM, TAG_LABELS } from '../../src/language/catalog/audio/facts';
import { checksumFact, DETECTED_EXTENSION } from '../../src/language/catalog/content-facts';
import { OWN_PHOTO_TAGS, photoFact, VIDEO, VIDEO_TAGS } from '../../src/language/catalog/photo-facts';
import { PLACE, POSITION } from '../../src/language/catalog/placeholders/places';
import { OWN_TIME } from '../../src/language/catalog/shots/own-time';
import { TAKEOUT_NOTES } from '../../src/language/catalog/shots/sidecars';
import { tagsFact } from '../../src/language/catalog/tag-facts';
import { FactCache, STATS } from '../../src/language/evaluate/facts';
import { OWN_DATE } from '../../src/language/evaluate/pairs';
import { JOBS } from '../../src/worker/jobs';
import { audioBytes } from '../support/audio-files';
import { commandLine } from '../support/command-line';
import { tagline } from '../support/in-process';
import { Workshop } from './workshop';

const built = commandLine();
const TRACK = { path: 'a.mp3', tags: { title: 'Ebb', artist: ['Ida', 'Ola'] } };
const GPS = { GPSLatitude: '59.91', GPSLatitudeRef: 'N', GPSLongitude: '10.75', GPSLongitudeRef: 'E' };
const PHOTO = { path: 'b.jpg', exif: { DateTimeOriginal: '2022:03:05 00:30:07', ...GPS } };

test('a thread finds each fact by its address, and its value crosses back whole', async () => {
  const { root } = new Workshop([TRACK, PHOTO]);
  fs.writeFileSync(`${root}/c.m4a`, audioBytes('index-last.m4a'));
  fs.writeFileSync(`${root}/d.json`, '{ "title": "b.jpg", "photoTakenTime": { "timestamp": "1600000000" } }');
  const paths = ['a.mp3', 'b.jpg', 'c.m4a', 'd.json', 'gone'].map((name) => `${root}/${name}`);
  const ofAudio = [tagsFact({ fields: ['title'] }), TAG_LABELS, STREAM];
  const ofShots = [photoFact('capture'), OWN_PHOTO_TAGS, VIDEO, VIDEO_TAGS, OWN_TIME, OWN_DATE, POSITION, PLACE];
  const [job, cache] = [await JOBS['read-facts']!(), new FactCache()];
  for (const fact of [...ofAudio, ...ofShots, TAKEOUT_NOTES, checksumFact('md5'), DETECTED_EXTENSION, STATS]) {
    for (const path of paths) await cache.read(fact, await fact.reader(), path, 'file');
    const files = paths.map((path) => ({ address: fact.address, path, kind: 'file' }));
    const found = structuredClone(await job.run(structuredClone(files)));
    expect(found, fact.address?.name).toStrictEqual(paths.map((path) => cache.get(fact, path)));
  }
});

test('on a slow drive, threads give the values and warnings of a plain reading', async () => {
  const { root, home } = new Workshop([TRACK, PHOTO], {
    // Delays the call by which `isSlowDrive` tells, and fails any reading of the tracks that is not on a thread.
    'slow.cjs': `const fs = require('fs'), { existsSync, openSync } = fs;
      fs.existsSync = (path) => (Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1), existsSync(path));
      if (require('worker_threads').isMainThread)
        fs.openSync = (path, ...rest) => openSync(String(path).endsWith('.mp3') ? '' : path, ...rest);`,
  });
  for (let at = 0; at < 30; at++) fs.copyFileSync(`${root}/a.mp3`, `${root}/${at}.mp3`);
  fs.writeFileSync(`${root}/cut.jpg`, fs.readFileSync(`${root}/b.jpg`).subarray(0, 30));
  const args = ['list', root, '--columns', 'artist,<Img Date>'];
  const { stdout, stderr } = await tagline(args);
  expect([stdout, stderr]).toEqual([expect.stringMatching(/Ida; Ola[^]*2022/), expect.stringContaining('cut.jpg')]);
  const env = { ...process.env, TAGLINE_THREADS: '2', NODE_OPTIONS: `--require ${home}/slow.cjs` };
  expect(built.tagline(args, { env })).toMatchObject({ status: 0, stdout, stderr });
});

test('a fact that is read before it is asked for stays with files of the same type', async () => {
  const { root } = new Workshop([TRACK, 'z.txt']);
  for (let at = 0; at < 1100; at++) fs.linkSync(`${root}/a.mp3`, `${root}/${at}.mp3`);
  const opening = vi.spyOn(fs, 'openSync');
  onTestFinished(() => opening.mockRestore());
  const { stdout } = await tagline(['show', root, '--format', '$if($eql(<Ext>,mp3),%title%,none)']);
  expect(stdout).toBe(`${'Ebb\n'.repeat(1101)}none\n`);
  expect(opening.mock.calls.filter(([path]) => String(path).startsWith(root))).toHaveLength(1101);
});
