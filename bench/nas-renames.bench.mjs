// Renames files on a drive that answers each call late, and counts the system calls and the requests that reach the drive.
// `FILES=500 npm run bench -- nas-renames` is a quick run.
import { build } from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import { canMountSlowDrive, DELAY_MS, mountSlowDrive } from './nas/slow-drive.mjs';
import { makeFiles, nameAt } from './renames.bench.mjs';

const FILES = Number(process.env.FILES ?? 10_000);
/** The further cases take fewer files, as each would otherwise take a minute. */
const FEWER = Math.min(FILES, 2000);
const IN_AN_ALBUM = 10;
/** What a batch may cost once, whatever its size: it tests the volume's rules, notes a few files' sizes, and flushes. */
const ONCE = { calls: 10, requests: 60 };
/** The kernel asks about the folders of a path again once a second. */
const REQUESTS_FOR_PATHS = 0.02;

const BARE_LOOP = `
  const fs = require('fs');
  (function walk(prefix) {
    for (const entry of fs.readdirSync(prefix || '.', { withFileTypes: true })) {
      if (entry.isDirectory()) walk(prefix + entry.name + '/');
      else fs.renameSync(prefix + entry.name, prefix + entry.name.replaceAll('_', '-'));
    }
  })('');`;
const RULE = ['-e', 'replace "_" "-"'];

const renamed = (name) => name.replaceAll('_', '-');
const namesUpTo = (count) => Array.from({ length: count }, (_, at) => nameAt(at));

export default async function (bench) {
  if (!canMountSlowDrive()) {
    console.log('  Skipped: only root can mount the slow drive, on Linux with FUSE.');
    return;
  }
  await withDrive(bench, 'nas', {}, async (drive) => {
    await plainRenames(bench, drive);
    await checkedRenames(bench, drive);
    await inManyFolders(bench, drive);
  });
  await withDrive(bench, 'nfs', { likeNfs: true }, async (drive) => {
    const bare = await drive.folder(FEWER).bareLoop();
    const ours = await drive.folder(FEWER).tagline(['apply', '.', ...RULE], renamed);
    report(bench, 'By rules, as on NFS', ours, bare, { calls: 3, ratio: 1.9 });
  });
}

async function plainRenames(bench, drive) {
  const bare = await drive.folder(FILES).bareLoop();
  const ours = await drive.folder(FILES).tagline(['apply', '.', ...RULE], renamed);
  console.log(`  ${FILES} files, and ${FEWER} after the first case; each request to the drive takes ${DELAY_MS} ms`);
  bench.count('A bare loop: requests for each file', bare.requests);
  const requests = bare.requests + REQUESTS_FOR_PATHS + ONCE.requests / FILES;
  report(bench, 'By rules', ours, bare, { calls: 1, requests, ratio: 1.1 });
}

/** These also look at each file, which is a second call. Those calls overlap, and so take little time. */
async function checkedRenames(bench, drive) {
  const bare = await drive.folder(FEWER).bareLoop();
  const targets = { calls: 2, ratio: 1.2 };

  const listed = drive.folder(FEWER);
  const listing = path.join(bench.scratch, 'listing.txt');
  fs.writeFileSync(listing, renamed(bench.tagline(['list', listed.path]).stdout));
  report(bench, 'By --listing', await listed.tagline(['apply', '.', '--listing', listing], renamed), bare, targets);
  report(bench, 'Undo', await listed.tagline(['undo'], String), bare, targets);

  const edited = drive.folder(FEWER);
  const changes = namesUpTo(FEWER).map((name) => {
    const { size, mtimeMs, ino } = fs.statSync(path.join(edited.source, name));
    const expected = { size, modified: mtimeMs, inode: ino };
    return { path: path.join(edited.path, name), to: path.join(edited.path, renamed(name)), expected };
  });
  const request = path.join(bench.scratch, 'request.json');
  fs.writeFileSync(request, JSON.stringify({ root: edited.path, changes }));
  const outfile = path.join(bench.scratch, 'editor-apply.mjs');
  await build({ entryPoints: ['bench/nas/editor-apply.mjs'], outfile, bundle: true, platform: 'node', format: 'esm' });
  const apply = [outfile, path.join(bench.scratch, 'dist/worker.js'), request];
  report(bench, "The editor's Apply", await edited.node(apply, renamed), bare, targets);
}

