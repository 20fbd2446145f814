import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { bufferSource, withSource } from '../../../src/files/byte-source';
import type { Sample } from '../../../src/language/catalog/declarations';
import { builtInPresetFolder } from '../../../src/language/preset-library';
import { readPicture } from '../../../src/metadata/image/picture';
import { readPictures } from '../../../src/metadata/tags';
import { pngBytes } from '../../support/audio-files';
import { Workshop } from '../workshop';
import { editsOf, track } from './edits';

describe('parse', () => {
  test.for<[string, string, Record<string, string[]> | undefined]>([
    ['%artist% - %title%', 'Ida - Ebb - Flow', { artist: ['Ida'], title: ['Ebb - Flow'] }],
    ['%track%%title%', '07Ebb', { track: ['07'], title: ['Ebb'] }],
    ['%track%. %title%', 'A2. No. 5', { track: ['A2'], title: ['No. 5'] }],
    ['%title% (%year%)', 'Ebb (live) (1998)', { title: ['Ebb (live)'], year: ['1998'] }],
    ['%title% %track%', 'Low Tide 12', { title: ['Low Tide'], track: ['12'] }],
    ['%artist% FEAT. %artist% - %skip%', 'Ida feat. Bo - x', { artist: ['Ida', 'Bo'] }],
    ["%title% '['%genre%']'", 'Ebb [Folk]', { title: ['Ebb'], genre: ['Folk'] }],
    ['%artist% à %title%', 'Zoe\u0308 a\u0300 Paris', { artist: ['Zoë'], title: ['Paris'] }],
    ['%artist% - %title%', 'Ida\u00a0– Ebb', { artist: ['Ida'], title: ['Ebb'] }],
    ['%artist% - %title%', 'Ida – Bo - Ebb', { artist: ['Ida – Bo'], title: ['Ebb'] }],
    ['%artist%-%title%', '-Ebb', { title: ['Ebb'] }],
    ['%track% - %title%', 'Ida - Ebb', undefined],
    [`${'%skip% '.repeat(12)}%title%!`, 'a '.repeat(100) + 'b', undefined],
  ])('"%s" on %s', async ([pattern, name, fields]) => {
    const result = await new Workshop([track(`${name}.mp3`)]).run(`parse "${pattern}"`);
    expect(Object.values(editsOf(result))).toEqual(fields ? [fields] : []);
    expect(result.said).toEqual(fields ? [] : [`${name}.mp3: warning: no-match`]);
  });

  test('sees the name as the earlier rules left it', async () => {
    const result = await new Workshop([track('Low/Ida_-_Ebb.mp3')]).run(
      'include files subfolders\nclean underscores\nparse "%album%\\%artist% - %title%"',
    );
    expect(editsOf(result)).toEqual({ 'Ida_-_Ebb.mp3': { album: ['Low'], artist: ['Ida'], title: ['Ebb'] } });
  });

  test.for([
    ['parse "plain"', /needs a field/],
    ['parse "<Ext> %title%"', /not a field that can be written/],
    ['parse "$upper(%title%)"', /takes no function/],
    ['id3', /Say what to change/],
    ['id3 version=2.3 encoding=utf8', /no UTF-8/],
    ['cover folder kind=side', /takes other, icon/],
  ] as const)('%s is an error', async ([rule, message]) => {
    expect((await new Workshop().compile(rule)).diagnostics).toMatchObject([
      { message: expect.stringMatching(message) },
    ]);
  });
});

test('strip, id3 and read-tags tell the kinds of tag apart, and pass over other files', async () => {
  const workshop = new Workshop([track('a.mp3', { title: 'x'.repeat(40) }), 'notes.txt']);
  await workshop.apply('id3 v1=on');
  expect(await workshop.show('a.mp3', '%title%', 'read-tags id3v1')).toBe('x'.repeat(30));
  await workshop.apply('strip id3v2');
  expect(await workshop.show('a.mp3', '%_tagtype% %title%')).toBe(`ID3v1 ${'x'.repeat(30)}`);
});

