import fs from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { applyBatch } from '../../src/batch/apply';
import { listBatches } from '../../src/batch/history';
import { interruptedBatches } from '../../src/batch/recover';
import { CHANGING, intercepted, killedAt, READING, systemError } from './support/intercept';
import { thenPowerCut } from './support/power-cut';
import { before, recoverAll, RUNS, SCENARIOS, statesAround, volumeOf, withCard } from './support/scenario';

const WAYS = ['roll-back', 'finish'];
const NEXT = { apply: 'undo', undo: 'redo', redo: 'undo' };

/** Recovers, checks the state, and checks that the history agrees with it by going on from there. */
async function expectRecovery(box, run, way, { old, fresh }, where) {
  const outcomes = await recoverAll(way);
  const wanted = way === 'finish' ? 'done' : 'rolled-back';
  for (const { status, problems } of outcomes)
    expect({ status, problems }, where).toEqual({ status: wanted, problems: [] });
  const finished = outcomes.length > 0 ? way === 'finish' : isDeepStrictEqual(box.exactly(), fresh);
  expect(box.exactly(), where).toEqual(finished ? fresh : old);
  const { status, problems } = await RUNS[finished ? NEXT[run] : run](box);
  expect({ status, problems }, where).toEqual({ status: 'done', problems: [] });
  expect(box.exactly(), where).toEqual(finished ? old : fresh);
  box.dispose();
  return outcomes.length;
}

function cutPower(box, seed, work) {
  const numbers = fc.sample(fc.noBias(fc.nat(1000)), { seed, numRuns: 64 });
  // Half of the cuts drop everything that was not flushed.
  const keep = (count) => (seed % 2 ? 0 : (numbers.pop() ?? 0) % (count + 1));
  return thenPowerCut({ stash: fs.mkdtempSync(`${box.base}/stash`), volumeOf, keep }, work);
}

describe.each(Object.entries(SCENARIOS))('%s', (_name, scenario) => {
  test.each(['apply', 'undo'])('a kill at every moment of %s is recovered either way', (run) =>
    withCard(async () => {
      const states = await statesAround(run, scenario);
      let recovered = 0;
      for (let at = 0, killed = true; killed; at++) {
        for (const way of WAYS) {
          const box = await before(run, scenario);
          killed = await killedAt(at, () => RUNS[run](box));
          recovered += await expectRecovery(box, run, way, states, `killed at ${at}, ${way}`);
        }
      }
      expect(recovered).toBeGreaterThan(40);
    }),
  );

  test.each(['apply', 'undo', 'redo'])('a power cut at every moment of %s is recovered', (run) =>
    withCard(async () => {
      const states = await statesAround(run, scenario);
      let recovered = 0;
      for (let at = 0, killed = true; killed; at++) {
        for (const seed of [2 * at, 2 * at + 1]) {
          const box = await before(run, scenario);
          killed = await cutPower(box, seed, () => killedAt(at, () => RUNS[run](box)));
          if (!killed) expect(box.exactly(), 'a batch that was reported done').toEqual(states.fresh);
          recovered += await expectRecovery(box, run, WAYS[(at + seed) % 2], states, `cut at ${at}, seed ${seed}`);
        }
      }
      expect(recovered).toBeGreaterThan(40);
    }),
  );

  test.each(WAYS)('a kill or power cut at every moment of recovery by %s is recovered', (first) =>
    withCard(async () => {
      const states = await statesAround('apply', scenario);
      const interrupt = async (at) => {
        const box = await before('apply', scenario);
        await killedAt(at, () => RUNS.apply(box));
        return box;
      };
      const moments: number[] = [];
      for (let at = 0; moments.length === 0 || moments.at(-1) === at - 1; at++) {
        await interrupt(at);
        if (interruptedBatches().length > 0) moments.push(at);
      }
      // The ones that leave the most to do, and one from the middle.
      for (const moment of [first === 'finish' ? moments[0] : moments.at(-1), moments[moments.length >> 1]]) {
        for (let at = 0, killed = true; killed; at++) {
          const box = await interrupt(moment);
          const recovery = () => killedAt(at, () => recoverAll(first));
          killed = await (at % 3 ? cutPower(box, at, recovery) : recovery());
          await expectRecovery(box, 'apply', WAYS[(at >> 1) % 2], states, `killed at ${moment}, then at ${at}`);
        }
      }
    }),
  );

  test.each(['apply', 'undo'])('a failure of each file operation of %s leaves all or nothing', (run) =>
    withCard(async () => {
      const { old, fresh } = await statesAround(run, scenario);
      const codes = ['ENOSPC', 'EACCES', 'EIO', 'EBUSY'];
      const statuses = new Set();
      for (let at = 0, reached = true; reached; at++) {
        const box = await before(run, scenario);
        let count = 0;
        const fail = (_name, _args, proceed) => {
          if (count++ === at) throw systemError(codes[at % codes.length]);
          return proceed();
        };
        const outcome = await intercepted([...CHANGING, ...READING], fail, () => RUNS[run](box));
        reached = count > at;
        const where = `failure at ${at}: ${JSON.stringify(outcome.problems)}`;
        statuses.add(outcome.status);
        expect(['done', 'refused', 'rolled-back'], where).toContain(outcome.status);
        if (outcome.status !== 'done') {
          expect(
            outcome.problems.some(({ severity }) => severity === 'error'),
            where,
          ).toBe(true);
          expect(box.exactly(), where).toEqual(old);
          expect(
            listBatches().map(({ state }) => state),
            where,
          ).toEqual(run === 'undo' ? ['applied'] : []);
          await RUNS[run](box);
        }
        // A playlist that cannot be read is passed over with a warning.
        if (!outcome.problems.some(({ code }) => code === 'playlist')) expect(box.exactly(), where).toEqual(fresh);
        box.dispose();
      }
      expect([...statuses].sort()).toEqual(['done', 'refused', 'rolled-back']);
    }),
  );
});

