/** The system calls that Node lacks, on whichever system runs this. */
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { parseMountCommand, parseMountInfo } from '../../src/files/mounts';
import { systemCalls } from '../../src/files/system/calls';
import { passingCalls } from '../../src/files/system/self-test';
import { hasOwnEntries } from '../../src/files/system/windows';
import { sandbox, temporaryFolder } from '../batch/support/sandbox';
import { commandLine } from '../support/command-line';

const { tagline } = commandLine();

test('a rename refuses to overwrite', () => {
  const box = sandbox(['a', 'b', 'folder/x', 'empty/']);
  const rename = (from, to) => systemCalls().renameIfFree(box.at(from), box.at(to));
  const results = [rename('a', 'b'), rename('folder', 'empty'), rename('gone', 'c'), rename('a', '音 😀')];
  expect(results).toEqual(['taken', 'taken', 'failed', 'done']);
  expect(box.files()).toEqual({ '音 😀': 'a', b: 'b', 'folder/x': 'folder/x', 'empty/': '' });
});

test.runIf(process.platform === 'linux')('the quick check of a stamp agrees with lstat', () => {
  const box = sandbox(['folder/音.txt', 'large']);
  fs.truncateSync(box.at('large'), 2 ** 32 + 5);
  fs.utimesSync(box.at('large'), 0, new Date('2050-01-02T03:04:05.678Z'));
  fs.symlinkSync('large', box.at('link'));
  const stamps = systemCalls().openStamps(box.root);
  for (const path of ['folder/音.txt', 'large', 'link']) {
    const { size, mtimeMs } = fs.lstatSync(box.at(path));
    const near = [stamps.has(path, size + 2 ** 32, mtimeMs), stamps.has(path, size, mtimeMs + 0.001)];
    expect([stamps.has(path, size, mtimeMs), ...near, stamps.has('gone', size, mtimeMs)]).toEqual([
      true,
      false,
      false,
      false,
    ]);
  }
  stamps.close();
});

test('a call that does the wrong thing, or throws, is not trusted, and the others are', () => {
  const folder = temporaryFolder();
  const overwriting = (from, to) => (fs.renameSync(from, to), 'done');
  const forgetful = { list: () => [], read: () => Buffer.alloc(0), write: () => undefined, fits: () => true };
  const throwing = () => {
    throw new Error('no such call');
  };
  const copying = (from, to) => (fs.copyFileSync(from, to), true);
  const offered = { renameIfFree: overwriting, attributes: forgetful, setCreated: throwing, clone: copying };
  expect(passingCalls(offered, [`${folder}/missing`, folder])).toEqual({ clone: copying });
  expect(fs.readdirSync(folder)).toEqual([]);
});

test('the creation time and "hidden" are set and undone where the system has them, and refused elsewhere', () => {
  const box = sandbox(['a.txt']);
  const state = () => [fs.statSync(box.at('a.txt')).birthtimeMs, systemCalls().flags?.read(box.at('a.txt')).hidden];
  const old = state();
  const run = tagline(['apply', box.root, '-e', 'touch created to=2020-05-06T07:08:09', '-e', 'attributes hidden=on']);
  if (process.platform === 'linux') {
    expect([run.status, run.stderr]).toEqual([1, expect.stringContaining('this system does not allow that')]);
    return;
  }
  expect([run.stderr, state()]).toEqual(['', [new Date(2020, 4, 6, 7, 8, 9).getTime(), true]]);
  expect([tagline(['undo']).stderr, state()]).toEqual(['', [expect.closeTo(old[0], 1), false]]);
});

test.each([
  ['inherited entries alone', 0x8404, [0x10, 0x13], false],
  ['an entry of its own', 0x8404, [0x10, 0x00], true],
  ['inheritance switched off', 0x9004, [], true],
  ['entries that are not marked either way', 0x8004, [0x00], false],
])('a Windows security descriptor with %s', (_name, control, entryFlags, isOwn) => {
  const header = Buffer.alloc(28);
  header.writeUInt16LE(control, 2);
  header.writeUInt32LE(20, 16);
  header.writeUInt16LE(entryFlags.length, 24);
  const entries = entryFlags.map((flags) => Buffer.concat([Buffer.of(0, flags, 20, 0), Buffer.alloc(16)]));
  expect(hasOwnEntries(Buffer.concat([header, ...entries]))).toBe(isOwn);
});

test('the mount tables of Linux and macOS are read, with spaces and brackets in their paths', () => {
  const linux = '61 29 8:17 /Photos /media/My\\040Card rw shared:3 master:1 - fuseblk /dev/sdb1 rw,user_id=0\n';
  expect(parseMountInfo(linux)).toEqual([
    { path: '/media/My Card', type: 'fuseblk', source: '/dev/sdb1', part: '/Photos' },
  ]);
  const macos =
    '/dev/disk4s1 on /Volumes/Card (2) (exfat, local, noowners)\n//me@nas/music on /Volumes/music (smbfs, mounted by me)\n';
  expect(parseMountCommand(macos)).toEqual([
    { path: '/Volumes/Card (2)', type: 'exfat', source: '/dev/disk4s1' },
    { path: '/Volumes/music', type: 'smbfs', source: '//me@nas/music' },
  ]);
});
