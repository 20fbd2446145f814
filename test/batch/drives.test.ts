/** Drives that are unplugged during a batch, or are absent or elsewhere afterwards. */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { describe, expect, test } from 'vitest';
import { applyBatch } from '../../src/batch/apply';
import { listBatches } from '../../src/batch/history';
import { clearStagingAreas } from '../../src/batch/make/staging-area';
import { interruptedBatches, recoverBatch } from '../../src/batch/recover';
import { planUndo, redoBatch, undoBatch } from '../../src/batch/undo';
import { commandLine } from '../support/command-line';
import { realVolume } from '../support/volumes';
import { CHANGING, changesDisk, intercepted, killedAt, realFs, systemError } from './support/intercept';
import { fill, MEMORY, sandbox, snapshot, temporaryFolder } from './support/sandbox';
import { mp3, recoverAll } from './support/scenario';

const { tagline } = commandLine();
const codes = ({ problems }) => problems.map(({ code }) => code);
const title = (text) => ({ tags: { fields: { title: [text] } } });

/** For machines that cannot mount: a folder that counts as another device, and is exchanged for an empty one. */
function pretendedVolume() {
  const base = temporaryFolder(MEMORY);
  const path = `${base}/card`;
  fs.mkdirSync(path);
  let isPlugged = true;
  const isOn = (given) => isPlugged && (given === path || String(given).startsWith(`${path}/`));
  const handle = (name, args, proceed) => {
    if (name === 'renameSync' && isOn(args[0]) !== isOn(args[1])) throw systemError('EXDEV');
    const result = proceed();
    if (name === 'statSync' && result && isOn(args[0])) result.dev++;
    return result;
  };
  return {
    path,
    during: (work) => intercepted(['renameSync', 'statSync'], handle, work),
    unplug() {
      realFs.renameSync(path, `${base}/away`);
      realFs.mkdirSync(path);
      isPlugged = false;
    },
    plug() {
      realFs.renameSync(`${base}/away`, path);
      isPlugged = true;
    },
  };
}

/** Every kind of step on the card, at its very top too, and moves both ways. */
function mixedBatch(card) {
  for (const name of fs.readdirSync(card.path)) fs.rmSync(`${card.path}/${name}`, { recursive: true });
  fill(card.path, { 'a/case': '1', 'a/x': '22', 'a/y': '333', 'old/off': 'off', 'grows.mp3': mp3('Old'), junk: 'j' });
  const box = sandbox({ copied: 'c', 'album/1': '1' }, MEMORY);
  const on = (name) => `${card.path}/${name}`;
  const changes = {
    [on('a/case')]: on('a/CASE'),
    [on('a/x')]: { to: on('a/y'), content: Buffer.from('99') },
    [on('a/y')]: on('a/x'),
    [on('old/off')]: 'off',
    [on('grows.mp3')]: title('A title far longer than the padding is'),
    [on('junk')]: { remove: true },
    copied: { to: on('copied'), copy: true },
    album: on('new/album'),
  };
  const request = box.request(changes, { roots: [box.root, card.path] });
  return { ...box, request, state: () => ({ disk: box.exactly(), card: snapshot(card.path, true) }) };
}

/** Answers with the outcome, or with nothing if the work makes fewer changes. */
async function unpluggedAt(at, card, work) {
  let count = 0;
  const handle = (name, args, proceed) => {
    if (changesDisk(name, args) && count++ === at) card.unplug();
    return proceed();
  };
  const outcome = await intercepted(CHANGING, handle, work);
  return count > at ? outcome : undefined;
}

