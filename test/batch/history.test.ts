import fs from 'node:fs';
import { expect, test } from 'vitest';
import { applyBatch } from '../../src/batch/apply';
import { listBatches, readEffects } from '../../src/batch/history';
import { HISTORY_LIMITS, pruneHistory } from '../../src/batch/store/prune';
import { planUndo, redoBatch, undoBatch } from '../../src/batch/undo';
import { sandbox } from './support/sandbox';

const bytes = (text) => Buffer.from(text);
const states = () => listBatches().map(({ id, state }) => `${id} ${state}`);

test('batches are undone and redone in turn', async () => {
  const box = sandbox({ a: '0' });
  const seen = [box.files()];
  for (const change of [{ a: { to: 'b', content: bytes('1') } }, { b: { content: bytes('22') } }, { b: 'd/c' }]) {
    await applyBatch(box.request(change));
    seen.push(box.files());
  }
  for (const [run, at] of [
    [undoBatch, 2],
    [undoBatch, 1],
    [undoBatch, 0],
    [redoBatch, 1],
    [redoBatch, 2],
    [redoBatch, 3],
    [undoBatch, 2],
  ]) {
    expect(await run()).toMatchObject({ status: 'done', problems: [] });
    expect(box.files()).toEqual(seen[at]);
  }
  expect(states()).toEqual(['3 undone', '2 applied', '1 applied']);
  expect(readEffects(3)).toMatchObject([{ action: 'move', from: box.at('b'), to: box.at('d/c') }]);
});

test('with nothing to undo, nothing happens', async () => {
  sandbox([]);
  expect([(await undoBatch()).status, (await redoBatch()).status]).toEqual(['nothing', 'nothing']);
  expect(await undoBatch(7)).toMatchObject({ status: 'refused', problems: [{ code: 'no-batch' }] });
});

test('a batch is undone out of turn only where no later one has its files', async () => {
  const box = sandbox(['a', 'b', 'c']);
  await applyBatch(box.request({ a: 'x' }));
  await applyBatch(box.request({ b: 'y' }));
  await applyBatch(box.request({ y: 'c', c: 'y' }));
  expect((await undoBatch(1)).status).toBe('done');
  expect(box.problems(await undoBatch(2))).toEqual(['later-batch y']);
  await undoBatch(3);
  await undoBatch(2);
  fs.writeFileSync(box.at('y'), 'foreign');
  expect(box.problems(await redoBatch(3))).toEqual(['clash c', 'later-batch y']);
});

test('undo reports a file that appeared, changed or vanished, and can leave those out and come back to them', async () => {
  const box = sandbox({ 'd/a': 'a', b: 'b', c: 'c', e: 'e' });
  await applyBatch(box.request({ d: 'D', 'd/a': 'd/A', b: { content: bytes('B') }, c: 'C', e: 'E' }));
  fs.writeFileSync(box.at('D/a'), 'foreign');
  fs.writeFileSync(box.at('b'), 'edited');
  fs.rmSync(box.at('C'));
  const files = box.files();
  expect(box.problems(await planUndo())).toEqual(['changed b', 'clash D/A', 'missing C']);
  expect([(await undoBatch()).status, box.files()]).toEqual(['refused', files]);

  await undoBatch(undefined, { skipErrors: true });
  expect([box.files(), states()]).toEqual([{ 'd/A': 'a', 'd/a': 'foreign', b: 'edited', e: 'e' }, ['1 partly-undone']]);
  fs.rmSync(box.at('d/a'));
  await undoBatch(undefined, { skipErrors: true });
  expect(box.files()).toEqual({ 'd/a': 'a', b: 'edited', e: 'e' });
});

test('content of the same size and time, but with other bytes, is not overwritten', async () => {
  const box = sandbox({ a: 'one' });
  await applyBatch(box.request({ a: { content: bytes('two') } }, { keepTimes: true }));
  const { atime, mtime } = fs.statSync(box.at('a'));
  fs.writeFileSync(box.at('a'), 'six');
  fs.utimesSync(box.at('a'), atime, mtime);
  expect([box.problems(await undoBatch()), box.files()]).toEqual([['changed a'], { a: 'six' }]);
});

test('a renamed file that was edited gets its name back, with a warning', async () => {
  const box = sandbox(['a']);
  await applyBatch(box.request({ a: 'b' }));
  const edited = listBatches()[0].time + 5;
  fs.utimesSync(box.at('b'), new Date(edited), new Date(edited));
  await expect.poll(() => Date.now()).toBeGreaterThan(edited);
  expect(await undoBatch()).toMatchObject({ status: 'done', problems: [{ severity: 'warning', code: 'changed' }] });
});

test('undo deletes no copy that has become the only one, or has been edited', async () => {
  const box = sandbox(['a', 'b', 'd/x']);
  await applyBatch(
    box.request({ a: { to: 'a2', copy: true }, b: { to: 'b2', copy: true }, d: { to: 'd2', copy: true } }),
  );
  fs.rmSync(box.at('a'));
  fs.writeFileSync(box.at('b2'), 'edited');
  fs.writeFileSync(box.at('d2/new'), 'new');
  await undoBatch(undefined, { skipErrors: true });
  const trash = '.tagline-trash/TIME';
  expect(box.files()).toEqual({
    b: 'b',
    b2: 'edited',
    'd/x': 'd/x',
    [`${trash}/a2`]: 'a',
    [`${trash}/d2/x`]: 'd/x',
    [`${trash}/d2/new`]: 'new',
  });
});

test('undo keeps a made folder that holds something else by now', async () => {
  const box = sandbox(['a']);
  await applyBatch(box.request({ a: 'new/a' }));
  fs.writeFileSync(box.at('new/mine'), 'mine');
  await undoBatch();
  expect(box.files()).toEqual({ a: 'a', 'new/mine': 'mine' });
});

test('the history is pruned by count, size and age, but never of its newest batch', async () => {
  const box = sandbox(['0']);
  for (let at = 0; at < 5; at++) await applyBatch(box.request({ [at]: String(at + 1) }));
  const ids = () => listBatches().map(({ id }) => id);
  pruneHistory({ ...HISTORY_LIMITS, batches: 4 });
  expect(ids()).toEqual([5, 4, 3, 2]);
  pruneHistory({ ...HISTORY_LIMITS, bytes: 3 * fs.statSync(`${box.state}/history/5/entries.jsonl`).size });
  expect(ids()).toEqual([5, 4, 3]);
  pruneHistory(HISTORY_LIMITS, Date.now() + HISTORY_LIMITS.age + 1000);
  expect(ids()).toEqual([5]);
});

test("a newer Tagline's batch is refused and left as it is", async () => {
  const box = sandbox(['a']);
  await applyBatch(box.request({ a: 'b' }));
  await applyBatch(box.request({ b: 'c' }));
  const record = `${box.state}/history/2/batch.json`;
  fs.writeFileSync(record, '{"version":99}');
  expect(await undoBatch()).toMatchObject({ status: 'refused', problems: [{ code: 'newer-format', path: record }] });
  await applyBatch(box.request({ c: 'd' }));
  pruneHistory({ batches: 0, bytes: 0, age: 0 });
  const reported: string[] = [];
  expect(listBatches(({ code }) => reported.push(code))).toHaveLength(1);
  expect([reported, fs.readFileSync(record, 'utf8')]).toEqual([['newer-format'], '{"version":99}']);
});
