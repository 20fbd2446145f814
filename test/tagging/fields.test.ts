import fc from 'fast-check';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { NO_LAYERS, NO_RESULT } from '../../src/listing/draft/layers';
import { copyTags } from '../../src/tagging/actions/copying';
import { assist } from '../../src/tagging/assist';
import type { Action } from '../../src/tagging/subject';
import { suggestValues, summarizeFirstFields } from '../../src/tagging/summary/fields';
import { textOfValues, valuesOfText } from '../../src/tagging/values';
import { audioBytes } from '../support/audio-files';
import { slowDown } from '../support/slow-down';
import { Desk } from './desk';

const ALBUM = [
  {
    path: '01 - Ebb.mp3',
    tags: { title: 'Ebb', artist: ['Ida', 'Ola'], album: 'Tide', date: '2001-05-03', genre: 'Folk' },
  },
  { path: '02 - Flow.flac', tags: { title: 'Flow', artist: 'Ida', album: 'Tide', 'tag:OCCASION': 'Calm' } },
  { path: 'cover.jpg', exif: {} },
  { path: 'notes.txt' },
];
const [EBB, FLOW] = ['01 - Ebb.mp3', '02 - Flow.flac'] as const;

describe('the sheet', () => {
  test('of the first files gives no value as shared', async () => {
    const { fields } = await summarizeFirstFields((await Desk.of(ALBUM)).subjects.files, {});
    expect([fields.album, fields.title]).toEqual([{ soFar: 'Tide' }, {}]);
  });

  test('on a slow drive notices a file that has changed or gone since it was read', async () => {
    const bytes = audioBytes('a.mp3');
    const desk = await Desk.of([
      ALBUM[0]!,
      ...Array.from({ length: 32 }, (_, at): [string, Buffer] => [`x${at}.mp3`, bytes]),
    ]);
    const ebbs = async () => (await desk.sheet()).fields.title?.tallies?.find(({ text }) => text === 'Ebb')?.files;
    slowDown();
    expect(await ebbs()).toBe(1);
    fs.copyFileSync(`${desk.root}/${EBB}`, `${desk.root}/x20.mp3`);
    fs.rmSync(`${desk.root}/x21.mp3`);
    expect(await ebbs()).toBe(2);
    expect(await desk.sheet()).toMatchObject({ audio: 32, unreadable: { files: 1, name: 'x21.mp3' } });
  });

  test('tells shared values from mixed ones, among the files that can have them', async () => {
    const { audio, photos, fields } = await (await Desk.of(ALBUM)).sheet();
    expect([audio, photos]).toEqual([2, 1]);
    expect(fields.album).toEqual({ text: 'Tide' });
    expect(fields.artist).toEqual({
      tallies: [
        { text: 'Ida', files: 1 },
        { text: 'Ida; Ola', files: 1 },
      ],
    });
    expect(fields['tag:OCCASION']).toEqual({ tallies: [{ text: 'Calm', files: 1 }] });
  });

  test('names a file that cannot be read, and goes on with the others', async () => {
    const desk = await Desk.of(ALBUM);
    fs.rmSync(`${desk.root}/${EBB}`);
    expect(await desk.sheet()).toMatchObject({ audio: 1, unreadable: { files: 1, name: EBB } });
    await desk.set('album', 'Moss');
    expect(Object.keys(desk.pending())).toEqual([FLOW]);
  });

  test('follows the disk', async () => {
    const desk = (await Desk.of(ALBUM)).select(FLOW);
    await desk.set('title', 'Moss');
    await desk.apply();
    desk.takeBack();
    expect((await desk.sheet()).fields.title).toEqual({ text: 'Moss' });
  });

  test('suggests single values, the commonest first', async () => {
    const { files } = (await Desk.of(ALBUM)).subjects;
    expect((await suggestValues(files, 'albumartist', {})).map(({ text }) => text)).toEqual(['Ida', 'Ola']);
  });
});

