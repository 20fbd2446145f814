import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyBatch } from '../../src/batch/apply';
import { fits, hunksOfSplices, measure, reverse, spansOf, storedHunks } from '../../src/batch/delta';
import { ContentStore } from '../../src/batch/store/content-store';
import { redoBatch, undoBatch } from '../../src/batch/undo';
import { bufferSource } from '../../src/files/byte-source';
import { commonFolder, joinPath, nameOf, parentOf, relativePath } from '../../src/files/paths';
import { splicedSource } from '../../src/files/splice';
import { killedAt } from './support/intercept';
import { MEMORY, sandbox, temporaryFolder } from './support/sandbox';
import { recoverAll } from './support/scenario';

const SEED = Number(process.env.TEST_SEED ?? 1);
const TIMES = Number(process.env.TEST_TIMES ?? 1);

// Few names, so that paths meet.
const path = fc.array(fc.constantFrom('a', 'b', 'c'), { minLength: 1, maxLength: 3 }).map((names) => names.join('/'));
const tree = fc
  .uniqueArray(path, { minLength: 1, maxLength: 8 })
  .map((paths) => paths.filter((file) => !paths.some((other) => other.startsWith(`${file}/`))));
const extra = fc.constantFrom(
  {},
  {},
  {},
  {},
  { copy: true },
  { replace: true },
  { remove: true },
  { times: { modified: 1e12 } },
);
const batch = fc.record({
  files: tree,
  picks: fc.array(fc.tuple(fc.nat(), path, extra), { minLength: 1, maxLength: 7 }),
  removeEmptyFolders: fc.boolean(),
  skipErrors: fc.boolean(),
});

function setUp({ files, picks, removeEmptyFolders }) {
  const box = sandbox(files, MEMORY);
  const entries = [
    ...new Set<string>(files.flatMap((file) => [file, parentOf(file), parentOf(parentOf(file))])),
  ].filter(Boolean);
  const changes = new Map(
    picks.map(([at, to, more]) => [entries[at % entries.length], more.remove ? more : { to, ...more }]),
  );
  return { box, request: box.request([...changes], { removeEmptyFolders }) };
}

/** The contract of a change, put as simply as it can be. */
function finalPath(file, changes) {
  if (parentOf(file) === file) return file;
  const change = changes.find(({ path, copy }) => path === file && !copy);
  if (!change) return joinPath(finalPath(parentOf(file), changes), nameOf(file));
  if (change.remove) return '/trash';
  const shared = commonFolder(parentOf(file), parentOf(change.to));
  return joinPath(finalPath(shared, changes), relativePath(shared, change.to));
}

test('any batch on any small tree ends as planned or as it was, and undo restores it', async () => {
  const statuses = { done: 0, refused: 0, nothing: 0 };
  const property = fc.asyncProperty(batch, async (sample) => {
    const { box, request } = setUp(sample);
    const old = box.exactly();
    const outcome = await applyBatch(request, { skipErrors: sample.skipErrors });
    expect(Object.keys(statuses)).toContain(outcome.status);
    statuses[outcome.status]++;
    if (outcome.status === 'done') {
      const files = box.files();
      expect(new Set(Object.values(files).filter(Boolean))).toEqual(new Set(sample.files));
      expect(Object.keys(files).join()).not.toMatch(/\.tagline-(?!trash)/);
      const taken = request.changes.filter(({ path }) => !outcome.problems.some((problem) => problem.path === path));
      const replaced = outcome.effects.filter(({ action }) => action === 'trash').map(({ from }) => from);
      for (const file of sample.files) {
        const end = finalPath(box.at(file), taken);
        if (!end.startsWith('/trash') && !replaced.includes(box.at(file)))
          expect(files[relativePath(box.root, end)]).toBe(file);
      }
      const fresh = box.exactly();
      expect(await undoBatch()).toMatchObject({ status: 'done', problems: [] });
      expect(box.exactly()).toEqual(old);
      expect(await redoBatch()).toMatchObject({ status: 'done', problems: [] });
      expect(box.exactly()).toEqual(fresh);
      await undoBatch();
    }
    expect(box.exactly()).toEqual(old);
    fs.rmSync(box.base, { recursive: true });
  });
  await fc.assert(property, { seed: SEED, numRuns: 600 * TIMES });
  expect(Math.min(statuses.done, statuses.refused)).toBeGreaterThan(100);
});