async function unplugAtEveryStep(card, run, mayMove) {
  const home = card.path;
  const RUNS = { apply: (box) => applyBatch(box.request), undo: () => undoBatch(), redo: () => redoBatch() };
  const prepared = async () => {
    const box = mixedBatch(card);
    if (run === 'undo') await RUNS.apply(box);
    return box;
  };
  const reference = await prepared();
  const old = reference.state();
  expect(await RUNS[run](reference)).toMatchObject({ status: 'done', problems: [] });
  const fresh = reference.state();

  let interrupted = 0;
  for (let at = 0; ; at++) {
    const box = await prepared();
    const outcome = await unpluggedAt(at, card, () => RUNS[run](box));
    if (!outcome) break;
    const where = `unplugged at ${at}: ${outcome.status} ${JSON.stringify(outcome.problems)}`;
    const way = at % 2 ? 'finish' : 'roll-back';
    if (outcome.status === 'interrupted') {
      interrupted++;
      expect(codes(outcome), where).toEqual(['drive-absent']);
      const waiting = box.exactly();
      expect(await recoverAll(way), where).toMatchObject([
        { status: 'interrupted', problems: [{ code: 'drive-absent' }] },
      ]);
      expect(box.exactly(), where).toEqual(waiting);
    } else expect(['done', 'refused'], where).toContain(outcome.status);
    expect(fs.readdirSync(card.path), `the bare mount point, ${where}`).toEqual([]);

    const isElsewhere = mayMove && at % 4 > 1;
    card.plug(isElsewhere ? `${home} 2` : home);
    for (const { status, problems } of await recoverAll(way))
      expect({ status, problems }, where).toEqual({ status: way === 'finish' ? 'done' : 'rolled-back', problems: [] });
    const isDone = outcome.status === 'done' || (outcome.status === 'interrupted' && way === 'finish');
    expect(box.state(), where).toEqual(isDone ? fresh : old);
    // The history agrees, wherever the card is.
    if (isDone === (run === 'apply')) {
      expect(await undoBatch(), where).toMatchObject({ status: 'done', problems: [] });
      expect(isDeepStrictEqual(box.state(), run === 'apply' ? old : fresh), where).toBe(true);
    }
    if (isElsewhere) {
      card.unplug();
      card.plug(home);
    }
    fs.rmSync(box.base, { recursive: true });
  }
  expect(interrupted).toBeGreaterThan(40);
}

describe('a drive that is unplugged at every step, and comes back', () => {
  test.for(['apply', 'undo'])('a pretended one, in %s', (run) => {
    const card = pretendedVolume();
    return card.during(() => unplugAtEveryStep(card, run, false));
  });

  test.for([
    ['exfat', 'apply'],
    ['ntfs', 'undo'],
  ])('real %s, in %s, also under another path', { timeout: 300_000 }, ([format, run], context) =>
    unplugAtEveryStep(realVolume(context, format), run, true),
  );
});

test('a drive that is unplugged at every step of a recovery is recovered later', () => {
  const card = pretendedVolume();
  return card.during(async () => {
    const old = mixedBatch(card).state();
    let last = 0;
    // The latest kill that leaves a journal has the most to take back.
    for (let at = 0; ; at += 3) {
      const box = mixedBatch(card);
      if (!(await killedAt(at, () => applyBatch(box.request)))) break;
      if (interruptedBatches().length > 0) last = at;
    }
    let at = 0;
    for (; ; at++) {
      const box = mixedBatch(card);
      await killedAt(last, () => applyBatch(box.request));
      const [outcome] = (await unpluggedAt(at, card, () => recoverAll('roll-back'))) ?? [];
      if (!outcome) break;
      if (outcome.status !== 'rolled-back') expect(codes(outcome), `at ${at}`).toEqual(['drive-absent']);
      expect(fs.readdirSync(card.path), `at ${at}`).toEqual([]);
      card.plug();
      for (const later of await recoverAll('roll-back')) expect(later.problems, `at ${at}`).toEqual([]);
      expect(box.state(), `at ${at}`).toEqual(old);
    }
    expect(at).toBeGreaterThan(30);
  });
});