async function inManyFolders(bench, drive) {
  const bare = await drive.folder(FEWER, IN_AN_ALBUM).bareLoop();
  const albums = drive.folder(FEWER, IN_AN_ALBUM);
  const ours = await albums.tagline(['apply', '.', '--subfolders', ...RULE], renamed);
  report(bench, 'Ten to a folder', ours, bare, { calls: 1.1, ratio: 1.3 });
  report(bench, 'Ten to a folder, undo', await albums.tagline(['undo'], String), bare, { calls: 2.1, ratio: 1.4 });

  // The files that differ only in their last digit share a folder.
  const sorting = ['apply', '.', '-e', String.raw`move-to "album<Match:/(_\d*)\d_/>"`];
  const sorted = (name) => `${name.replace(/track(_\d*)\d_.*/, 'album$1')}/${name}`;
  const flat = drive.folder(FEWER);
  report(bench, 'Into new folders', await flat.tagline(sorting, sorted), bare, { calls: 1, ratio: 1.4 });
  report(bench, 'Into new folders, undo', await flat.tagline(['undo'], String), bare, { calls: 2.1, ratio: 1.6 });
}

function report(bench, label, ours, bare, { calls, requests, ratio }) {
  const rounded = (figure) => figure && Number(figure.toFixed(3));
  bench.count(`${label}: system calls for each file`, ours.calls, rounded(calls + ONCE.calls / ours.files));
  bench.count(`${label}: requests for each file`, ours.requests, rounded(requests));
  bench.ratio(`${label}: time, to a bare loop`, ours, bare, ratio);
}

async function withDrive(bench, name, options, work) {
  const store = path.join(bench.scratch, `${name}-store`);
  fs.mkdirSync(store);
  const drive = mountSlowDrive(store, path.join(bench.scratch, name), options);
  let made = 0;
  const folder = (files, inEach) => new TestFolder(bench, drive, store, `folder${made++}`, files, inEach);
  try {
    await work({ folder });
  } finally {
    drive.unmount();
  }
}

/** A fresh folder on the drive. With `inEach`, its files lie in subfolders of that many. */
class TestFolder {
  constructor(bench, drive, store, name, files, inEach) {
    Object.assign(this, { bench, drive, source: path.join(store, name), path: path.join(drive.path, name) });
    const subfolders = inEach ? Array.from({ length: files / inEach }, (_, at) => `album${at}`) : [''];
    for (const subfolder of subfolders) makeFiles(path.join(this.source, subfolder), inEach ?? files);
    this.names = subfolders.flatMap((subfolder) => namesUpTo(inEach ?? files).map((own) => path.join(subfolder, own)));
  }

  bareLoop() {
    return this.node(['-e', BARE_LOOP], renamed);
  }

  tagline(args, newNameOf) {
    return this.node([path.join(this.bench.scratch, 'dist/cli.js'), ...args], newNameOf);
  }

  /** Runs Node in the folder, checks the names, and gives the time, and the calls and requests for each file. */
  async node(args, newNameOf) {
    const trace = path.join(this.bench.scratch, 'trace.txt');
    const tracing = ['-f', '--seccomp-bpf', '-qq', '-e', 'trace=%file', '-o', trace, process.execPath, ...args];
    // The kernel forgets after a second what the case before has looked at.
    await new Promise((resolve) => setTimeout(resolve, 1100));
    await this.drive.takeCalls();
    const { seconds } = this.bench.run('strace', tracing, { cwd: this.path });
    const { total } = await this.drive.takeCalls();
    const found = fs.readdirSync(this.source, { recursive: true }).filter((name) => name.endsWith('.mp3'));
    if (found.sort().join() !== this.names.map(newNameOf).sort().join())
      throw new Error(`The files have the wrong names after: ${args.join(' ')}`);
    // A call counts if it names a file, once however many it names.
    const calls = fs.readFileSync(trace, 'utf8').match(/^.*mix\.mp3/gim).length;
    const files = this.names.length;
    return { seconds, files, calls: calls / files, requests: total / files };
  }
}
