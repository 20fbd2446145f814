import fc from 'fast-check';
import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { applyBatch } from '../../src/batch/apply';
import { undoBatch } from '../../src/batch/undo';
import { proposeAction } from '../../src/duplicates/acting/propose';
import { DuplicateReview } from '../../src/duplicates/review/review';
import { viewOf } from '../../src/duplicates/review/view-of';
import type { Edit } from '../../src/duplicates/review/views';
import { stampOf } from '../../src/files/stamp';
import { MEMORY } from '../batch/support/sandbox';
import { collection } from './support';

const FILES = { a1: 'aaaa', a2: 'aaaa', 'safe/a3': 'aaaa', b1: 'bbb', b2: 'bbb', b3: 'bbb', c1: 'c', c2: 'c' };

/** The panel's tasks, as in a worker that has just started. */
async function panelOn(box: ReturnType<typeof collection>, filter = '', places = { paths: [box.root] }) {
  vi.resetModules();
  const tasks = await import('../../src/worker/tasks/duplicates');
  const setting = { folder: `${box.base}/workspace`, places, preferences: { protected: [box.at('safe')] }, filter };
  const context = { signal: new AbortController().signal, moveInEditor: async () => undefined };
  return {
    search: (paths = [box.root], more = {}) =>
      tasks.search({ ...setting, search: { by: 'content', paths }, options: {} }, { ...context, ...more }),
    view: async (key?: string) =>
      (await tasks.view({ ...setting, viewpoint: { from: 0, to: 10, row: 0, column: 0, key } }))!,
    edit: (edit: Edit) => tasks.edit({ ...setting, edit }),
    listed: async () => (await tasks.list(setting)).map(box.short),
    propose: () => tasks.propose({ ...setting, action: { kind: 'trash' } }, context),
    trash: async () => applyBatch((await tasks.propose({ ...setting, action: { kind: 'trash' } }, context))!.request),
    export: async (name: string) => applyBatch((await tasks.exportResult({ ...setting, path: box.at(name) }))!),
    refresh: () => tasks.refresh({}, context),
  };
}

test('no sequence of choices marks a protected file or a whole group, and all of them can be taken back', async () => {
  const box = collection(FILES, MEMORY);
  const panel = await panelOn(box);
  await panel.search();
  const start = await panel.view();
  const edit = fc.oneof(
    fc.record({ kind: fc.constantFrom('select-all', 'clear-all', 'undo') }),
    fc.record({
      kind: fc.constantFrom(
        'select',
        'clear',
        'toggle',
        'toggle',
        'toggle',
        'keep-only',
        'dismiss-file',
        'dismiss-group',
      ),
      key: fc.constantFrom(...Object.keys(FILES).map(box.at)),
      column: fc.nat(3),
    }),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { maxLength: 15, size: 'max' }), async (edits) => {
      for (const each of edits) {
        await panel.edit(each);
        for (const { key, marked, files } of (await panel.view()).rows) {
          expect(marked).toBeLessThan(files);
          expect((await panel.view(key)).current!.files.filter((file) => file.isProtected && file.isMarked)).toEqual(
            [],
          );
        }
      }
      while ((await panel.view()).canUndo) await panel.edit({ kind: 'undo' });
      expect(await panel.view()).toEqual(start);
    }),
    { seed: 3, numRuns: 60 },
  );
});

test('the result and the choices outlast the process, and follow a batch and its undo', async () => {
  const box = collection(FILES);
  const first = await panelOn(box);
  await first.search();
  await first.edit({ kind: 'select-all' });
  await first.edit({ kind: 'keep-only', key: box.at('b1'), column: 2 });
  await first.edit({ kind: 'dismiss-group', key: box.at('c1') });

  const panel = await panelOn(box);
  expect(await panel.listed()).toEqual(['a1', 'a2', 'b1', 'b2']);
  await panel.trash();
  await panel.refresh();
  expect(await panel.view()).toMatchObject({ totals: { groups: 0 }, isOutOfReach: false });
  await undoBatch();
  fs.renameSync(box.root, `${box.root}-unplugged`);
  await panel.refresh();
  expect(await panel.view()).toMatchObject({ totals: { groups: 0 }, isOutOfReach: true });
  fs.renameSync(`${box.root}-unplugged`, box.root);
  await panel.refresh();
  expect((await panel.view()).totals).toEqual({
    groups: 2,
    rows: 2,
    folders: 0,
    saving: 14,
    marked: 4,
    markedBytes: 14,
  });

  // Without the file that was to stay, the others' marks no longer hold.
  fs.rmSync(box.at('b3'));
  await panel.refresh();
  expect(await panel.listed()).toEqual(['a1', 'a2']);
});

