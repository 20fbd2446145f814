import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import { expect, onTestFinished, test } from 'vitest';
import { applyBatch } from '../../src/batch/apply';
import { listBatches } from '../../src/batch/history';
import { undoBatch } from '../../src/batch/undo';
import { commandLine } from '../support/command-line';
import { MEMORY, sandbox, snapshot, temporaryFolder } from './support/sandbox';
import { mp3 } from './support/scenario';

const { script, tagline } = commandLine();

const FILES = { '1.mp3': mp3('Old'), '2.mp3': mp3('Old'), 'list.m3u': '1.mp3\n' };
const RULES = [
  'only "*.mp3"',
  'sort name descending',
  'name "<Inc Nr>"',
  'set %title% "<Name> is longer than the padding"',
];
const applying = (root, rules = RULES) => ['apply', root, ...rules.flatMap((rule) => ['-e', rule])];
const signalling = (box, signal, at) => ({
  env: {
    ...process.env,
    NODE_OPTIONS: `--require "${import.meta.dirname}/support/signal-at.cjs"`,
    SIGNAL: signal,
    SIGNAL_AT: String(at),
    SIGNAL_IN: box.root,
  },
});

test('a process that is really killed is recovered, and its lock does not block', () => {
  const reference = sandbox(FILES);
  expect(tagline(applying(reference.root)).status).toBe(0);
  let at = 0;
  for (; ; at++) {
    const box = sandbox(FILES);
    const old = box.exactly();
    if (tagline(applying(box.root), signalling(box, 'SIGKILL', at)).signal !== 'SIGKILL') break;
    expect(listBatches()).toMatchObject([{ state: 'interrupted' }]);
    expect(tagline(['recover', at % 2 ? '--finish' : '--roll-back'])).toMatchObject({ status: 0, stderr: '' });
    expect(box.exactly()).toEqual(at % 2 ? reference.exactly() : old);
  }
  expect(at).toBeGreaterThan(6);
});

test.each([
  ['SIGKILL', '--roll-back'],
  ['SIGKILL', '--finish'],
  ['SIGINT', undefined],
])('a large batch that gets %s halfway ends whole (%s)', (signal, way) => {
  const names = Array.from({ length: 600 }, (_, at) => `${at}.txt`);
  const box = sandbox(names, MEMORY);
  const run = tagline(applying('.', ['prefix "x"']), { ...signalling(box, signal, 300), cwd: box.root });
  expect(run.stderr).toMatch(/^signalled/);
  if (way) {
    expect(Object.keys(box.files()).filter((name) => name.startsWith('x'))).toHaveLength(300);
    expect(tagline(['recover', way])).toMatchObject({ status: 0, stderr: '' });
  }
  // The signal is heard at the next breath, which a quick batch may not take before its end.
  const done = way ? way === '--finish' : run.status === 0;
  expect(box.files()).toEqual(Object.fromEntries(names.map((name) => [done ? `x${name}` : name, name])));
});

test('a living process keeps others off its files, also under another path, but not off other files', async () => {
  const box = sandbox(FILES);
  const child = spawn(process.execPath, [script, ...applying(box.root)], signalling(box, 'SIGSTOP', 2));
  onTestFinished(() => void child.kill('SIGKILL'));
  await once(child.stderr, 'data');
  fs.symlinkSync(box.root, `${box.base}/alias`);
  const renaming = (root) => applyBatch({ root, changes: [{ path: `${root}/list.m3u`, to: `${root}/x.m3u` }] });
  for (const root of [box.root, `${box.base}/alias`])
    expect(await renaming(root)).toMatchObject({ problems: [{ code: 'busy' }] });
  expect(listBatches()).toMatchObject([{ state: 'running' }]);
  expect(tagline(['recover', '--roll-back'])).toMatchObject({ status: 0, stdout: 'Nothing to recover.\n' });
  const other = temporaryFolder();
  fs.writeFileSync(`${other}/list.m3u`, '');
  expect((await renaming(other)).status).toBe('done');
  child.kill('SIGCONT');
  expect((await once(child, 'exit'))[0]).toBe(0);
});

test('files, folders and links move between two real devices and back', async (context) => {
  if (fs.statSync(MEMORY).dev === fs.statSync(os.tmpdir()).dev)
    context.skip('This machine has no second device at /dev/shm.');
  const box = sandbox({
    big: Buffer.alloc(3_000_001, 'abc'),
    'album/disc/1': '1',
    'album/link': '-> disc',
    'album/empty/': '',
  });
  fs.chmodSync(box.at('big'), 0o440);
  const old = box.exactly();
  const other = temporaryFolder(MEMORY);
  expect((await applyBatch(box.request({ big: `${other}/big`, album: `${other}/album` }))).problems).toEqual([]);
  expect([box.exactly(), snapshot(other, true)]).toEqual([{}, old]);
  expect((await undoBatch()).problems).toEqual([]);
  expect([box.exactly(), snapshot(other, true)]).toEqual([old, {}]);
});

/** Runs on a copy of the sandbox in a volume of 1 MB, which only that process sees, and copies the result out. */
function onSmallVolume(context, box, commands) {
  const mount = 'mount -t tmpfs -o size=1m small "$SMALL"';
  const env = { ...process.env, SMALL: temporaryFolder(), FILES: box.root, NODE: process.execPath, CLI: script };
  const run = (text) =>
    spawnSync('unshare', ['--map-root-user', '--mount', 'sh', '-c', text], { env, encoding: 'utf8' });
  if (run(mount).status !== 0) context.skip('Mounting a small volume needs Linux with user namespaces.');
  return run(
    `${mount} && cd "$SMALL" && cp -a "$FILES" files && { ${commands}; }; rm -r "$FILES"; cp -a files "$FILES"`,
  );
}

const TRACKS = Object.fromEntries(
  [20, 30, 500].map((size) => [`${size}.mp3`, Buffer.concat([mp3('Old'), Buffer.alloc(size << 10)])]),
);
const RETAG = `"$NODE" "$CLI" apply files -e 'set %title% "far longer than the padding allows"' -e 'prefix "x"'`;

test('on a really full volume nothing is damaged, and skipping errors does what fits', (context) => {
  const box = sandbox(TRACKS);
  const old = box.exactly();
  expect(onSmallVolume(context, box, RETAG).stderr).toMatch(/500\.mp3: error: .*volume is full[^]*rolled back/);
  expect(box.exactly()).toEqual(old);
  onSmallVolume(context, box, `${RETAG} --skip-errors`);
  expect(Object.keys(box.files()).sort()).toEqual(['500.mp3', 'x20.mp3', 'x30.mp3']);
  expect(box.exactly()['500.mp3']).toEqual(old['500.mp3']);
});

test('with no room for the journal, no step is taken', (context) => {
  const box = sandbox(TRACKS);
  const old = box.exactly();
  const { stderr } = onSmallVolume(
    context,
    box,
    `cat /dev/zero > filler; truncate -s -8K filler; TAGLINE_HOME=state ${RETAG}`,
  );
  expect(stderr).toMatch(/error: .*volume is full[^]*Nothing was changed/);
  expect(box.exactly()).toEqual(old);
});
