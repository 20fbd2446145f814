import fs from 'node:fs';
import os from 'node:os';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { joinPath } from '../../src/files/paths';
import { ProblemError } from '../../src/files/problem';
import type { Progress } from '../../src/files/control';
import { matchesStamp } from '../../src/files/stamp';
import { packPaths, SORTING, unpackSnapshot } from '../../src/listing/packed-snapshot';
import { readSnapshot } from '../../src/listing/read-snapshot';
import { TaskWorker } from '../../src/worker/client';
import { MEMORY, sandbox } from '../batch/support/sandbox';
import { builtProgram } from '../support/command-line';
import { withIds } from './with-ids';

const script = builtProgram('worker.js');
const scratch = fs.mkdtempSync(`${os.tmpdir()}/tagline-`);
afterAll(() => fs.rmSync(scratch, { recursive: true }));

function start(finishes = false): TaskWorker {
  const worker = new TaskWorker({ script, finishes });
  onTestFinished(() => worker.dispose());
  return worker;
}

const listingOf = (root: string, columns: string[] = []) => ({
  options: { selection: { folders: [root] }, columns },
  keep: [],
});

test('long arrays and odd names arrive whole, in both directions and side by side', async () => {
  const names = [...Array.from({ length: 5000 }, (_, n) => String(n)), 'z\udcff'];
  const box = sandbox(names, MEMORY);
  const worker = start();
  const request = box.request(names.map((name) => [name, `x${name}`]));
  const [listed, plan] = await Promise.all([
    worker.run('readListing', listingOf(box.root)),
    worker.run('planBatch', { kind: 'apply', request }),
  ]);
  expect(unpackSnapshot(listed).files.map(({ path }) => path)).toEqual(names.map(box.at));
  expect(plan.effects.map(({ to }) => to)).toEqual(names.map((name) => box.at(`x${name}`)));
});

test('many names come before their stamps, and then equal a listing that was read at once', async () => {
  const box = sandbox([...Array.from({ length: 5000 }, (_, n) => String(n)), 'a\nb', 'gone', 'z\udcff'], MEMORY);
  const worker = start();
  const { options } = listingOf(box.root);
  const whole = await readSnapshot(options);
  expect(unpackSnapshot(await worker.run('readListing', { options }))).toEqual(withIds(whole));
  const bySize = { options: { ...options, sort: { by: 'size' } }, stampsCanWait: true } as const;
  const activities: string[] = [];
  const onProgress = ({ activity }: Progress) => void activities.push(activity);
  expect((await worker.run('readListing', bySize, { onProgress })).stamps).toBeDefined();
  expect(activities).not.toContain(SORTING);

  const early = await worker.run('readListing', { options, stampsCanWait: true }, { onProgress });
  expect(activities).toContain(SORTING);
  expect(early.stamps).toBeUndefined();
  const [first] = unpackSnapshot(early).files;
  expect(matchesStamp(fs.statSync(first!.path), first!.stamp)).toBe(false);

  fs.rmSync(box.at('gone'));
  const stamps = await worker.run('readListingStamps', early.paths);
  const expected = withIds(whole).files.map((file) => (file.row === 'gone' ? { ...file, stamp: first!.stamp } : file));
  expect(unpackSnapshot({ ...early, stamps }).files).toEqual(expected);
});

test('many plain names come as they were scanned, unless the options choose or order them', async () => {
  const box = sandbox([...Array.from({ length: 5000 }, (_, n) => `${n}.b`), 'é 1.a', 'd/e.c'], MEMORY);
  const worker = start();
  const plain = { ...listingOf(box.root).options, subfolders: true, include: 'both' };
  const choices = [{}, { masks: ['*.b'] }, { sort: { by: 'name', descending: true } }, { sort: { by: 'extension' } }];
  for (const options of choices.map((choice) => ({ ...plain, ...choice }))) {
    const early = await worker.run('readListing', { options, stampsCanWait: true });
    const whole = withIds(await readSnapshot(options));
    expect(early.stamps).toBeUndefined();
    const stamps = await worker.run('readListingStamps', packPaths(whole.files));
    expect(unpackSnapshot({ ...early, stamps })).toEqual(whole);
  }
});

test.for([
  [['a', 'b c', 'd/e'], ['']],
  [['a', ' b', 'c\\x41'], ['']],
  [
    ['a/1', 'b/2'],
    ['a', 'b'],
  ],
  [['empty/'], ['empty']],
])('the paths of %j arrive whole', async ([names, folders]) => {
  const box = sandbox(names!);
  const options = { selection: { folders: folders!.map((name) => joinPath(box.root, name)) }, subfolders: true };
  expect(unpackSnapshot(await start().run('readListing', { options }))).toEqual(withIds(await readSnapshot(options)));
});