test.each([
  ['another folder', (box) => ({ paths: [box.at('safe')] })],
  ['one more folder', (box) => ({ paths: [box.root, box.base] })],
  ['a reference folder', (box) => ({ paths: [box.root], references: [box.at('safe')] })],
])('under %s the result is neither shown nor acted on, but it is kept', async (_, placesIn) => {
  const box = collection(FILES);
  const first = await panelOn(box);
  await first.search();
  await first.edit({ kind: 'select-all' });

  const other = await panelOn(box, '', placesIn(box));
  await other.edit({ kind: 'clear-all' });
  expect([await other.view(), await other.propose(), await other.listed()]).toEqual([undefined, undefined, []]);
  expect((await (await panelOn(box)).view()).totals.marked).toBe(5);
});

test('a filter limits what is selected, acted on and exported', async () => {
  const box = collection(FILES);
  const panel = await panelOn(box, 'B3');
  await panel.search();
  await panel.edit({ kind: 'select-all' });
  await panel.export('out.json');
  expect(JSON.parse(box.files()['out.json']).groups).toMatchObject([
    { keep: box.at('b1'), remove: [box.at('b2'), box.at('b3')] },
  ]);
  await expect(panel.export('a1')).rejects.toThrow('.csv or .json');
  expect((await panel.trash()).effects.map(({ from }) => box.short(from))).toEqual(['b2', 'b3']);
});

test('a search that fails leaves the earlier result, and one that is cancelled what it has found', async () => {
  const box = collection({ ...FILES, ...Object.fromEntries(Array.from({ length: 9 }, (_, at) => [`d${at}`, 'dd'])) });
  const panel = await panelOn(box);
  await panel.search();
  await expect(panel.search([box.at('nowhere')])).rejects.toThrow('no such file');
  expect(await panel.view()).toMatchObject({ state: 'done', found: 4 });

  fs.rmSync(box.state, { recursive: true });
  const controller = new AbortController();
  const onProgress = ({ activity, total }) => activity === 'Comparing' && total === 9 && controller.abort();
  await expect(panel.search(undefined, { signal: controller.signal, onProgress })).rejects.toThrow(/abort/);
  expect(await (await panelOn(box)).view()).toMatchObject({ state: 'cancelled', found: 3 });
});

test('the progress of comparing counts megabytes, so that the time left fits files of any size', async () => {
  const large = 'x'.repeat(2 ** 21);
  const panel = await panelOn(collection({ a: large, b: large, c: 'small', d: 'small' }));
  const reports: unknown[] = [];
  await panel.search(undefined, { onProgress: (progress) => reports.push(progress) });
  for (const done of [0, 5]) expect(reports).toContainEqual({ activity: 'Comparing (MB)', done, total: 5 });
});

test("a damaged result gives way to a new search, but not a newer Tagline's", async () => {
  const box = collection(FILES);
  const path = `${box.base}/workspace/result.json`;
  fs.mkdirSync(`${box.base}/workspace`);
  fs.writeFileSync(path, '{"version":3}');
  await expect((await panelOn(box)).search()).rejects.toThrow('newer Tagline');
  expect(fs.readFileSync(path, 'utf8')).toBe('{"version":3}');
  fs.writeFileSync(path, '{"vers');
  const panel = await panelOn(box);
  await panel.search();
  expect((await panel.view()).found).toBe(3);
});

function reviewOf(box: ReturnType<typeof collection>, ...groups: string[][]) {
  const member = (name: string) => ({ path: box.at(name), ...stampOf(fs.statSync(box.at(name))), similarity: 1 });
  const search = { by: 'image', paths: [box.root] } as const;
  const found = groups.map((names) => names.map(member));
  return new DuplicateReview({ search, state: 'done', searched: 0, problems: [], groups: found });
}

test('the size to spare follows the rules, the protected folders and the marks', () => {
  const box = collection({ a: '1', b: '22', 'safe/c': '4444', d: '55555', e: '55555' }, MEMORY);
  const review = reviewOf(box, ['a', 'b', 'safe/c'], ['d', 'e']);
  const savings = () => {
    const { rows, totals } = viewOf(review, { from: 0, to: 9, row: 0, column: 0 });
    return [...rows.map(({ saving }) => saving), totals.saving];
  };
  review.configure({ keep: ['smaller'] }, '');
  expect(savings()).toEqual([6, 5, 11]);
  review.edit({ kind: 'keep-only', key: box.at('a'), column: 2 });
  expect(savings()).toEqual([3, 5, 8]);
  review.edit({ kind: 'clear-all' });
  review.configure({ protected: [box.at('safe'), box.at('b')] }, '');
  expect(savings()).toEqual([5, 1, 6]);
});

test('a duplicate that is in the folder to move to stays there', async () => {
  const box = collection({ a: '1', b: '1', 'Spare/c': '1' }, MEMORY);
  const review = reviewOf(box, ['a', 'b', 'Spare/c']);
  review.edit({ kind: 'keep-only', key: box.at('a'), column: 0 });
  const { request, problems } = await proposeAction(review.choices(), { kind: 'move', folder: box.at('Spare') });
  expect(request.changes).toMatchObject([{ path: box.at('b'), to: box.at('Spare/b') }]);
  expect(problems).toMatchObject([{ code: 'in-place', path: box.at('Spare/c') }]);
});