describe('a typed value', () => {
  test('goes to its field alone, in the files that lack it', async () => {
    const desk = await Desk.of(ALBUM);
    await desk.set('artist', 'Ida');
    await desk.set('imgauthor', 'Per');
    expect(desk.pending()).toEqual({
      [EBB]: { fields: { artist: ['Ida'] } },
      'cover.jpg': { fields: { imgauthor: ['Per'] } },
    });
    await desk.apply();
    expect(desk.stored(EBB)).toMatchObject({ title: ['Ebb'], artist: ['Ida'], date: ['2001-05-03'] });
    expect(desk.stored('cover.jpg')).toEqual({ imgauthor: ['Per'] });
  });

  test('stands in the cell if the field has a column, and is no edit once it is typed back', async () => {
    const desk = (await Desk.of(ALBUM, ['title'])).select(FLOW);
    await desk.set('title', 'Slow; Fast');
    await desk.set('genre', 'Folk; Live');
    expect(desk.text[1]).toBe(`${FLOW}\tSlow\\x3b Fast`);
    expect(desk.pending()).toEqual({ [FLOW]: { fields: { title: ['Slow; Fast'], genre: ['Folk', 'Live'] } } });
    expect((await desk.sheet()).fields.title).toEqual({ text: 'Slow; Fast', edited: true, was: 'Flow' });
    await desk.set('title', 'Flow');
    await desk.set('genre', '');
    expect(desk.draft.isClean()).toBe(true);
  });

  test('wins over what a rule has attached, even if it is the stored one', async () => {
    const desk = (await Desk.of(ALBUM)).select(FLOW);
    const files = new Map([[1, { tags: { fields: { title: ['FLOW'] } } }]]);
    desk.draft.history.state = { ...NO_LAYERS, result: { ...NO_RESULT, files } };
    await desk.set('title', 'Flow');
    expect(desk.pending()).toEqual({ [FLOW]: { fields: { title: ['Flow'] } } });
  });

  test('is reverted whether it came from the panel, a cell or a frame', async () => {
    const desk = await Desk.of(ALBUM, ['title', 'year']);
    for (const field of ['title', 'album', 'year']) await desk.set(field, '1999');
    await desk.act({ kind: 'restore', fields: ['title', 'album', 'year'] });
    expect(desk.draft.isClean()).toBe(true);
    await desk.select(EBB).act({ kind: 'set-frame', tag: 'id3v2', key: 'TCON', text: '' });
    await desk.act({ kind: 'restore', fields: ['genre'] });
    expect((await desk.sheet()).fields.genre).toEqual({ text: 'Folk' });
  });

  test('keeps a year column and the date in step', async () => {
    const desk = (await Desk.of(ALBUM, ['year'])).select(EBB);
    await desk.set('date', '1999-12-24');
    expect(desk.text[0]).toBe(`${EBB}\t1999`);
    await desk.set('year', '1998');
    await desk.apply();
    expect(desk.stored(EBB).date).toEqual(['1998-12-24']);
  });

  test('is refused where no file could hold it', async () => {
    const desk = await Desk.of([{ path: 'a.m4a', tags: {} }, ALBUM[2]!]);
    expect((await desk.set('track', 'three')).fault).toContain('cannot be written');
    expect((await desk.set('totaltracks', '3/12')).fault).toContain('one number');
    expect((await desk.set('year', 'Spring')).fault).toContain('four digits');
    expect((await desk.set('imgdate', 'yesterday')).fault).toContain('cannot be written');
    expect(desk.pending()).toEqual({});
  });

  test.each([
    ['track', 'abc', '3/12'],
    ['disc', 'two', '02'],
    ['bpm', 'fast', '98.5'],
    ['date', '2001-13-03', '2001-12-03T20:15'],
    ['replaygain_track_gain', 'loud', '-6.50 dB'],
    ['replaygain_album_peak', '1,2', '1.2'],
  ])('is refused as %s "%s" unless the user insists', async (field, unusual, usual) => {
    const desk = (await Desk.of(ALBUM)).select(FLOW);
    expect(await desk.set(field, unusual)).toEqual({ fault: expect.stringContaining(unusual), mayBePlain: true });
    expect(desk.pending()).toEqual({});
    expect((await desk.set(field, usual)).fault).toBeUndefined();
    await desk.set(field, unusual, true);
    expect(desk.pending()[FLOW]?.fields?.[field]).toEqual([unusual]);
  });

  test('is refused too where a template or a swap makes a track of a title', async () => {
    const desk = (await Desk.of(ALBUM)).select(FLOW);
    const refusal = { fault: expect.stringContaining('unlike "Flow"'), mayBePlain: false };
    expect(await desk.set('track', '%title%')).toEqual(refusal);
    expect(await desk.act({ kind: 'swap', fields: ['title', 'track'] })).toEqual(refusal);
  });

  test('can be added to a value that was not on screen yet', async () => {
    const desk = (await Desk.of(ALBUM)).select(FLOW);
    await desk.act({ kind: 'set', field: 'title', text: ' (%album%)', joins: 'end' });
    await desk.act({ kind: 'set', field: 'title', text: 'The ', joins: 'start' });
    expect(desk.pending()).toEqual({ [FLOW]: { fields: { title: ['The Flow (Tide)'] } } });
  });

  test('reads back as the same values', () => {
    const value = fc
      .string({ unit: fc.constantFrom('a', ';', ' ', '\\'), minLength: 1 })
      .filter((text) => text === text.trim());
    const check = (values: string[]) => {
      expect(valuesOfText('artist', textOfValues('artist', values), [])).toEqual(values);
    };
    fc.assert(fc.property(fc.array(value, { maxLength: 3 }), check), { seed: 1, numRuns: 3000 });
  });

  test('keeps the line ends that lyrics had', () => {
    expect(valuesOfText('lyrics', `${textOfValues('lyrics', ['a\r\nb'])}; c\nd`, ['a\r\nb'])).toEqual([
      'a\r\nb; c\r\nd',
    ]);
  });
});

