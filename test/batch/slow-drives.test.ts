import fs from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { applyBatch } from '../../src/batch/apply';
import { planBatch } from '../../src/batch/plan/plan';
import { undoBatch } from '../../src/batch/undo';
import { stampOf } from '../../src/files/stamp';
import { systemCalls } from '../../src/files/system/calls';
import { slowDown } from '../support/slow-down';
import { MEMORY, sandbox } from './support/sandbox';

afterEach(() => vi.restoreAllMocks());

const TRACKS = Array.from({ length: 120 }, (_, at) => `album${at % 30}/${at}.mp3`);

function renamingAll(box) {
  const change = (path) => ({ to: path.replace('.mp3', 'x.mp3'), expected: stampOf(fs.statSync(box.at(path))) });
  return box.request(TRACKS.map((path) => [path, change(path)]));
}

test('a plan that looks ahead finds the same problems and playlists', async () => {
  const box = sandbox(TRACKS, MEMORY);
  const request = renamingAll(box);
  fs.mkdirSync(box.at('lists/old'), { recursive: true });
  fs.writeFileSync(box.at('lists/old/all.m3u'), '../../album5/5.mp3\n');
  fs.writeFileSync(box.at('album1/1.mp3'), 'other content');
  fs.rmSync(box.at('album2/2.mp3'));
  fs.writeFileSync(box.at('album3/3x.mp3'), '');
  fs.chmodSync(box.at('album4'), 0o555);
  const expected = await planBatch(request);
  expect(new Set(expected.problems.map(({ code }) => code))).toEqual(
    new Set(['changed', 'missing', 'clash', 'read-only']),
  );
  expect(expected.effects.at(-1)?.from).toBe(box.at('lists/old/all.m3u'));
  slowDown();
  expect(await planBatch(request)).toEqual(expected);
  fs.chmodSync(box.at('album4'), 0o755);
});

test('Apply and Undo look at a file once, and Undo still warns of new content', async () => {
  const box = sandbox(TRACKS, MEMORY);
  const request = renamingAll(box);
  slowDown();
  const asking = vi.spyOn(fs, 'lstatSync');
  const timesAsked = (path) => asking.mock.calls.filter(([asked]) => asked === box.at(path)).length;
  expect((await applyBatch(request)).status).toBe('done');
  await new Promise((resolve) => setTimeout(resolve, 5));
  fs.utimesSync(box.at('album7/37x.mp3'), new Date(), new Date(Date.now() - 1));
  expect(box.problems(await undoBatch())).toEqual(['changed album7/37x.mp3']);
  if (systemCalls().renameIfFree) expect(['album9/39.mp3', 'album9/39x.mp3'].map(timesAsked)).toEqual([1, 1]);
  expect(Object.keys(box.files()).toSorted()).toEqual(TRACKS.toSorted());
});

test.runIf(systemCalls().renameIfFree)('a drive that refuses the safe rename keeps a file that appears', async () => {
  const box = sandbox(['a', 'b', 'c'], MEMORY);
  vi.spyOn(systemCalls(), 'renameIfFree').mockImplementation((from) => {
    if (from === box.at('a')) fs.writeFileSync(box.at('z'), 'new');
    return 'failed';
  });
  const outcome = await applyBatch(box.request({ a: 'x', b: 'y', c: 'z' }));
  expect([box.problems(outcome), box.files()]).toEqual([['clash c'], { a: 'a', b: 'b', c: 'c', z: 'new' }]);
});
