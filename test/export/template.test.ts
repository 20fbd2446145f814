import fs from 'node:fs';
import { expect, test } from 'vitest';
import { Workshop } from '../language/workshop';
import { tagline } from '../support/in-process';
import { parsed } from './parsed';

const FILES = [
  { path: '1.flac', tags: { artist: 'Ida', album: 'Tide', title: '<b>Ebb</b>', track: '1' } },
  { path: '2.flac', tags: { artist: 'Ola', album: 'Moss', title: '=1;"2"' } },
  { path: '3.flac', tags: { artist: 'Ida', album: 'Tide', title: 'Flow', track: '2' } },
];

function exported(name: string, template: string | Uint8Array, files = FILES) {
  const { root, home } = new Workshop(files, { [name]: template });
  return tagline(['export', root, '--template', `${home}/${name}`]);
}

test('header, nested groups, files and footer, with totals', async () => {
  const template = `@version 1
@header
%_total_files% tracks
@group %artist%
== %artist%
@group %album%
%album% (%_total_length%)
@file
  [%track%. ]%title%%genre% in %_path%
@end-group
@end-group
-- %_total_files%
@footer
@@footer %_total_length%
`;
  expect((await exported('a.txt', template)).stdout).toBe(`3 tracks
== Ida
Tide (0:02)
  01. <b>Ebb</b> in 1.flac
  02. Flow in 3.flac
-- 2
== Ola
Moss (0:01)
  =1;"2" in 2.flac
-- 1
@footer 0:03
`);
});

test('in a page, tags are typed as they are and values stay text', async () => {
  const template =
    '<title>%foldername%</title><style>\n@media print { td { width: 100%; } }</style>\n@file\n<td title="%title%">%title%</td>';
  expect(parsed('html', (await exported('a.html', template)).bytes)).toEqual({
    tags: ['title', 'style', 'td'],
    cells: ['<b>Ebb</b>', '=1;"2"', 'Flow'],
  });
});

test('a link leads from the page to the file, and other types of file can be left out', async () => {
  const { root, home } = new Workshop(['100% #1.mp3', 'cover.jpg'], {
    'a.html': '@type audio\n@file\n<a href="%_url%">%_path%</a>',
  });
  await tagline(['export', root, '--template', `${home}/a.html`, '--output', `${home}/index.html`]);
  expect(fs.readFileSync(`${home}/index.html`, 'utf8')).toBe('<a href="Files/100%25%20%231.mp3">100% #1.mp3</a>\n');
  expect((await tagline(['export', root, '--as', 'text', '--columns', 'path', '--type', 'image'])).stdout).toBe(
    'cover.jpg\n',
  );
});

test('in a table, each cell is guarded and quoted whole', async () => {
  const { bytes } = await exported('a.csv', '%title% by %artist%,"%album%, ""live""",%genre%,""');
  expect(parsed('csv', bytes)).toEqual([
    ['<b>Ebb</b> by Ida', 'Tide, "live"', '', ''],
    [`'=1;"2" by Ola`, 'Moss, "live"', '', ''],
    ['Flow by Ida', 'Tide, "live"', '', ''],
  ]);
});

test('no files still give the header and the footer', async () => {
  expect((await exported('a.txt', 'Of %album%:\n@file\n%title%\n@footer\n%_total_files%', [])).stdout).toBe(
    'Of :\n0\n',
  );
});

test('a template reads the same however it was saved', async () => {
  const saved = Buffer.from('\ufeff@header\r\nÅ\r\n@file\r\n%track%\r\n', 'utf16le');
  expect((await exported('a.txt', saved)).stdout).toBe('Å\n01\n\n02\n');
});

test.each([
  ['@file\nfine\n%titel%', 3, 'Did you mean %title%?'],
  ['@version 2\n@file\na', 1, 'Update'],
  ['@file\na\n@group\nb', 3, '@group %album%'],
  ['@type mp3', 1, 'audio, image'],
  ['@end-group', 1, 'No @group'],
  ['@file\na\n@file', 3, 'second @file'],
  ['@file %title%', 1, 'below it'],
  ['\n', 1, 'is empty'],
])('%j is refused with its line', async (template, line, words) => {
  const { status, stderr } = await exported('a.txt', template);
  expect([status, stderr]).toEqual([1, expect.stringContaining(`/a.txt:${line}: error: `)]);
  expect(stderr).toContain(words);
});