describe('covers', () => {
  const coversOf = (path: string): Buffer[] => withSource(path, readPictures).map(({ bytes }) => Buffer.from(bytes));

  test('a named picture is made smaller on request, and a second run changes nothing', async () => {
    const workshop = new Workshop([track('a.m4a'), 'notes.txt'], { 'art.png': pngBytes(200) });
    await workshop.apply('cover "art.png" max=50');
    const once = fs.readFileSync(`${workshop.root}/a.m4a`);
    expect(coversOf(`${workshop.root}/a.m4a`).map((bytes) => readPicture(bufferSource(bytes))?.width)).toEqual([50]);
    await workshop.apply('cover "art.png" max=50\ncover "art.png" keep');
    expect(fs.readFileSync(`${workshop.root}/a.m4a`).equals(once)).toBe(true);
  });

  test('later rules see whether there will be one', async () => {
    const workshop = new Workshop([track('a.mp3'), { path: 'b.mp3', recipe: 'mp3-with-cover' }], {
      'art.png': pngBytes(10),
    });
    const { moves } = await workshop.run(
      'when %hascover% {\nstrip cover\n} else {\ncover "art.png"\n}\nsuffix "[%hascover%]"',
    );
    expect(moves).toEqual({ 'a.mp3': 'a1.mp3' });
  });

  test('what is no picture stops the preset, and is named', async () => {
    const { diagnostics } = await new Workshop([], { 'art.jpg': 'text' }).compile('cover "art.jpg"\ncover "gone.jpg"');
    expect(JSON.stringify(diagnostics)).toMatch(/art\.jpg.*not a JPEG.*gone\.jpg.*does not exist/);
  });

  test('each folder gives its own, a disc that of its album, and none a warning', async () => {
    const workshop = new Workshop(['A/1.mp3', 'B/CD1/1.flac', 'C/1.ogg', 'D/1.mp3'].map((path) => track(path)));
    const pictures = { 'A/back.png': 10, 'A/Folder.png': 11, 'B/scan.png': 12, 'C/back.png': 13 };
    for (const [path, side] of Object.entries(pictures)) fs.writeFileSync(`${workshop.root}/${path}`, pngBytes(side));
    fs.writeFileSync(`${workshop.root}/D/cover.jpg`, 'broken');
    const { said } = await workshop.apply('include files subfolders\ncover folder');
    expect(said).toEqual(['C/1.ogg: warning: no-cover', 'D/1.mp3: error: cover']);
    expect(['A/1.mp3', 'B/CD1/1.flac'].map((path) => coversOf(`${workshop.root}/${path}`))).toEqual([
      [pngBytes(11)],
      [pngBytes(12)],
    ]);
  });

  test('an album writes its cover out once, under its true extension, and over nothing', async () => {
    const workshop = new Workshop(
      ['1.mp3', '2.flac', '3.ogg', '4.mp3'].map((path) => track(path)),
      { 'a.png': pngBytes(10), 'b.png': pngBytes(20) },
    );
    await workshop.apply('when name < 3 {\ncover "a.png"\n} else when name = 3 {\ncover "b.png"\n}');
    for (const _ of ['first', 'again']) {
      expect((await workshop.apply('export-cover "cover.jpg"')).said).toEqual(['3.ogg: warning: cover-exists']);
      expect(fs.readFileSync(`${workshop.root}/cover.png`).equals(pngBytes(10))).toBe(true);
    }
    expect(await workshop.files()).toHaveLength(5);

    fs.writeFileSync(`${workshop.root}/cover.png`, Buffer.from(pngBytes(10)).reverse());
    expect((await workshop.apply('export-cover "cover.jpg"')).said).toContain('1.mp3: warning: cover-exists');
  });
});