describe('a template', () => {
  test('is filled for each file from its pending values, and counts the selected files', async () => {
    const desk = await Desk.of(ALBUM);
    await desk.set('album', 'Moss');
    await desk.set('title', '<Inc Nr:01> %title% (%album%)');
    await desk.set('albumartist', '%artist%');
    await desk.set('genre', '%genre%; Live');
    expect(desk.pending()).toMatchObject({
      [EBB]: { fields: { title: ['01 Ebb (Moss)'], albumartist: ['Ida', 'Ola'], genre: ['Folk', 'Live'] } },
      [FLOW]: { fields: { title: ['02 Flow (Moss)'], albumartist: ['Ida'], genre: ['Live'] } },
    });
  });

  test('leaves a file without the value alone, and says so', async () => {
    const desk = await Desk.of(ALBUM);
    expect((await desk.set('title', '%genre%')).skipped).toMatchObject({
      files: 1,
      name: FLOW,
      cause: expect.stringContaining('%genre%'),
    });
    expect(Object.keys(desk.pending())).toEqual([EBB]);
  });

  test('with a slip is refused, but can be taken as plain text and then edited as such', async () => {
    const desk = (await Desk.of(ALBUM)).select(EBB);
    expect(await desk.set('title', '<Untitled>')).toMatchObject({
      fault: expect.stringContaining('<Untitled>'),
      mayBePlain: true,
    });
    await desk.set('title', '<Untitled>', true);
    await desk.set('title', '<Untitled> 100% [live] %%');
    expect(desk.pending()).toEqual({ [EBB]: { fields: { title: ['<Untitled> 100% [live] %%'] } } });
  });

  test('is completed and tried out while it is typed', async () => {
    const { subjects } = await Desk.of(ALBUM);
    const typing = (text: string) =>
      assist({ ...subjects, action: { kind: 'set', field: 'comment', text }, cursor: text.length }, {});
    expect((await typing('by %art')).offers[0]).toMatchObject({ text: '%artist%', start: 3, end: 7 });
    expect((await typing('$swapp')).offers[0]).toMatchObject({ text: '$swapprefix(' });
    expect((await typing('$uper(%artist%)')).fault).toContain('$upper');
    const genre = { kind: 'set', field: 'genre', text: '$replace(a; b,; ,+); c' } as const;
    expect((await assist({ ...subjects, action: genre, cursor: 0 }, {})).results[0]?.fields).toEqual({
      genre: 'a+b; c',
    });
    expect(await typing('by %artist%')).toEqual({
      offers: [],
      results: [
        { name: EBB, fields: { comment: 'by Ida, Ola' } },
        { name: FLOW, fields: { comment: 'by Ida' } },
      ],
    });
  });
});