/** The command, with the card unmounted before its change number `at`. */
function unmounting(card, at, args) {
  const env = {
    ...process.env,
    NODE_OPTIONS: `--require "${import.meta.dirname}/support/signal-at.cjs"`,
    SIGNAL_RUNS: `umount -l "${card.path}"`,
    SIGNAL_AT: String(at),
    SIGNAL_IN: card.path,
  };
  const run = tagline(args, { env });
  card.unplug();
  return run;
}

test('the command says which drive to plug in, and keeps other batches off it under its new path', (context) => {
  const card = realVolume(context, 'exfat');
  const home = card.path;
  sandbox([]);
  fill(home, ['a/x.txt', 'a/y.txt', 'a/z.txt']);
  const run = unmounting(card, 3, ['apply', `${home}/a`, '-e', 'case upper']);
  const waits = `The drive at ${home} is not there. Plug it in, then recover batch 1.`;
  expect([run.status, run.stderr]).toEqual([1, expect.stringContaining(waits)]);
  expect(run.stderr).not.toContain('rolled back');
  expect(tagline(['recover', '--roll-back'])).toMatchObject({ status: 1, stderr: expect.stringContaining(waits) });
  expect(tagline(['undo'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`Plug in the drive at ${home}`),
  });
  expect(JSON.parse(tagline(['history', '--json']).stdout)).toMatchObject([
    { state: 'interrupted', absentDrives: [`the drive at ${home}`] },
  ]);

  card.plug(`${home} 1`);
  expect(tagline(['apply', `${card.path}/a`, '-e', 'prefix "p"']).stderr).toContain('Batch 1 was interrupted here');
  expect(tagline(['recover', '--finish'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`${card.path}/a`),
  });
  expect(fs.readdirSync(`${card.path}/a`).sort()).toEqual(['X.txt', 'Y.txt', 'Z.txt']);
  expect([tagline(['undo']).status, fs.readdirSync(home)]).toEqual([0, []]);
  expect(fs.readdirSync(`${card.path}/a`).sort()).toEqual(['x.txt', 'y.txt', 'z.txt']);
});

test('another card in its place is not taken for it, even with the same serial number and names', async (context) => {
  const card = realVolume(context, 'exfat');
  const twin = realVolume(context, 'exfat');
  const stranger = realVolume(context, 'exfat');
  const home = card.path;
  for (const each of [card, twin]) each.unplug();
  for (const each of [card, twin]) each.waitUntilFree();
  fs.copyFileSync(card.image, twin.image);
  card.plug();
  twin.plug();
  fill(card.path, { 'DCIM/1.jpg': 'one', 'DCIM/2.jpg': 'two' });
  fill(stranger.path, { 'DCIM/1.jpg': 'one', 'DCIM/2.jpg': 'two' });
  fill(twin.path, { 'DCIM/1.jpg': 'another one', 'DCIM/2.jpg': 'another two' });
  sandbox([]);
  expect(unmounting(card, 3, ['apply', `${home}/DCIM`, '-e', 'case upper in=ext']).status).toBe(1);
  for (const other of [twin, stranger]) {
    const files = snapshot(other.path);
    other.unplug();
    other.plug(home);
    expect(await recoverAll('finish')).toMatchObject([{ status: 'interrupted', problems: [{ code: 'drive-absent' }] }]);
    expect(snapshot(home)).toEqual(files);
    other.unplug();
  }
  card.plug();
  expect(await recoverAll('finish')).toMatchObject([{ status: 'done', problems: [] }]);
  expect(snapshot(home)).toEqual({ 'DCIM/1.JPG': 'one', 'DCIM/2.JPG': 'two' });
});

test('undo and redo wait for the drive, and find it behind a link that leads nowhere by then', async (context) => {
  const card = realVolume(context, 'ntfs');
  const home = card.path;
  fill(home, ['a']);
  const box = sandbox({ card: `-> ${home}`, b: 'b' });
  await applyBatch(box.request({ 'card/a': 'a', b: 'card/deep/b' }));
  card.unplug();
  expect([codes(await planUndo()), await undoBatch()]).toMatchObject([['drive-absent'], { status: 'refused' }]);
  card.plug(`${home}-2`);
  expect(await undoBatch()).toMatchObject({ status: 'done', problems: [] });
  expect([snapshot(card.path), box.files().b]).toEqual([{ a: 'a' }, 'b']);
  card.unplug();
  expect(codes(await redoBatch())).toEqual(['drive-absent']);
  expect(fs.readdirSync(home)).toEqual([]);
});

