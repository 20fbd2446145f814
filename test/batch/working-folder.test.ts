import fs from 'node:fs';
import { afterEach, describe, expect, test } from 'vitest';
import { applyBatch } from '../../src/batch/apply';
import { undoBatch } from '../../src/batch/undo';
import { systemPath } from '../../src/files/system-path';
import { intercepted, realFs, systemError } from './support/intercept';
import { fill, MEMORY, sandbox, snapshot, temporaryFolder } from './support/sandbox';

const START = process.cwd();
afterEach(() => process.chdir(START));

const OWN = { ownsProcess: true };
const NAMES = Array.from({ length: 600 }, (_, at) => `f${at}`);
const each = (pair) => Object.fromEntries(NAMES.map(pair));
const PREFIXING = each((name) => [name, `x${name}`]);
const PREFIXED = each((name) => [`x${name}`, name]);

/** Calls `before(source)` ahead of each rename of one of `NAMES`, and gives the sources as the system got them. */
async function watching(work, before = (_source: string): unknown => undefined) {
  const sources: string[] = [];
  const handle = (_name, [source], proceed) => {
    if (/(^|\/)x?f\d+$/.test(String(source))) {
      sources.push(String(source));
      before(String(source));
    }
    return proceed();
  };
  return { outcome: await intercepted(['renameSync'], handle, work), sources };
}

function outlastBreath() {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60);
}

test('a large batch leaves the working folder alone in a process that it shares', async () => {
  const box = sandbox(NAMES, MEMORY);
  const { sources } = await watching(() => applyBatch(box.request(PREFIXING)));
  expect(sources).toEqual(NAMES.map(box.at));
});

describe.skipIf(process.platform === 'win32')('a large batch in its own process', () => {
  test('renames from within its root, and is back outside whenever other code runs', async () => {
    const box = sandbox(NAMES, MEMORY);
    const seen = new Set();
    const onProgress = ({ activity }) => activity === 'Renaming' && seen.add(process.cwd());
    const { sources } = await watching(
      () => applyBatch(box.request(PREFIXING), { ...OWN, onProgress }),
      (source) => source === 'f100' && outlastBreath(),
    );
    expect([sources, box.files(), [...seen], process.cwd()]).toEqual([NAMES, PREFIXED, [START], START]);
    const undone = await watching(() => undoBatch(undefined, OWN));
    expect(undone.sources.toSorted()).toEqual(Object.keys(PREFIXED).toSorted());
    expect(box.files()).toEqual(each((name) => [name, name]));
  });

  test('does not overwrite a file that appears meanwhile', async () => {
    const box = sandbox(NAMES, MEMORY);
    const old = box.files();
    const { outcome } = await watching(
      () => applyBatch(box.request(PREFIXING), OWN),
      (source) => source === 'f299' && realFs.writeFileSync(box.at('xf300'), 'new'),
    );
    expect([outcome.status, box.problems(outcome)]).toEqual(['rolled-back', ['clash f300']]);
    expect([box.files(), process.cwd()]).toEqual([{ ...old, xf300: 'new' }, START]);
  });

  test('skips just the files that fail', async () => {
    const box = sandbox(NAMES, MEMORY);
    const { outcome } = await watching(
      () => applyBatch(box.request(PREFIXING), { ...OWN, skipErrors: true }),
      (source) => {
        if (/^f(0|300|599)$/.test(source)) throw systemError('EIO');
      },
    );
    expect(box.problems(outcome)).toEqual(['failed f0', 'failed f300', 'failed f599']);
    expect(box.files()).toEqual(each((name) => [/^f(0|300|599)$/.test(name) ? name : `x${name}`, name]));
  });

  test('tries a busy file again by its whole path', async () => {
    const box = sandbox(NAMES, MEMORY);
    let refusals = 2;
    const { sources } = await watching(
      () => applyBatch(box.request(PREFIXING), OWN),
      (source) => {
        if (source.endsWith('f300') && refusals-- > 0) throw systemError('EBUSY');
      },
    );
    expect(sources.slice(300, 304)).toEqual(['f300', box.at('f300'), box.at('f300'), 'f301']);
    expect(box.files()).toEqual(PREFIXED);
  });

  test('is cancelled halfway', async () => {
    const box = sandbox(NAMES, MEMORY);
    const old = box.exactly();
    const abort = new AbortController();
    const { outcome, sources } = await watching(
      () => applyBatch(box.request(PREFIXING), { ...OWN, signal: abort.signal }),
      (source) => source === 'f300' && (abort.abort(), outlastBreath()),
    );
    expect([outcome.status, sources.length, box.exactly()]).toEqual(['cancelled', 2 * 301, old]);
  });

  test('keeps apart from another one with the same names', async () => {
    const boxes = [sandbox(NAMES, MEMORY), sandbox(NAMES, MEMORY)];
    const requests = [boxes[0].request(PREFIXING), boxes[1].request(each((name) => [name, `y${name}`]))];
    await watching(
      () => Promise.all(requests.map((request) => applyBatch(request, OWN))),
      (source) => source.endsWith('00') && outlastBreath(),
    );
    expect(boxes.map((box) => box.files())).toEqual([PREFIXED, each((name) => [`y${name}`, name])]);
  });

  test('moves some files out of its root, and the working folder itself', async () => {
    const box = sandbox([...NAMES, 'here/file'], MEMORY);
    process.chdir(box.at('here'));
    const outside = temporaryFolder(MEMORY);
    const request = box.request({ here: 'there', ...PREFIXING, f300: `${outside}/f300` });
    expect((await applyBatch(request, OWN)).problems).toEqual([]);
    const { xf300, ...inside } = PREFIXED;
    expect([box.files(), snapshot(outside)]).toEqual([{ ...inside, 'there/file': 'here/file' }, { f300: xf300 }]);
  });

  test('works from a folder that is gone', async () => {
    const box = sandbox(NAMES, MEMORY);
    const gone = temporaryFolder();
    process.chdir(gone);
    fs.rmdirSync(gone);
    expect((await applyBatch(box.request(PREFIXING), OWN)).problems).toEqual([]);
    expect(box.files()).toEqual(PREFIXED);
  });

  test.runIf(process.platform === 'linux')('does not take a root that is not UTF-8 for its look-alike', async () => {
    const box = sandbox([], MEMORY);
    const [root, twin] = [box.at('caf\udce9'), box.at('caf\ufffd')];
    for (const folder of [root, twin]) fill(folder, NAMES);
    const changes = NAMES.map((name) => ({ path: `${root}/${name}`, to: `${root}/x${name}` }));
    expect((await applyBatch({ root, changes }, OWN)).problems).toEqual([]);
    expect([snapshot(root), fs.readdirSync(systemPath(twin)).toSorted()]).toEqual([PREFIXED, NAMES.toSorted()]);
  });

  test('gives a very long path whole', async () => {
    const box = sandbox(NAMES, MEMORY);
    const deep = `${'d'.repeat(200)}/${'e'.repeat(200)}`;
    const { sources } = await watching(() => applyBatch(box.request({ ...PREFIXING, f300: deep }), OWN));
    expect(sources.filter((source) => source.startsWith('/'))).toEqual([box.at('f300')]);
  });
});
