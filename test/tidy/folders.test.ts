import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { applyBatch } from '../../src/batch/apply';
import { proposeEmptyFolders } from '../../src/tidy/folders/empty-folders';
import { folderNames } from '../../src/tidy/folders/folder-names';
import { sandbox } from '../batch/support/sandbox';
import { tagline } from '../support/in-process';

const linesOf = (command: string, cwd = '.'): string[] =>
  execFileSync('bash', ['-c', command], { cwd, encoding: 'utf8', env: { ...process.env, LC_ALL: 'C' } })
    .trimEnd()
    .split('\n');
const namesOf = (template: string, range: string): string[] => {
  const [from, to, step] = range.split(' ') as [string, string, string?];
  return folderNames({ template, range: { from, to, step } });
};

test.for([
  ['Week ##', '8 11', 'seq -f "Week %02g" 8 11'],
  ['#', '098 101', 'seq -w 98 101'],
  ['C# <Inc Nr>', '10 1 3', 'seq -f "C# %02g" 10 -3 1'],
  ['%_counter:3%/raw', '1 2', 'seq -f "%03g/raw" 1 2'],
  ['#', 'x z', 'printf "%s\\n" {x..z}'],
  ['<Inc Alpha>', 'Y AB', 'printf "%s\\n" Y Z AA AB'],
  ['<Inc Roman>', '3 5', 'printf "%s\\n" III IV V'],
  ['<Year>', '2019 2021', 'seq 2019 2021'],
  ['<Date:yyyy/mm mmmm>', '2024-11 2025-02', 'for n in 0 1 2 3; do date -d "2024-11-01 $n months" "+%Y/%m %B"; done'],
  [
    '<Date> <Date:ddd>',
    '2024-02-22 2024-04-04 2w',
    'for n in 0 2 4 6; do date -d "2024-02-22 $n weeks" "+%F %a"; done',
  ],
  ['#', '2024-01-31 2024-04-29 1m', 'printf "%s\\n" 2024-01-31 2024-02-29 2024-03-31'],
  ['<Year>-<Month>', '2024-01-30 2024-02-02', 'printf "%s\\n" 2024-01 2024-02'],
])('"%s" over %s', ([template, range, judge]) => expect(namesOf(template!, range!)).toEqual(linesOf(judge!)));

test.for([
  ['Week', '1 3', 'no place for the range'],
  ['#', '1 c', 'is not a range'],
  ['#', '1 999999999', 'the limit is 10,000'],
  ['#', '2023-02-28 2023-02-30', 'There is no date 2023-02-30'],
  ['#', '1 3 0', 'is not a step'],
  ['../#', '1 3', 'leads out of the folder'],
  ['%artist%', '1 3', 'is about a file'],
  ['<Inc Nrr>', '1 3', '<Inc Nr>'],
])('"%s" over %s is refused', ([template, range, message]) =>
  expect(() => namesOf(template!, range!)).toThrow(message),
);

test('folders are made beside those that exist, and undo takes only the new ones', async () => {
  const { root, at, files } = sandbox({ 'CD2/a.txt': 'a', CD9: 'a file' });
  const before = files();
  await tagline(['mkdirs', root, 'CD#', 'CD#/Scans', '--from', '1', '--to', '2', '--dry-run']);
  expect(files()).toEqual(before);
  expect((await tagline(['mkdirs', root, 'CD#', 'CD#/Scans', '--from', '1', '--to', '2'])).status).toBe(0);
  expect(linesOf('find * -type d | sort', root)).toEqual(['CD1', 'CD1/Scans', 'CD2', 'CD2/Scans']);
  expect((await tagline(['undo'])).status).toBe(0);
  expect(files()).toEqual(before);
  expect(await tagline(['mkdirs', root, 'CD#', '--from', '8', '--to', '9'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('CD9: error'),
  });
  expect(fs.existsSync(at('CD8'))).toBe(false);
});

test('the folders go that find would delete, but not hidden ones, and undo makes them again', async () => {
  const tree = {
    'a/b/c/': '',
    'a/d/': '',
    'e/f/': '',
    'e/g.txt': 'g',
    'h/link': '-> ../nowhere',
    'i/.DS_Store': 'x',
    'j/.git/refs/': '',
  };
  const [judged, { root, files }] = [sandbox(tree), sandbox(tree)];
  const before = files();
  linesOf('find . -mindepth 1 -type d -empty -not -path "*/.git*" -delete', judged.root);
  expect((await tagline(['rmdirs', root])).status).toBe(0);
  expect(files()).toEqual(judged.files());
  expect((await tagline(['rmdirs', root, '--leftovers'])).status).toBe(0);
  expect(Object.keys(files()).filter((name) => name.includes('i/'))).toEqual(['.tagline-trash/TIME/i/.DS_Store']);
  await tagline(['undo']);
  await tagline(['undo']);
  expect(files()).toEqual(before);
});

test('a folder that gets a file after the review stays', async () => {
  const { root, at, files } = sandbox({ 'a/b/': '' });
  const { request } = await proposeEmptyFolders({ folders: [root] });
  fs.writeFileSync(at('a/b/new.txt'), 'new');
  await applyBatch(request, { skipErrors: true });
  expect(files()).toEqual({ 'a/b/new.txt': 'new' });
});
