import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { undoBatch } from '../../src/batch/undo';
import { Workshop } from '../language/workshop';
import { refusal, tagline } from '../support/in-process';
import { parsed } from './parsed';

const HOSTILE = '<script>alert("a&b")</script>';
const FILES = [
  { path: '01.mp3', tags: { title: HOSTILE, artist: ['Ida', 'Åke'], track: '1', comment: 'one\ntwo' } },
  { path: '=2.flac', tags: { title: '=HYPERLINK("x")', artist: '海', track: '02' } },
];
const COLUMNS = ['--columns', 'title,artist,track'];

describe('formats', () => {
  test('csv holds values as they are stored, and no formula', async () => {
    const { bytes } = await tagline([
      'export',
      new Workshop(FILES).root,
      '--as',
      'csv',
      '--columns',
      'title,Artist,%track%,comment',
    ]);
    expect(parsed('csv', bytes)).toEqual([
      ['path', 'title', 'artist', 'track', 'comment'],
      ['01.mp3', HOSTILE, 'Ida; Åke', '1', 'one\ntwo'],
      ["'=2.flac", `'=HYPERLINK("x")`, '海', '02', ''],
    ]);
  });

  test('json gives a text, a list or null', async () => {
    const { stdout } = await tagline([
      'export',
      new Workshop(FILES).root,
      '--json',
      '--columns',
      'artist,genre,%track:3% [<Ext>]',
    ]);
    expect(JSON.parse(stdout)).toEqual([
      { path: '01.mp3', artist: ['Ida', 'Åke'], genre: null, '%track:3% [<Ext>]': '001 mp3' },
      { path: '=2.flac', artist: '海', genre: null, '%track:3% [<Ext>]': '002 flac' },
    ]);
  });

  test.each(['utf-8', 'utf-16le', 'cp1252', 'latin1'])('xml in %s reads back the same', async (encoding) => {
    const { root } = new Workshop(FILES);
    const { bytes } = await tagline([
      'export',
      root,
      '--as',
      'xml',
      '--columns',
      'title,artist',
      '--no-path',
      '--encoding',
      encoding,
    ]);
    expect(parsed('xml', bytes)).toEqual([
      [
        ['title', HOSTILE],
        ['artist', 'Ida'],
        ['artist', 'Åke'],
      ],
      [
        ['title', '=HYPERLINK("x")'],
        ['artist', '海'],
      ],
    ]);
  });

  test('html shows markup as text', async () => {
    const { bytes } = await tagline([
      'export',
      new Workshop(FILES).root,
      '--as',
      'html',
      '--columns',
      "title,'<'img>%track%",
    ]);
    const { tags, cells } = parsed('html', bytes) as Record<string, string[]>;
    expect(tags!.join(' ')).toBe('html head meta title style body h1 table thead tr th tbody td');
    expect(cells).toEqual(['01.mp3', HOSTILE, '<img>01', '=2.flac', '=HYPERLINK("x")', '<img>02']);
  });

  test('text lines up, with one line a file', async () => {
    const { stdout } = await tagline([
      'export',
      new Workshop(FILES).root,
      '--as',
      'text',
      '--columns',
      'artist,comment,path',
      '--sort',
      '%title%',
    ]);
    expect(stdout.split('\n')).toEqual([
      'Artist    Comment  Path',
      '--------  -------  -------',
      'Ida; Åke  one two  01.mp3',
      '海                 =2.flac',
      '',
    ]);
  });

  test.runIf(process.platform === 'linux')(
    'control characters and bytes that are not UTF-8 spoil no document',
    async () => {
      const { root } = new Workshop(['a\x01\udcff.txt']);
      const exported = async (format: string) =>
        (await tagline(['export', root, '--as', format, '--columns', 'path'])).bytes;
      expect(parsed('xml', await exported('xml'))).toEqual([[['path', 'a\\x01\\xff.txt']]]);
      expect(parsed('csv', await exported('csv'))).toEqual([['path'], ['a\x01\\xff.txt']]);
    },
  );

  test('the mark, the delimiter, the line ends and whole paths are as asked', async () => {
    const { root } = new Workshop(FILES.slice(0, 1));
    const flags = ['--bom', '--crlf', '--absolute', '--delimiter', 'tab'];
    const { stdout } = await tagline(['export', root, '--as', 'csv', '--columns', 'track', ...flags]);
    expect(stdout).toBe(`\ufeffpath\ttrack\r\n${root}/01.mp3\t1\r\n`);
  });
});

