import fs from 'node:fs';
import { expect, test } from 'vitest';
import { copyTags } from '../../src/tagging/actions/copying';
import { media } from '../language/samples';
import { edited, pngBytes } from '../support/audio-files';
import { Desk } from './desk';

const [SMALL, LARGE] = [pngBytes(20), pngBytes(80)];
const covered = (extension: string, ...pictures: [kind: 'front' | 'back', bytes: Buffer][]) =>
  edited(media(extension), {
    pictures: pictures.map(([kind, bytes]) => ({
      action: 'add',
      picture: { kind, description: kind, base64: bytes.toString('base64') },
    })),
  });
const album = () =>
  Desk.of([
    ['a.mp3', covered('mp3', ['back', SMALL], ['front', LARGE])],
    ['b.m4a', covered('m4a', ['front', LARGE])],
    ['c.ogg', media('ogg')],
    ['cover.png', SMALL],
  ]);
const summary = async (desk: Desk) =>
  (await desk.detail('pictures')).pictures.map(({ kind, width, files }) => `${kind} ${width} in ${files}`);

test('the same picture in several files is shown once', async () => {
  const desk = await album();
  expect(await summary(desk)).toEqual(['front 80 in 2', 'back 20 in 1']);
  const { pictures, filesWithout } = await desk.detail('pictures');
  expect([filesWithout, Buffer.from(pictures[0]!.bytes!)]).toEqual([1, LARGE]);
});

test('a new cover replaces the front one byte for byte, and only the last one tried is kept', async () => {
  const desk = await album();
  await desk.act({ kind: 'add-picture', from: pngBytes(30), as: 'front' });
  await desk.act({ kind: 'add-picture', from: `${desk.root}/cover.png`, as: 'front' });
  expect(await summary(desk)).toEqual(['front 20 in 3', 'back 20 in 1']);
  expect(Object.values(desk.pending()).map((edit) => edit?.pictures?.length)).toEqual([1, 1, 1]);
  await desk.apply();
  expect(desk.storedPictures('c.ogg').map(({ bytes }) => Buffer.from(bytes))).toEqual([SMALL]);
  expect(fs.readFileSync(`${desk.root}/cover.png`)).toEqual(SMALL);
});

test('what is no picture is refused with the cause', async () => {
  const desk = await album();
  expect((await desk.act({ kind: 'add-picture', from: `${desk.root}/c.ogg`, as: 'front' })).fault).toContain(
    '"c.ogg" cannot be a cover',
  );
  expect((await desk.act({ kind: 'add-picture', from: `${desk.root}/gone.jpg`, as: 'front' })).fault).toContain(
    'gone.jpg',
  );
  expect(desk.pending()).toEqual({});
});

test('resizing touches only what is too large, and keeps kind and description', async () => {
  const desk = await album();
  await desk.act({ kind: 'change-picture', longestSide: 40 });
  expect(await summary(desk)).toEqual(['front 40 in 2', 'back 20 in 1']);
  await desk.apply();
  expect(desk.storedPictures('a.mp3').map(({ kind, description }) => `${kind} ${description}`)).toEqual([
    'back back',
    'front front',
  ]);
  expect(Buffer.from(desk.storedPictures('a.mp3')[0]!.bytes)).toEqual(SMALL);
});

test('a picture changes its kind, is shared, removed and taken back', async () => {
  const desk = (await album()).select('a.mp3', 'c.ogg');
  const [front, back] = (await desk.detail('pictures')).pictures;
  await desk.act({ kind: 'change-picture', id: back!.id, as: 'leaflet' });
  await desk.act({ kind: 'share-picture', id: front!.id });
  expect(await summary(desk)).toEqual(['front 80 in 2', 'leaflet 20 in 1']);
  await desk.act({ kind: 'remove-picture', id: front!.id });
  expect(await summary(desk)).toEqual(['leaflet 20 in 1']);
  await desk.act({ kind: 'remove-picture' });
  expect(await summary(desk)).toEqual([]);
  desk.takeBack('pictures');
  expect(desk.draft.isClean()).toBe(true);
});

test('a picture that was made the back cover outlives a new front cover', async () => {
  const desk = (await album()).select('c.ogg');
  await desk.act({ kind: 'add-picture', from: SMALL, as: 'front' });
  await desk.act({ kind: 'change-picture', id: (await desk.detail('pictures')).pictures[0]!.id, as: 'back' });
  await desk.act({ kind: 'add-picture', from: LARGE, as: 'front' });
  expect(await summary(desk)).toEqual(['front 80 in 1', 'back 20 in 1']);
});

test('tracks that take the same cover share one copy of it in the draft', async () => {
  const desk = await album();
  await desk.act({ kind: 'folder-picture' });
  const pictures = Object.values(desk.pending()).map((edit) => edit?.pictures?.[0]);
  expect([pictures.length, new Set(pictures).size]).toEqual([3, 1]);
});

test('each file takes the cover of its folder, or the pictures that were copied', async () => {
  const desk = await album();
  const { copied } = await copyTags(desk.select('a.mp3').subjects.files, {});
  await desk.select('c.ogg').act({ kind: 'folder-picture' });
  expect(await summary(desk)).toEqual(['front 20 in 1']);
  await desk.act({ kind: 'paste', copied, fields: [], pictures: true });
  expect(await summary(desk)).toEqual(['front 80 in 1', 'back 20 in 1']);
});