describe('tools', () => {
  test('tags from the name take the new name, and show their result first', async () => {
    const desk = await Desk.of(ALBUM);
    desk.draft.tracker.set(
      desk.draft.lines.map((line, at) => (at === 1 ? { ...line, text: '07 - Say "Yes".flac' } : line)),
    );
    const trying = (pattern: string) =>
      assist({ ...desk.subjects, action: { kind: 'parse', pattern, keep: false }, cursor: pattern.length }, {});
    expect((await trying('%track% - %sk')).offers.map(({ text }) => text)).toEqual(['%skip%']);
    expect((await trying('%track% - %ti')).offers[0]).toMatchObject({ text: '%title%', start: 10, end: 13 });
    expect((await trying('%track% - Say "%title%"')).results).toEqual([
      { name: EBB, note: expect.stringContaining('does not fit') },
      { name: '07 - Say "Yes".flac', fields: { track: '07', title: 'Yes' } },
    ]);
    await desk.act({ kind: 'parse', pattern: '%track% - %title%', keep: true });
    expect(desk.pending()).toEqual({ [EBB]: { fields: { track: ['01'] } }, [FLOW]: { fields: { track: ['07'] } } });
  });

  test.each([
    ['never', '9', ['9/11', '10/11', '11/11']],
    ['folder', '01', ['01/02', '02/02', '01/01']],
    ['disc', '1', ['1/1', '1/1', '1/1']],
  ] as const)('numbering anew %s from %s passes over what is no track', async (restart, start, numbers) => {
    const desk = await Desk.of([
      { path: 'A/0.txt' },
      { path: 'A/1.flac', tags: {} },
      { path: 'A/2.flac', tags: { disc: '2' } },
      { path: 'B/3.flac', tags: {} },
    ]);
    await desk.act({ kind: 'number', start, restart, total: true });
    expect(
      Object.values(desk.pending()).map((edit) => `${edit?.fields?.track?.[0]}/${edit?.fields?.totaltracks?.[0]}`),
    ).toEqual(numbers);
  });

  test('swapping keeps several values, and twice is no edit', async () => {
    const desk = await Desk.of(ALBUM, ['artist']);
    await desk.act({ kind: 'swap', fields: ['artist', 'genre'] });
    expect(desk.pending()).toEqual({
      [EBB]: { fields: { artist: ['Folk'], genre: ['Ida', 'Ola'] } },
      [FLOW]: { fields: { artist: [], genre: ['Ida'] } },
    });
    await desk.act({ kind: 'swap', fields: ['artist', 'genre'] });
    expect(desk.draft.isClean()).toBe(true);
  });

  test('tags are pasted in order onto as many files, and never onto another number', async () => {
    const desk = await Desk.of([
      ...ALBUM,
      { path: 'x/1.ogg', tags: { genre: 'Pop' } },
      { path: 'x/2.m4a', tags: { genre: 'Pop', composer: 'Per' } },
    ]);
    const { copied } = await copyTags(desk.select(EBB, FLOW, 'cover.jpg').subjects.files, {});
    const paste: Action = { kind: 'paste', copied, fields: ['title', 'genre', 'tag:OCCASION'], pictures: false };
    expect((await desk.select('x/1.ogg').act(paste)).fault).toContain('select as many');
    await desk.select('x/1.ogg', 'x/2.m4a').act(paste);
    await desk.apply();
    expect(desk.stored('x/1.ogg')).toMatchObject({ title: ['Ebb'], genre: ['Folk'] });
    expect(desk.stored('x/2.m4a')).toMatchObject({ title: ['Flow'], composer: ['Per'], 'tag:OCCASION': ['Calm'] });
    expect(desk.stored('x/2.m4a').genre).toBeUndefined();
  });

  test('of cleared tags, one field can be taken back', async () => {
    const desk = (await Desk.of(ALBUM, ['artist'])).select(EBB);
    await desk.act({ kind: 'clear' });
    await desk.act({ kind: 'restore', fields: ['title'] });
    await desk.apply();
    expect(desk.stored(EBB)).toEqual({ title: ['Ebb'] });
  });
});

test('after any edits the sheet shows what Apply writes, and undoing them leaves a clean draft', async () => {
  const field = fc.constantFrom('title', 'artist', 'date', 'year', 'track', 'totaltracks', 'tag:OCCASION');
  const text = fc.constantFrom('', '7', '1999', 'Ebb', 'Ida; Ola', '3/12', '%album%');
  const key = fc.constantFrom('TIT2', 'TDRC', 'TRCK', 'TXXX:MOOD');
  const action = fc.oneof<fc.Arbitrary<Action>[]>(
    ...Array.from({ length: 3 }, () => fc.record({ kind: fc.constant('set' as const), field, text })),
    fc.record({
      kind: fc.constant('set-frame' as const),
      tag: fc.constant('id3v2' as const),
      key,
      text: fc.constantFrom('', '2005'),
    }),
    fc.record({ kind: fc.constant('restore' as const), fields: fc.tuple(field) }),
    fc.constantFrom<Action[]>(
      { kind: 'clear' },
      { kind: 'swap', fields: ['title', 'artist'] },
      { kind: 'remove-tag', tag: 'id3v2' },
    ),
  );
  const story = fc.tuple(fc.subarray(['title', 'year', 'track']), fc.array(action, { minLength: 1, maxLength: 6 }));
  for (const [columns, actions] of fc.sample(story, { seed: 2, numRuns: 40 })) {
    const desk = await Desk.of([{ ...ALBUM[0]!, tags: { ...ALBUM[0]!.tags, track: '3' } }], columns);
    const play = async () => {
      for (const each of actions) await desk.act(each);
    };
    await play();
    actions.forEach(() => desk.undo());
    expect(desk.draft.isClean(), JSON.stringify([columns, actions])).toBe(true);
    await play();
    const shown = Object.entries((await desk.sheet()).fields).flatMap(([name, entry]) =>
      entry.text ? [[name, entry.text]] : [],
    );
    await desk.apply();
    const written = Object.entries(desk.stored(EBB)).map(([name, values]) => [name, textOfValues(name, values)]);
    expect(Object.fromEntries(shown), JSON.stringify([columns, actions])).toEqual(Object.fromEntries(written));
  }
});