test('copies from a card are undone without it, into the trash', async (context) => {
  const card = realVolume(context, 'exfat');
  fill(card.path, ['a.jpg']);
  const box = sandbox([]);
  await applyBatch(box.request({ [`${card.path}/a.jpg`]: { to: 'a.jpg', copy: true } }));
  card.unplug();
  expect(await undoBatch()).toMatchObject({ status: 'done', problems: [{ code: 'changed' }] });
  expect(box.files()).toEqual({ '.tagline-trash/TIME/a.jpg': 'a.jpg' });
});

test('a folder without any file of the batch is not taken for its drive', async (context) => {
  const card = realVolume(context, 'exfat');
  fill(card.path, ['a', 'b']);
  const box = sandbox(['other']);
  const handle = (_name, [from], proceed) => {
    if (from === `${card.path}/b`) card.unplug();
    return proceed();
  };
  const changes = ['a', 'b'].map((name) => ({ path: `${card.path}/${name}`, to: `${card.path}/new/${name}` }));
  const request = { root: card.path, title: 'Move', changes };
  expect((await intercepted(['renameSync'], handle, () => applyBatch(request))).status).toBe('interrupted');
  for (const way of ['roll-back', 'finish'] as const) {
    const outcome = await recoverBatch(1, way, { drive: box.root });
    expect(outcome).toMatchObject({ status: 'refused', problems: [{ code: 'drive-absent', path: box.root }] });
  }
  expect(fs.readdirSync(box.root)).toEqual(['other']);
  card.plug();
  expect((await recoverBatch(1, 'roll-back')).status).toBe('rolled-back');
  expect(snapshot(card.path)).toEqual({ a: 'a', b: 'b' });
});

describe('a move to a drive that does not come back', () => {
  async function interruptedMove(context) {
    const card = realVolume(context, 'exfat');
    const box = sandbox(['a', 'b']);
    const rescued = temporaryFolder();
    const handle = (_name, [, to], proceed) => {
      if (to === `${card.path}/b`) {
        execFileSync('cp', ['-a', `${card.path}/.`, rescued]);
        card.unplug();
      }
      return proceed();
    };
    const request = box.request({ a: `${card.path}/a`, b: `${card.path}/b` });
    expect((await intercepted(['renameSync'], handle, () => applyBatch(request))).status).toBe('interrupted');
    return { card, box, rescued };
  }

  test('is rolled back without it, when the user says so', async (context) => {
    const { box } = await interruptedMove(context);
    expect(tagline(['recover', '--roll-back', '--without-drive']).status).toBe(2);
    expect(tagline(['recover', '1', '--roll-back', '--without-drive'])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('Nothing was put back on the drive'),
    });
    expect([box.files(), listBatches()]).toEqual([{ a: 'a', b: 'b' }, []]);
  });

  test('is finished in the folder that the user names, but not in a bare mount point', async (context) => {
    const { card, box, rescued } = await interruptedMove(context);
    expect(await recoverBatch(1, 'finish', { drive: card.path })).toMatchObject({ status: 'refused' });
    expect(tagline(['recover', '--finish', '--drive', rescued])).toMatchObject({ status: 0, stderr: '' });
    expect([box.files(), snapshot(rescued)]).toEqual([{}, { a: 'a', b: 'b' }]);
    expect(tagline(['undo'])).toMatchObject({ status: 1, stderr: expect.stringContaining('--drive') });
    expect(tagline(['undo', '--drive', rescued])).toMatchObject({ status: 0, stderr: '' });
    expect([box.files(), snapshot(rescued)]).toEqual([{ a: 'a', b: 'b' }, {}]);
  });
});

