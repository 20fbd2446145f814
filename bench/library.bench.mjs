import { build } from 'esbuild';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { nodeWithSqlite } from '../scripts/code-server.mjs';
import { findMutagenPython } from '../scripts/system-tools.mjs';
import { madeUpTracks } from './library/made-up.mjs';
import { canMountSlowDrive, mountSlowDrive } from './nas/slow-drive.mjs';

const SCALE = Number(process.env.TAGLINE_BENCH_SCALE || 1);
const [FILES, SLOW_FILES, TRACKS] = [10_000 * SCALE, 2000 * SCALE, 500_000 * SCALE];
const shown = (count) => count.toLocaleString('en');

const FILL = `
import json, os, sys
from mutagen.id3 import ID3, APIC, TALB, TCON, TDRC, TIT2, TPE1, TRCK, USLT
sound, cover = open(sys.argv[1], "rb").read(), open(sys.argv[2], "rb").read()
for number, track in enumerate(json.load(sys.stdin)):
    folder, tags = os.path.join(sys.argv[3], track["folder"]), track["tags"]
    os.makedirs(folder, exist_ok=True)
    path = os.path.join(folder, os.path.splitext(track["name"])[0] + ".mp3")
    middle = len(sound) // 2
    open(path, "wb").write(sound[:middle] + number.to_bytes(4, "big") + sound[middle + 4:])
    tag = ID3()
    for frame in [TIT2(3, tags["title"]), TPE1(3, tags["artist"]), TALB(3, tags["album"]), TRCK(0, tags["track"]),
                  TDRC(0, tags["year"]), TCON(0, tags["genre"]), APIC(0, "image/jpeg", 3, "", cover)]:
        tag.add(frame)
    if "lyrics" in tags: tag.add(USLT(3, "eng", "", tags["lyrics"]))
    tag.save(path)`;

const WALK = `
const fs = require('node:fs');
const walk = (folder) => {
  for (const name of fs.readdirSync(folder)) if (fs.lstatSync(folder + '/' + name).isDirectory()) walk(folder + '/' + name);
};
walk(process.argv[1]);`;

function makeFiles(bench, name, count) {
  const [model, cover, folder] = ['model.mp3', 'cover.jpg', name].map((each) => `${bench.scratch}/${each}`);
  bench.run('ffmpeg', ['-v', 'error', '-y', '-f', 'lavfi', '-i', 'sine=440:d=2', '-id3v2_version', '0', model]);
  fs.writeFileSync(cover, Buffer.concat([Buffer.from('ffd8ffe0', 'hex'), randomBytes(50_000)]));
  const input = JSON.stringify([...madeUpTracks(count)]);
  bench.run(findMutagenPython(), ['-c', FILL, model, cover, folder], { input });
  bench.run('sync', []);
  return folder;
}

async function scanning(bench, node) {
  const folder = makeFiles(bench, 'tracks', FILES);
  let home;
  const library = (...args) =>
    bench.run(node, [`${bench.scratch}/dist/cli.js`, 'library', ...args, '--json'], { env: { TAGLINE_HOME: home } });
  const beets = { env: { BEETSDIR: `${bench.scratch}/beets` } };
  const { ours } = await bench.race({
    ours() {
      home = fs.mkdtempSync(`${bench.scratch}/state-`);
      return library('add', folder);
    },
  });
  const peer = bench.run('beet', ['import', '-A', '-C', '-W', folder], beets);
  const counts = [JSON.parse(ours.stdout).added, bench.run('beet', ['ls'], beets).stdout.trim().split('\n').length];
  if (counts.some((count) => count !== FILES)) throw new Error(`Tagline and beets took in ${counts.join(' and ')}.`);
  bench.ratio(`first scan of ${shown(FILES)} MP3s, to beet import`, ours, peer, 0.1);

  const again = await bench.race(
    {
      ours: () => library('update'),
      walk: () => bench.run(node, ['-e', WALK, folder]),
      find: () => bench.run('find', [folder, '-size', '+0']),
    },
    7,
  );
  if (JSON.parse(again.ours.stdout).read !== 0) throw new Error('The update opened files that had not changed.');
  bench.ratio('update, nothing changed, to a walk with stat in Node', again.ours, again.walk, 2);
  bench.ratio('  to find, which starts sooner', again.ours, again.find);
}

async function scanningSlowly(bench, node) {
  if (!canMountSlowDrive()) return console.log('  Skipped the slow drive, which needs Linux, FUSE and root.');
  const drive = mountSlowDrive(makeFiles(bench, 'remote', SLOW_FILES), `${bench.scratch}/slow`);
  try {
    const ours = bench.run(node, [`${bench.scratch}/dist/cli.js`, 'library', 'add', drive.path, '--json'], {
      env: { TAGLINE_HOME: `${bench.scratch}/slow-state` },
    });
    if (JSON.parse(ours.stdout).added !== SLOW_FILES) throw new Error('The scan of the slow drive left files out.');
    const calls = await drive.takeCalls();
    bench.ratio(`scan ${shown(SLOW_FILES)} on a slow drive, to ${shown(calls.total)} calls in turn`, ours, calls, 0.5);
  } finally {
    drive.unmount();
  }
}

/** Runs a script of `bench/library/` on the large library. */
async function onLargeLibrary(bench, node, name, argument) {
  const outfile = `${bench.scratch}/dist/${name}.mjs`;
  const banner = { js: "const require = (await import('node:module')).createRequire(import.meta.url);" };
  await build({
    entryPoints: [`bench/library/${name}.mjs`],
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    banner,
  });
  return bench.run(node, [outfile, argument, String(TRACKS)], { env: { TAGLINE_HOME: `${bench.scratch}/large` } });
}

async function asking(bench, node) {
  const run = await onLargeLibrary(bench, node, 'large', bench.scratch);
  const times = JSON.parse(run.stdout);
  const searches = {
    typed: 'letter by letter',
    common: 'common words',
    typos: 'with a typo',
    narrowed: 'among online audio',
    nothing: 'without a match',
  };
  for (const [name, label] of Object.entries(searches)) {
    bench.delay(`search ${shown(TRACKS)} ${label}: slowest of ${times[name].length}`, times[name][0], 50);
    bench.delay('  median', times[name][times[name].length >> 1]);
  }
  for (const [depth, label] of ['genres', "a genre's artists", "an artist's albums", "an album's tracks"].entries()) {
    bench.delay(`tree, first opening: ${label}`, { seconds: times.tree[depth] });
  }
  bench.delay('  the genres again', { seconds: times.treeAgain });
  for (const name of ['filter', 'albums', 'statistics', 'health']) bench.delay(name, { seconds: times[name] });
  bench.memory('all of that', run);
}

async function opening(bench, node) {
  const run = await onLargeLibrary(bench, node, 'views', `${bench.scratch}/dist/worker.js`);
  for (const [view, { fresh, changed }] of Object.entries(JSON.parse(run.stdout))) {
    bench.delay(`${view}, first content: in a new worker`, fresh.first, 1000);
    bench.delay('  after tracks have changed', changed.first, 1000);
    if (view === 'health') bench.delay('  all checks, in a new worker', fresh.whole);
  }
}

export default async (bench) => {
  const node = nodeWithSqlite();
  await scanning(bench, node);
  await scanningSlowly(bench, node);
  await asking(bench, node);
  await opening(bench, node);
};