describe('the preset', () => {
  const preset = (name: string): string => fs.readFileSync(`${builtInPresetFolder()}/${name}.rename`, 'utf8');
  const EBB = { title: 'Ebb', artist: 'Ida', album: 'Low Tide', track: '3' };

  test.for<[string, (Sample | string)[], string[]]>([
    [
      'names-from-tags',
      [track('a.mp3', EBB), 'a.lrc', track('b.mp3', { ...EBB, disc: '2' }), track('c.mp3')],
      ['03 - Ebb.lrc', '03 - Ebb.mp3', '2-03 - Ebb.mp3', 'c.mp3'],
    ],
    ['artist-and-title', [track('a.mp3', EBB), track('b.mp3', EBB)], ['Ida - Ebb (2).mp3', 'Ida - Ebb.mp3']],
    [
      'folders-from-tags',
      [
        track('x/a.mp3', { ...EBB, date: '1998-05-17' }),
        'x/cover.jpg',
        track('y/b.mp3', { ...EBB, compilation: '1' }),
        track('c.mp3', { title: 'Flow', artist: 'Bo' }),
      ],
      [
        'Bo/Singles/Flow.mp3',
        'Ida/1998 - Low Tide/03 - Ebb.mp3',
        'Ida/1998 - Low Tide/cover.jpg',
        'Various Artists/Low Tide/03 - Ebb.mp3',
      ],
    ],
  ])('%s moves files, and a second run does not', async ([name, files, expected]) => {
    const workshop = new Workshop(files);
    await workshop.apply(preset(name));
    expect(await workshop.files()).toEqual(expected);
    expect((await workshop.run(preset(name))).moves).toEqual({});
  });

  test('tags-from-names knows the usual names, and keeps what is there', async () => {
    const files = ['01 - Ida - Ebb.mp3', '02. Flow.mp3', '03 Slack.mp3', 'Tide.mp3'].map((path) => track(path));
    expect(
      editsOf(
        await new Workshop([...files, track('Bo - Neap.mp3', { artist: 'Cy' }), 'a - b.txt']).run(
          preset('tags-from-names'),
        ),
      ),
    ).toEqual({
      '01 - Ida - Ebb.mp3': { track: ['01'], artist: ['Ida'], title: ['Ebb'] },
      '02. Flow.mp3': { track: ['02'], title: ['Flow'] },
      '03 Slack.mp3': { track: ['03'], title: ['Slack'] },
      'Bo - Neap.mp3': { title: ['Neap'] },
      'Tide.mp3': { title: ['Tide'] },
    });
  });

  test('number-tracks counts the audio of each folder', async () => {
    const workshop = new Workshop([track('A/x.mp3'), 'A/cover.jpg', track('A/y.flac'), track('B/z.mp3')]);
    expect(editsOf(await workshop.run(`include files subfolders\n${preset('number-tracks')}`))).toEqual({
      'x.mp3': { track: ['1'], totaltracks: ['2'] },
      'y.flac': { track: ['2'], totaltracks: ['2'] },
      'z.mp3': { track: ['1'], totaltracks: ['1'] },
    });
  });

  test('repair-garbled-tags mends what is garbled, and nothing else', async () => {
    const workshop = new Workshop([
      track('a.mp3', { title: 'Íî÷íàÿ äîðîãà', artist: 'Ñåâåðíûé âåòåð' }),
      track('b.mp3', { title: 'Überfahrt' }),
    ]);
    expect(editsOf(await workshop.run(preset('repair-garbled-tags')))).toEqual({
      'a.mp3': { title: ['Ночная дорога'], artist: ['Северный ветер'] },
    });
  });

  test('a template that needs a track number does not advise brackets for a cover', async () => {
    const { problems } = await new Workshop([track('a.mp3'), 'cover.jpg']).run('name "%track% - %title%"');
    expect(problems.map(({ message }) => message)).toEqual([
      expect.stringContaining('[%track%]'),
      'Left unchanged: it is not an audio file, and has no %track%.',
    ]);
  });

  test('tidy-tags leaves lyrics and tidy fields alone', async () => {
    const workshop = new Workshop([track('a.flac', { title: ' Low__Tide ', artist: 'Ida', lyrics: 'a  b\n' })]);
    expect(editsOf(await workshop.run(preset('tidy-tags')))).toEqual({ 'a.flac': { title: ['Low Tide'] } });
  });
});