test('files that are being made when the drive goes are left neither there nor in its mount point', async (context) => {
  const card = realVolume(context, 'exfat');
  const home = card.path;
  const box = sandbox([]);
  const write = async (jobs) => {
    for (const job of jobs) {
      fs.writeFileSync(job.output, 'made');
      card.unplug();
    }
  };
  const make = { make: { maker: 'text', recipe: '' } };
  const request = box.request({ [`${home}/a`]: make, [`${home}/b`]: make });
  const outcome = await applyBatch(request, { makers: { text: async () => write } });
  expect([outcome.status, codes(outcome), fs.readdirSync(home)]).toEqual(['refused', ['drive-absent'], []]);
  card.plug(`${home}-2`);
  expect(fs.readdirSync(card.path)).toHaveLength(1);
  await clearStagingAreas();
  expect([fs.readdirSync(card.path), fs.readdirSync(`${box.state}/making`)]).toEqual([[], []]);
});

test('a batch into the mount point of a drive that the history knows says that the drive is not there', async (context) => {
  const card = realVolume(context, 'exfat');
  const box = sandbox(['a', 'b']);
  await applyBatch(box.request({ a: `${card.path}/Photos/a` }));
  card.unplug();
  const outcome = await applyBatch(box.request({ b: `${card.path}/Photos/b` }));
  expect([outcome.status, box.problems(outcome), fs.readdirSync(card.path)]).toEqual([
    'refused',
    ['drive-absent b'],
    [],
  ]);
});

test('a share that vanishes while its mount stays is waited for too', async () => {
  const box = sandbox(['a', 'b']);
  const handle = (_name, [, to], proceed) => {
    if (to === box.at('a')) realFs.renameSync(box.root, `${box.base}/away`);
    return proceed();
  };
  const outcome = await intercepted(['renameSync'], handle, () => applyBatch(box.request({ a: 'b', b: 'a' })));
  expect([outcome.status, codes(outcome)]).toEqual(['interrupted', ['drive-absent']]);
  expect(await recoverAll('roll-back')).toMatchObject([{ status: 'interrupted', problems: [{ path: box.root }] }]);
  fs.renameSync(`${box.base}/away`, box.root);
  expect([await recoverAll('roll-back'), box.files()]).toMatchObject([[{ problems: [] }], { a: 'a', b: 'b' }]);
});

test('a journal of the first version, which names no drives, waits while its folder is missing', async () => {
  const box = sandbox([]);
  const root = box.at('card/a');
  const counts = { moved: 1, copied: 0, trashed: 0, created: 0, deleted: 0, tagged: 0, updated: 0 };
  const next = {
    id: 1,
    title: 'Rules',
    root,
    scope: [root],
    time: 1,
    counts,
    runs: 1,
    appliedAt: 1,
    undone: [],
    bytes: 9,
  };
  const lines = [
    JSON.stringify({ version: 1, phase: 1 }).padEnd(40),
    JSON.stringify({ direction: 'apply', next }),
    JSON.stringify({ phase: 0, steps: [['x', '.tagline-abc-0']] }),
    JSON.stringify({ phase: 1, steps: [['.tagline-abc-0', 'X']] }),
    '"end"\n',
  ];
  fill(box.state, {
    'running/1.jsonl': lines.join('\n'),
    'history/1/entries.jsonl': '{"version":1}\n{"entries":[["x","X"]]}\n"end"\n',
  });
  expect(await recoverAll('roll-back')).toMatchObject([
    { status: 'interrupted', problems: [{ code: 'drive-absent' }] },
  ]);
  fill(root, { '.tagline-abc-0': 'x' });
  expect(await recoverAll('finish')).toMatchObject([{ status: 'done', problems: [] }]);
  expect([box.files(), (await undoBatch()).status, box.files()]).toEqual([
    { 'card/a/X': 'x' },
    'done',
    { 'card/a/x': 'x' },
  ]);
});
