import { expect, test } from 'vitest';
import { media } from '../language/samples';
import { edited, pngBytes } from '../support/audio-files';
import { readWithMutagen } from '../support/judges';
import { Desk } from './desk';

const mp3 = (title: string) =>
  edited(media('mp3'), {
    id3: { v1: true },
    fields: { title: [title], album: ['Tide'] },
    pictures: [{ action: 'add', picture: { kind: 'front', base64: pngBytes(40).toString('base64') } }],
  });
const album = (columns?: string[]) =>
  Desk.of([['a.mp3', mp3('Ebb')], ['b.mp3', mp3('Flow')], { path: 'c.flac', tags: { title: 'Moss' } }], columns);
const frame = async (desk: Desk, kind: string, key: RegExp) =>
  (await desk.detail('raw')).tags.find((tag) => tag.kind === kind)?.frames.find((each) => key.test(each.key));

test('frames are gathered by kind of tag, as the pending fields will leave them', async () => {
  const desk = await album();
  await desk.set('album', 'Low Tide');
  expect((await desk.detail('raw')).tags.map(({ kind, files }) => `${kind} ${files}`)).toEqual([
    'id3v2 2',
    'id3v1 2',
    'vorbis 1',
  ]);
  expect(await frame(desk, 'id3v2', /TALB/)).toMatchObject({ text: 'Low Tide', label: 'Album' });
  expect((await frame(desk, 'id3v2', /TIT2/))?.tallies).toHaveLength(2);
  expect((await frame(desk, 'id3v2', /APIC/))?.opaque).toMatch(/KB/);
});

test('a frame is set, added and removed in its own kind of tag alone', async () => {
  const desk = await album();
  await desk.act({ kind: 'set-frame', tag: 'id3v2', key: 'TALB', text: 'Raw' });
  await desk.act({ kind: 'set-frame', tag: 'id3v2', key: 'TXXX:Source', text: 'Vinyl' });
  await desk.act({ kind: 'set-frame', tag: 'id3v2', key: (await frame(desk, 'id3v2', /APIC/))!.key, text: '' });
  expect((await desk.select('a.mp3').sheet()).fields.album).toEqual({ text: 'Raw', edited: true, was: 'Tide' });
  expect(Object.keys(desk.pending())).toEqual(['a.mp3', 'b.mp3']);
  await desk.apply();
  const { id3v2, id3v1 } = readWithMutagen([`${desk.root}/a.mp3`])[0]!.tags;
  expect(id3v2).toMatchObject({ TALB: ['Raw'], 'TXXX:Source': ['Vinyl'] });
  expect(Object.keys(id3v2!).join()).not.toContain('APIC');
  expect(Object.values(id3v1!).flat()).toContain('Tide');
});

test('the later of a field and its frame wins', async () => {
  const desk = (await album(['title'])).select('a.mp3');
  await desk.set('title', 'Typed');
  await desk.act({ kind: 'set-frame', tag: 'id3v2', key: 'TIT2', text: 'Raw' });
  expect((await frame(desk, 'id3v2', /TIT2/))?.text).toBe('Raw');
  await desk.set('title', 'Ebb');
  expect((await frame(desk, 'id3v2', /TIT2/))?.text).toBe('Ebb');
});

test('a whole tag is removed, and a key that it cannot hold is refused', async () => {
  const desk = await album();
  expect((await desk.act({ kind: 'set-frame', tag: 'id3v2', key: 'no frame', text: 'x' })).fault).toContain(
    'cannot be written',
  );
  await desk.act({ kind: 'remove-tag', tag: 'id3v1' });
  expect(desk.pending()).toEqual({ 'a.mp3': { strip: ['id3v1'] }, 'b.mp3': { strip: ['id3v1'] } });
});

test('a tag that is removed after a new cover stays removed, until that is taken back', async () => {
  const desk = (await album()).select('a.mp3');
  await desk.act({ kind: 'add-picture', from: pngBytes(20), as: 'front' });
  await desk.act({ kind: 'remove-tag', tag: 'id3v2' });
  expect((await desk.detail('raw')).tags.map(({ kind }) => kind)).toEqual(['id3v1']);
  expect((await desk.detail('pictures')).pictures).toEqual([]);
  desk.takeBack('frames');
  expect(Object.keys(desk.pending()['a.mp3']!)).toEqual(['pictures']);
});

test('stream facts are added up or listed', async () => {
  expect(await (await album()).detail('facts')).toMatchObject({
    format: 'MP3 CBR, FLAC',
    length: '0:03',
    sampleRate: '44.1 kHz',
    channels: 'Mono',
  });
});