test('any files can take any paths that do not clash', async () => {
  const property = fc.asyncProperty(tree, tree, async (files, targets) => {
    const count = Math.min(files.length, targets.length);
    const pairs = files.slice(0, count).map((file, at) => [file, targets[at]]);
    const box = sandbox(files.slice(0, count), MEMORY);
    expect((await applyBatch(box.request(pairs, { removeEmptyFolders: true }))).problems).toEqual([]);
    expect(box.files()).toEqual(Object.fromEntries(pairs.map(([file, to]) => [to, file])));
    fs.rmSync(box.base, { recursive: true });
  });
  await fc.assert(property, { seed: SEED, numRuns: 300 * TIMES });
});

test('any batch that is killed anywhere is recovered either way', async () => {
  let recovered = 0;
  const property = fc.asyncProperty(
    batch,
    fc.integer({ min: 25, max: 70 }),
    fc.boolean(),
    async (sample, at, finish) => {
      const reference = setUp(sample);
      await applyBatch(reference.request, { skipErrors: true });
      const { box, request } = setUp(sample);
      const old = box.exactly();
      await killedAt(at, () => applyBatch(request, { skipErrors: true }));
      for (const { problems } of await recoverAll(finish ? 'finish' : 'roll-back')) {
        recovered++;
        expect([problems, box.exactly()]).toEqual([[], finish ? reference.box.exactly() : old]);
      }
      for (const { base } of [box, reference.box]) fs.rmSync(base, { recursive: true });
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: 400 * TIMES });
  expect(recovered).toBeGreaterThan(50);
});

test('a delta leads both ways, and no content fits both', () => {
  const folder = temporaryFolder(MEMORY);
  const bits = fc.uint8Array({ max: 1, maxLength: 4 });
  const apply = (bytes, hunks) => {
    const splices = [...hunks].map(({ start, before, after }) => ({ start, end: start + before.length, bytes: after }));
    return splicedSource(bufferSource(bytes), splices).read(0, 99);
  };
  const property = fc.property(fc.array(fc.tuple(bits, bits, bits), { minLength: 1, maxLength: 4 }), (parts) => {
    const old = Buffer.concat(parts.flatMap(([kept, removed]) => [kept, removed]));
    const fresh = Buffer.concat(parts.flatMap(([kept, , added]) => [kept, added]));
    let end = 0;
    const splices = parts.map(([kept, removed, bytes]) => ({
      start: (end += kept.length),
      end: (end += removed.length),
      bytes,
    }));
    const source = bufferSource(old);
    const store = new ContentStore(() => `${folder}/content`);
    const delta = store.add((keep) => measure(source, hunksOfSplices(source, splices), keep));
    store.seal();
    expect(delta === undefined).toBe(old.equals(fresh));
    for (const [way, from, to] of delta
      ? [
          [delta, old, fresh],
          [reverse(delta), fresh, old],
        ]
      : []) {
      expect(apply(from, storedHunks(store.read(), way))).toEqual(to);
      expect([from, to].map((bytes) => fits(bufferSource(bytes), store.read(), way))).toEqual([true, false]);
      if (way.patchSize !== undefined)
        expect(apply(from, spansOf(bufferSource(from), storedHunks(store.read(), way)))).toEqual(to);
    }
    store.close();
  });
  fc.assert(property, { seed: SEED, numRuns: 3000 * TIMES });
});
