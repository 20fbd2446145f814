import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { relativePath } from '../../src/files/paths';
import { builtInPresetFolder, presetName, presetsIn } from '../../src/language/preset-library';
import { findWrongExtensions } from '../../src/tidy/extensions';
import { sandbox } from '../batch/support/sandbox';
import { invoice } from '../metadata/media/built-documents';
import { tagline } from '../support/in-process';

/** Each file by where it must end up; `true` if it stays. */
test.for<[string, Record<string, string | true>]>([
  ['folders-by-extension', { 'a.JPG': 'jpg/a.JPG', 'b.jpg': 'jpg/b.jpg', 'c.tar.gz': 'tar.gz/c.tar.gz', README: true }],
  ['folders-by-year', { 'a.txt': '2017/a (2).txt', '2017/a.txt': true }],
  [
    'folders-by-letter',
    {
      'école.txt': 'E/école.txt',
      '_Eel.txt': 'E/_Eel.txt',
      '7.txt': '0-9/7.txt',
      '+++.txt': '#/+++.txt',
      'йод.txt': 'Й/йод.txt',
    },
  ],
  [
    'folders-by-beginning',
    {
      'Oslo harbour 1.jpg': 'Oslo harbour/Oslo harbour 1.jpg',
      'oslo_harbour_2 edit.jpg': 'Oslo harbour/oslo_harbour_2 edit.jpg',
      'Oslo fjord.jpg': true,
      'IMG0001.jpg': 'IMG/IMG0001.jpg',
      'IMG0002.jpg': 'IMG/IMG0002.jpg',
      'Bergen rain.jpg': 'BERGEN/Bergen rain.jpg',
      'BERGEN/a.jpg': true,
      'The sea.txt': true,
      'The wall.txt': true,
      'alone.cr3': true,
      'alone.jpg': true,
    },
  ],
  [
    'folders-by-conditions',
    {
      'Screenshot invoice.pdf': 'Screenshots/Screenshot invoice.pdf',
      'My Invoice.pdf': 'Invoices/2017/My Invoice.pdf',
      'a.MSI': 'Installers/a.MSI',
      'b.txt': 'Old/2017/b.txt',
      'c.zip.part': true,
    },
  ],
  ['flatten-keeping-names', { 'a/b/x.txt': 'x (2).txt', 'x.txt': true, 'c/y.txt': 'y.txt' }],
])('%s puts each file in its place, and undo puts it back', async ([preset, places]) => {
  const { root, files } = sandbox(Object.keys(places));
  const before = files();
  expect(await tagline(['apply', root, '--rules', preset])).toMatchObject({ status: 0, stderr: '' });
  expect(files()).toEqual(
    Object.fromEntries(Object.entries(places).map(([from, to]) => [to === true ? from : to, before[from]])),
  );
  await tagline(['undo']);
  expect(files()).toEqual(before);
});

test.for(
  presetsIn(builtInPresetFolder())
    .map(presetName)
    .filter((name) => /^(folders-by|flatten)-/.test(name)),
)('%s leaves a download that is under way where it is', async (preset) => {
  const unfinished = ['film 1.mkv.part', 'film 2.mkv.crdownload', 'sub/film 3.mkv.part'];
  const { root, files } = sandbox([...unfinished, 'film 1.mkv', 'film 2.mkv', 'sub/film 3.mkv']);
  expect(await tagline(['apply', root, '--rules', preset])).toMatchObject({
    stdout: expect.stringContaining('renamed'),
  });
  expect(Object.keys(files())).toEqual(expect.arrayContaining(unfinished));
});

test('wrong extensions are those that ExifTool finds, and what is unfinished or damaged keeps its name', async () => {
  const png = fs.readFileSync('media/icon.png');
  const { root, at } = sandbox({
    'deep/a.jpg': png,
    'right.PNG': png,
    download: png,
    'b.png.part': png,
    'c.png.001': png,
    'cut.jpg': png.subarray(0, 3),
    'd.png': invoice(),
    'e.jpg': '',
  });
  const { changes, checked, problems } = await findWrongExtensions([root]);
  const wrong = ['d.png', 'deep/a.jpg', 'download'];
  const judged = JSON.parse(
    execFileSync('exiftool', ['-j', '-FileTypeExtension', ...wrong.map(at)], { encoding: 'utf8', stdio: 'pipe' }),
  ) as { FileTypeExtension: string }[];
  const expected = wrong.map((name, index) => [
    name,
    `${name.split('.')[0]}.${judged[index]!.FileTypeExtension.toLowerCase()}`,
  ]);
  expect(changes.map(({ path, to }) => [relativePath(root, path), relativePath(root, to!)])).toEqual(expected);
  expect([checked, problems]).toEqual([6, []]);
});

test('programs and formats of their own keep their names, but a program that poses as a photo is found', async () => {
  const program = Buffer.concat([Buffer.from('\x7fELF\x02\x01\x01', 'latin1'), Buffer.alloc(100)]);
  const marked = (packets: number): Buffer =>
    Buffer.alloc(188 * 6).map((_, at) => (at % 188 === 0 && at < packets * 188 ? 0x47 : 0)) as Buffer;
  const { root } = sandbox({
    tool: program,
    'libtide.so.1.2': program,
    'setup.bin': program,
    'holiday.jpg': program,
    'keys.vault': Buffer.concat([Buffer.from([0xff, 0xfb, 0x90, 0]), Buffer.alloc(100)]),
    index: marked(2),
    recording: marked(6),
  });
  const { changes } = await findWrongExtensions([root]);
  expect(changes.map(({ to }) => relativePath(root, to!))).toEqual(['holiday.elf', 'recording.mts']);
});
