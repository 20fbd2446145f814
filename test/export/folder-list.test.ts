import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { sandbox } from '../batch/support/sandbox';
import { refusal, tagline } from '../support/in-process';
import { parsed } from './parsed';

function folder() {
  const box = sandbox({
    'a/big.bin': Buffer.alloc(3 * 2 ** 20),
    'a/b/bill.txt': 'An INVOICE for prints',
    'a/b/.hidden': 'xyz',
    'c/medium.pdf': Buffer.alloc(900 * 1024),
    'd/': '',
    '=top.txt': 'hello',
  });
  fs.utimesSync(box.at('c/medium.pdf'), new Date(), new Date());
  fs.chmodSync(box.at('=top.txt'), 0o444);
  const find = (...given: string[]): string[] =>
    execFileSync('find', given, { cwd: box.root, encoding: 'utf8' }).split('\n').filter(Boolean).sort();
  return { ...box, find };
}

test.for([
  [['--only', '*.TXT', '--skip', 'bill*'], '-iname *.txt -not -name bill*'],
  [['--where', 'size > 100KB', '--where', 'size < 1MB'], '-size +100k -size -1025k'],
  [['--where', 'modified > 30d'], '-mtime -30'],
  [['--where', 'read-only or hidden', '--hidden'], '( -not -perm -200 -o -name .* )'],
  [['--where', 'content contains "invoice"'], '-exec grep -qi invoice {} ;'],
] as const)('%j takes what find takes', async ([criteria, judge]) => {
  const { root, find } = folder();
  const { stdout } = await tagline(['export', root, '--subfolders', '--as', 'text', '--columns', 'path', ...criteria]);
  const expected = find('.', '-type', 'f', ...judge.split(' '), '-printf', '%P\n');
  expect(expected).not.toEqual([]);
  expect(stdout.trimEnd().split('\n').sort()).toEqual(expected);
});

test('folders have the sizes of all below them, and the total counts nothing twice', async () => {
  const { root, find } = folder();
  const below = (path: string): string[] => {
    const sizes = find(path, '-type', 'f', '-printf', '%s\n');
    return [String(sizes.reduce((sum, size) => sum + Number(size), 0)), String(sizes.length)];
  };
  const list = ['--subfolders', '--as', 'csv', '--totals', '--columns', '<Full Bytes>,<Full Count>'];
  const rows = parsed('csv', (await tagline(['export', root, '--with-folders', ...list])).bytes) as string[][];
  for (const name of ['a', 'a/b', 'c', 'd']) expect(rows).toContainEqual([`${name}/`, ...below(name)]);
  expect(rows.at(-1)).toEqual(['Total: 4 files and 4 folders', ...below('.')]);
});

test('sizes sort by their amount, and line up on the right above their total', async () => {
  const { root } = folder();
  const list = [root, '--folders', '--totals', '--columns', '<Full Size>', '--sort', '<Full Size>', '--descending'];
  expect((await tagline(['export', ...list, '--as', 'text'])).stdout.split('\n')).toEqual([
    'Path              Full Size',
    '----------------  ---------',
    'a/                     3 MB',
    'c/                   900 KB',
    'd/                      0 B',
    '----------------  ---------',
    'Total: 3 folders     3.9 MB',
    '',
  ]);
  expect((await tagline(['export', ...list, '--as', 'html'])).stdout).toContain(
    '<tfoot><tr><th>Total: 3 folders</th><th>3.9 MB</th>',
  );
  expect(await refusal(['export', ...list, '--as', 'json'], 2)).toContain('--totals goes with');
  expect(await refusal(['export', root, '--as', 'csv', '--where', 'sise > 1'], 2)).toMatch(/In "sise > 1":.*size/);
});