describe('an interrupted batch', () => {
  const scenario = { files: ['a', 'b', 'other/c'], changes: { a: 'x', b: 'y' } };
  async function interrupted() {
    for (let at = 0; ; at++) {
      const box = await before('apply', scenario);
      await killedAt(at, () => RUNS.apply(box));
      if (box.files().x) return box;
    }
  }

  test('keeps new batches and undo off its files, and off no others', async () => {
    const box = await interrupted();
    expect(listBatches()).toMatchObject([{ state: 'interrupted' }]);
    expect(await applyBatch(box.request({ b: 'z' }))).toMatchObject({
      status: 'refused',
      problems: [{ code: 'interrupted' }],
    });
    expect(await RUNS.undo(box)).toMatchObject({ status: 'refused', problems: [{ code: 'interrupted' }] });
    fs.mkdirSync(`${box.base}/elsewhere`);
    const elsewhere = {
      root: `${box.base}/elsewhere`,
      changes: [{ path: `${box.base}/elsewhere/n`, create: Buffer.of(1) }],
    };
    expect((await applyBatch(elsewhere)).status).toBe('done');
  });

  test('never overwrites a file that has appeared, and can be recovered once that is gone', async () => {
    const box = await interrupted();
    fs.writeFileSync(box.at('a'), 'foreign');
    expect(await recoverAll('roll-back')).toMatchObject([{ status: 'interrupted', problems: [{ code: 'clash' }] }]);
    expect(box.files()).toEqual({ a: 'foreign', x: 'a', b: 'b', 'other/c': 'other/c' });
    fs.renameSync(box.at('a'), box.at('moved away'));
    expect(await recoverAll('roll-back')).toMatchObject([{ status: 'rolled-back' }]);
    expect(box.files()).toEqual({ a: 'a', b: 'b', 'moved away': 'foreign', 'other/c': 'other/c' });
  });

  test('whose journal is cut short is refused, and no file is touched', async () => {
    const box = await interrupted();
    const journal = `${box.state}/running/1.jsonl`;
    fs.truncateSync(journal, fs.statSync(journal).size - 12);
    const files = box.files();
    expect(await recoverAll('finish')).toMatchObject([
      { status: 'refused', problems: [{ code: 'unreadable-state', path: journal }] },
    ]);
    expect(box.files()).toEqual(files);
  });
});