describe('the output file', () => {
  test('is replaced through the history, and is no row of its own', async () => {
    const { root } = new Workshop([...FILES, { path: 'list.csv', text: 'my notes' }]);
    expect((await tagline(['export', root, '--output', `${root}/list.csv`, '--columns', 'track'])).status).toBe(0);
    expect(fs.readFileSync(`${root}/list.csv`, 'utf8')).toBe("path,track\n01.mp3,1\n'=2.flac,02\n");
    await undoBatch();
    expect(fs.readFileSync(`${root}/list.csv`, 'utf8')).toBe('my notes');
  });

  test('is not written in a dry run, and gets the folders it needs', async () => {
    const { root, home } = new Workshop(FILES);
    const output = `${home}/new/deep/list.json`;
    await tagline(['export', root, '--output', output, '--dry-run']);
    expect(fs.existsSync(`${home}/new`)).toBe(false);
    await tagline(['export', root, '--output', output]);
    expect(JSON.parse(fs.readFileSync(output, 'utf8'))).toHaveLength(2);
  });

  test('never takes the place of a track', async () => {
    const { root } = new Workshop(FILES);
    const before = fs.readFileSync(`${root}/01.mp3`);
    expect(await refusal(['export', root, '--as', 'csv', '--output', `${root}/01.mp3`])).toContain('not a text file');
    expect(fs.readFileSync(`${root}/01.mp3`)).toEqual(before);
  });

  test('is refused, naming the file, where a letter would be lost', async () => {
    const { root, home } = new Workshop(FILES);
    const message = await refusal(['export', root, '--output', `${home}/a.csv`, '--encoding', 'windows-1252']);
    expect(message).toContain(`${root}/=2.flac: error: `);
    expect(message).toContain('has no "海"');
    expect(fs.existsSync(`${home}/a.csv`)).toBe(false);
  });

  const appended = ['csv', 'json', 'xml', 'html', 'm3u', 'pls', 'xspf'].flatMap((format) => [
    [format, []] as const,
    [format, ['--encoding', 'utf-16le', '--crlf']] as const,
  ]);
  test.each(appended)('%s %j that is added to is as if exported at once', async (format, flags) => {
    const { root } = new Workshop(FILES);
    const [first, second] = FILES.map(({ path }) => `${root}/${path}`) as [string, string];
    await tagline(['export', first, second, '--output', `${root}/whole.${format}`, ...flags]);
    await tagline(['export', first, '--output', `${root}/parts.${format}`, '--append', ...flags]);
    await tagline(['export', second, '--output', `${root}/parts.${format}`, '--append']);
    expect(fs.readFileSync(`${root}/parts.${format}`)).toEqual(fs.readFileSync(`${root}/whole.${format}`));
  });

  test('keeps its delimiter when it is added to, and refuses other columns', async () => {
    const { root, home } = new Workshop(FILES.slice(0, 1), { 'a.csv': '"path";"track"\r\nold.mp3;9' });
    expect(await refusal(['export', root, '--output', `${home}/a.csv`, '--append', ...COLUMNS])).toContain(
      'same columns',
    );
    await tagline(['export', root, '--output', `${home}/a.csv`, '--append', '--columns', 'track']);
    expect(fs.readFileSync(`${home}/a.csv`, 'utf8')).toBe('"path";"track"\r\nold.mp3;9\r\n01.mp3;1\r\n');
  });
});

test.each([
  [[], '--as'],
  [['--as', 'pdf'], '--as'],
  [['--as', 'csv', '--append'], '--output'],
  [['--as', 'csv', '--delimiter', 'ab'], 'cannot separate cells'],
  [['--as', 'csv', '--encoding', 'morse'], 'not a known encoding'],
  [['--as', 'csv', '--columns', 'titel'], 'no column "titel"'],
  [['--as', 'csv', '--columns', '%titel%'], 'Did you mean %title%?'],
  [['--as', 'csv', '--sort', '%titel%'], 'Did you mean %title%?'],
  [['--as', 'csv', '--bom', '--encoding', 'latin1'], 'byte-order mark'],
  [['--as', 'm3u8', '--encoding', 'latin1'], 'always UTF-8'],
  [['--as', 'pls', ...COLUMNS], 'no columns'],
])('%j is wrong usage', async (given, words) => {
  expect(await refusal(['export', new Workshop(['a.txt']).root, ...given], 2)).toContain(words);
});
