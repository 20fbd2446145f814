import fs from 'node:fs';
import { expect, test } from 'vitest';
import { Workshop } from '../language/workshop';
import { tagline } from '../support/in-process';

function fromTable(files: string[], rows: string, ...options: string[]) {
  const { root, home } = new Workshop(files, { 'examples.csv': `old,new\n${rows}\n` });
  return tagline(['learn', root, '--csv', `${home}/examples.csv`, ...options]);
}

const FILES = ['a_b.txt', 'c_d_e.txt', '(7).txt'];

test('it prints only the preset, and says apart what it leaves alone', async () => {
  const { status, stdout, stderr } = await fromTable(FILES, 'a_b.txt,a b.txt');
  expect([status, stdout]).toEqual([0, 'replace "_" " "\n']);
  expect(stderr).toContain('leaves 1 file alone, as no example fits: "(7).txt"');
  expect(stderr).toContain('--all');
});

test('--all adds the other readings as comments', async () => {
  const { stdout } = await fromTable(FILES, 'a_b.txt,a b.txt', '--all');
  expect(stdout).toContain('# Reading 2 gives "c_d_e.txt" "c d_e.txt", not "c d e.txt":\n# replace "_" " " nth=1\n');
  expect(stdout.split('\n').filter((line) => /^[^#]/.test(line))).toEqual(['replace "_" " "']);
});

test('--json gives each reading with the files on which they differ', async () => {
  const { readings, differing, problems } = JSON.parse((await fromTable(FILES, 'a_b.txt,a b.txt', '--json')).stdout);
  expect([differing, problems]).toEqual([['c_d_e.txt'], []]);
  expect(readings[0]).toEqual({
    rules: 'replace "_" " "\n',
    description: 'Replace "_" with " "',
    changed: 2,
    unfit: ['(7).txt'],
    differences: [{ from: 'c_d_e.txt', to: 'c d e.txt' }],
  });
});

test('a row with equal names leaves its file alone', async () => {
  const { stdout } = await fromTable(['a.jpg', 'b.jpg', 'c.txt'], 'a.jpg,x a.jpg\nc.txt,c.txt');
  expect(stdout).toBe('when ext = "jpg" {\n  prefix "x "\n}\n');
});

test('the preset includes what the examples need', async () => {
  expect((await fromTable(['A/x_1.txt', 'B/y_2.txt'], 'A/x_1.txt,A/x 1.txt')).stdout).toBe(
    'include files subfolders\nreplace "_" " "\n',
  );
  expect((await fromTable(['a_b/', 'c_d/', 'e_f.txt'], 'a_b,a b')).stdout).toBe('include folders\nreplace "_" " "\n');
});

test('a table among the files is neither counted nor renamed', async () => {
  const { root } = new Workshop(['m.txt', 'n.txt', { path: 'a.csv', text: 'old,new\nm.txt,01.txt\n' }]);
  expect((await tagline(['learn', root, '--csv', `${root}/a.csv`])).stdout).toBe('skip "a.csv"\nname "<Inc Nr:01>"\n');
});

test.each([
  ['oak.txt,zebu.txt\nelm.txt,quilt.txt', '"oak.txt" becomes "zebu.txt", "elm.txt" becomes "quilt.txt"'],
  ['oak.txt,a.txt\noak.txt,b.txt', 'oak.txt'],
  ['ash.txt,a.txt', 'ash.txt'],
])('bad examples end with status 1 and no preset: %j', async (rows, words) => {
  const { status, stdout, stderr } = await fromTable(['oak.txt', 'elm.txt', 'fir.txt'], rows);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toContain(words);
});

test('the edited cells of a listing are examples', async () => {
  const { root, home } = new Workshop(['Ebb_1.mp3', 'Fog_2.mp3'].map((path) => ({ path, tags: { title: 'Unknown' } })));
  const { stdout } = await tagline(['list', root, '--columns', 'title']);
  fs.writeFileSync(`${home}/listing.txt`, stdout.replace('Ebb_1', 'Ebb-1').replace('Unknown', 'Ebb'));
  const learned = await tagline(['learn', root, '--listing', `${home}/listing.txt`, '--columns', 'title']);
  expect(learned.stdout).toBe('set %title% "<Word:1>"\nreplace "_" "-"\n');
});