test('a problem keeps its file and code, and the worker goes on', async () => {
  const box = sandbox(['a']);
  const worker = start();
  const error = await worker.run('readListing', listingOf(box.at('none'))).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ProblemError);
  expect(error.problem).toMatchObject({ code: 'unreadable', path: box.at('none') });
  expect(unpackSnapshot(await worker.run('readListing', listingOf(box.root))).files).toHaveLength(1);
});

test('a cancelled task that is stuck does not take the others with it', async () => {
  const box = sandbox([`${'a'.repeat(60)}!`]);
  const worker = start();
  await worker.run('readListing', listingOf(box.root, ['<Name>']));
  const controller = new AbortController();
  const stuck = worker.run('readListing', listingOf(box.root, ['<Match:/(a+)+$/>']), { signal: controller.signal });
  const other = worker.run('readListing', listingOf(box.root, ['<Name>']));
  controller.abort();
  await expect(stuck).rejects.toMatchObject({ name: 'AbortError' });
  expect(unpackSnapshot(await other).files).toHaveLength(1);
});

test('Cancel in the middle of a batch answers with what became of it', async () => {
  const box = sandbox(['a', 'b']);
  const controller = new AbortController();
  const job = { kind: 'apply', request: box.request({ a: 'x', b: 'y' }) } as const;
  const moved: string[] = [];
  const moveInEditor = async (from: string, to: string) => {
    controller.abort();
    moved.push(to);
    await fs.promises.rename(from, to);
  };
  const input = { job, skipErrors: false, editorPaths: [box.at('a')] };
  const { status } = await start(true).run('carryOutBatch', input, { signal: controller.signal, moveInEditor });
  expect(moved[0]).toBe(box.at('x'));
  expect(box.files()).toEqual(status === 'done' ? { x: 'a', y: 'b' } : { a: 'a', b: 'b' });
});

test('a batch is finished even if the window closes', async () => {
  const box = sandbox(['a', 'b']);
  const worker = start(true);
  const job = { kind: 'apply', request: box.request({ a: 'b', b: 'a' }) } as const;
  const moveInEditor = () => new Promise<void>(() => worker.dispose());
  void worker.run('carryOutBatch', { job, skipErrors: false, editorPaths: [box.at('a')] }, { moveInEditor });
  const states = async () => (await start().run('readHistory', undefined)).batches.map(({ state }) => state);
  await expect.poll(states, { timeout: 60_000 }).toEqual(['applied']);
  expect(box.files()).toEqual({ b: 'a', a: 'b' });
});

test.runIf(process.platform === 'linux')(
  'a worker sees .asar files as files, and only the engine’s is detached',
  async () => {
    fs.writeFileSync(
      `${scratch}/describe.cjs`,
      `const [, , group] = require('fs').readFileSync('/proc/self/stat', 'utf8').split(') ')[1].split(' ');
    const output = { noAsar: process.env.ELECTRON_NO_ASAR, isDetached: Number(group) === process.pid };
    process.on('message', ({ value }) => process.send({ kind: 'value', value: { kind: 'result', id: value.id, output } }));`,
    );
    for (const finishes of [true, false]) {
      const worker = new TaskWorker({ script: `${scratch}/describe.cjs`, finishes });
      onTestFinished(() => worker.dispose());
      expect(await worker.run('readHistory', undefined)).toEqual({ noAsar: '1', isDetached: finishes });
    }
  },
);

test('a task that has begun to write is not run again when a stuck one ends its process', async () => {
  const log = `${sandbox([]).root}/started`;
  // The first process says that the play is being logged, and then answers nothing.
  fs.writeFileSync(
    `${scratch}/stuck.cjs`,
    `const fs = require('fs');
    const isFirst = !fs.existsSync(${JSON.stringify(log)});
    process.on('message', ({ value: { kind, id, task } }) => {
      if (kind !== 'run') return;
      fs.appendFileSync(${JSON.stringify(log)}, task + ' ');
      const answer = !isFirst ? { kind: 'result', id, output: task } : task === 'logPlay' && { kind: 'writing', id };
      if (answer) process.send({ kind: 'value', value: answer });
    });`,
  );
  const worker = new TaskWorker({ script: `${scratch}/stuck.cjs` });
  onTestFinished(() => worker.dispose());
  const controller = new AbortController();
  const tasks = Promise.allSettled([
    worker.run('logPlay', { track: 1 }),
    worker.run('listPlays', {}),
    worker.run('searchLibrary', {}, { signal: controller.signal }),
  ]);
  await expect.poll(() => fs.existsSync(log) && fs.readFileSync(log, 'utf8'), { timeout: 60_000 }).toContain('search');
  controller.abort();
  expect(await tasks).toMatchObject([
    { reason: { message: expect.stringContaining('Check whether it was made') } },
    { value: 'listPlays' },
    { status: 'rejected' },
  ]);
  expect(fs.readFileSync(log, 'utf8')).toBe('logPlay listPlays searchLibrary listPlays ');
});
