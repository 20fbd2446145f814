import fs from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import type { Sample } from '../../src/language/catalog/declarations';
import { builtInPresetFolder } from '../../src/language/preset-library';
import { invoice, pdf, textAt } from '../metadata/media/built-documents';
import { rawFiles, TAKEN, tiff, withExif, xmp, type Entries } from '../metadata/media/built-pictures';
import { media } from './samples';
import { Workshop } from './workshop';

afterEach(() => vi.unstubAllEnvs());

const preset = (name: string): string => fs.readFileSync(`${builtInPresetFolder()}/${name}.rename`, 'utf8');
const photo = (taken: string, exif: Entries = {}, main: Entries = {}): Buffer =>
  withExif(media('jpg'), tiff({ ...main, 0x8769: { directory: { 0x9003: taken, ...exif } } }));
const SIDECAR = xmp('<rdf:Description exif:DateTimeOriginal="2022-03-05T00:30:07"/>');
const CLIP = { path: 'MVI_9.mp4', exif: { 'Keys:CreationDate': '2024:03:05 14:07:09+01:00' } };

function workshopWith(contents: Record<string, Buffer | string>, samples: (Sample | string)[] = []): Workshop {
  const workshop = new Workshop(samples);
  for (const [name, content] of Object.entries(contents)) fs.writeFileSync(`${workshop.root}/${name}`, content);
  return workshop;
}

const shoot = (): Record<string, Buffer | string> => ({
  'IMG_1.cr3': rawFiles(media('jpg')).cr3!,
  'IMG_1.jpg': photo(TAKEN),
  'IMG_1.cr3.xmp': SIDECAR,
  'IMG_1.txt': 'a note',
  'IMG_2.jpg': photo('2023:01:01 09:00:00', { 0x9291: '80' }),
  'IMG_3.jpg': photo('2023:01:01 09:00:00', { 0x9291: '20' }),
  'readme.md': 'no picture',
});

test('photos-by-capture-time keeps RAW, JPEG and sidecars together, and a burst in order', async () => {
  const workshop = workshopWith(shoot(), [CLIP, { path: 'scan.png', exif: {} }]);
  const { moves, said } = await workshop.apply(preset('photos-by-capture-time'));
  expect(moves).toEqual({
    'IMG_1.cr3': '2022-03-05_003007.cr3',
    'IMG_1.jpg': '2022-03-05_003007.jpg',
    'IMG_1.cr3.xmp': '2022-03-05_003007.cr3.xmp',
    'IMG_1.txt': '2022-03-05_003007.txt',
    'IMG_3.jpg': '2023-01-01_090000.jpg',
    'IMG_2.jpg': '2023-01-01_090000_001.jpg',
    'MVI_9.mp4': '2024-03-05_140709.mp4',
  });
  expect(said).toEqual(['scan.png: warning: missing-value']);
  expect((await workshop.run(preset('photos-by-capture-time'))).moves).toEqual({});
});

test("photos-into-month-folders falls back to the file's date", async () => {
  const workshop = workshopWith({ 'a.jpg': photo(TAKEN), 'a.xmp': SIDECAR, 'b.md': '' }, [
    CLIP,
    { path: 'c.png', exif: {}, modified: '2019-07-04T12:00:00' },
  ]);
  await workshop.apply(preset('photos-into-month-folders'));
  expect(await workshop.files()).toEqual([
    '2019/07/c.png',
    '2022/03/a.jpg',
    '2022/03/a.xmp',
    '2024/03/MVI_9.mp4',
    'b.md',
  ]);
});

test('fix-camera-clock shifts RAW, JPEG and sidecar alike, whatever summer time does', async () => {
  vi.stubEnv('TZ', 'Europe/Oslo');
  const workshop = workshopWith({ ...shoot(), 'gap.jpg': photo('2022:03:27 03:30:00') });
  expect((await workshop.apply(preset('fix-camera-clock'))).said).toEqual([]);
  const shown = (name: string): Promise<string> => workshop.show(name, '<Img Date> <Img Time>');
  for (const name of ['IMG_1.cr3', 'IMG_1.jpg', 'IMG_1.cr3.xmp']) expect(await shown(name)).toBe('2022-03-04 23-30-07');
  expect(await shown('gap.jpg')).toBe('2022-03-27 02-30-00');
});

test('episodes takes subtitles along, and a second run changes nothing', async () => {
  const stem = 'Long.Road.S02E05.Night.Shift.720p.x264-AB';
  const workshop = new Workshop([`${stem}.mkv`, `${stem}.en.srt`, 'long road 2x06-07.avi', 'holiday.mp4']);
  await workshop.apply(preset('episodes'));
  expect(await workshop.files()).toEqual([
    'Long Road - S02E05 - Night Shift.en.srt',
    'Long Road - S02E05 - Night Shift.mkv',
    'holiday.mp4',
    'long road - S02E06-E07.avi',
  ]);
  expect((await workshop.run(preset('episodes'))).moves).toEqual({});
});

test('a doubtful date is used with a warning, a zero date is none, and damage stops only its file', async () => {
  const workshop = workshopWith({
    'unset.jpg': photo('1970:01:01 00:00:12'),
    'future.jpg': photo('2031:01:01 00:00:00'),
    'east.jpg': photo('2024:03:06 02:00:00'),
    'zero.jpg': photo('0000:00:00 00:00:00'),
    'cut.jpg': photo(TAKEN).subarray(0, 30),
  });
  const { moves, problems } = await workshop.run('name "<Img Date>"');
  expect(moves).toEqual({
    'unset.jpg': '1970-01-01.jpg',
    'future.jpg': '2031-01-01.jpg',
    'east.jpg': '2024-03-06.jpg',
  });
  const about = (name: string): string =>
    problems.flatMap(({ path, message }) => (path.endsWith(name) ? message : [])).join(' ');
  expect(about('unset.jpg')).toMatch(/never set/);
  expect(about('future.jpg')).toMatch(/in the future/);
  expect(about('east.jpg')).toBe('');
  expect(about('zero.jpg')).toMatch(/no <Img Date>/);
  expect(about('cut.jpg')).toMatch(/ends before its picture/);
});

test('later rules see what set and shift did', async () => {
  const workshop = workshopWith({ 'a.jpg': photo(TAKEN) });
  await workshop.apply(
    'set <Img Date> "1999-12-31"\nshift <Img Date> by=+1d\nset <Img Author> "Pier"\nname "<Img Date> <Img Time> <Img Author>"',
  );
  expect(await workshop.show('2000-01-01 00-30-07 Pier.jpg', '<Exif:DateTimeOriginal> <Exif:Artist>')).toBe(
    '2000:01:01 00:30:07 Pier',
  );
});

test('set takes a date from the name, and ignores a zone', async () => {
  vi.stubEnv('TZ', 'Asia/Tokyo');
  const workshop = workshopWith({
    'IMG_20190704_120000.jpg': media('jpg'),
    'b.jpg': media('jpg'),
    'c.jpg': media('jpg'),
  });
  const { said } = await workshop.apply(`when name like "IMG*" {
    set <Img Date> "<Match:/\\d+_\\d+/>"
  } else when name = "b" {
    set <Img Date> "2019-07-04T12:00:00-07:00"
  } else {
    set <Img Date> "<Name>"
  }`);
  expect(said).toEqual(['c.jpg: warning: bad-date']);
  for (const name of ['IMG_20190704_120000.jpg', 'b.jpg'])
    expect(await workshop.show(name, '<Img Date> <Img Time>')).toBe('2019-07-04 12-00-00');
});

test('values compare as numbers and dates, and a slash in one is no folder', async () => {
  const workshop = workshopWith({}, [
    { path: 'a.jpg', exif: { ISO: '1600', ExposureTime: '1/30', DateTimeOriginal: TAKEN } },
    { path: 'b.jpg', exif: { ISO: '200', ExposureTime: '1/500', DateTimeOriginal: TAKEN } },
  ]);
  const rules =
    'where <Img ISO> > 800 and <Img Exposure> > 0.01 and <Img Date> < 2022-03-05T00:31\nname "<Img Exposure>"';
  expect((await workshop.run(rules)).moves).toEqual({ 'a.jpg': '1_30.jpg' });
});

test('the size in print, and a day without a time', async () => {
  const workshop = workshopWith({ 'a.jpg': photo('2022:03:05', {}, { 0x11a: 20, 0x128: 2 }) });
  expect(await workshop.show('a.jpg', '<Img Width:in> <Img Width:cm> <Img Height:mm> <Img Width:4>')).toBe(
    '3.2 8.1 61 0064',
  );
  expect(await workshop.show('a.jpg', '<Img Date>[ <Img Time>]')).toBe('2022-03-05');
});

test('<ExifTool> asks ExifTool for what <Exif> does not know, and never lets it write', async () => {
  const workshop = workshopWith({ 'a.jpg': photo(TAKEN) });
  expect(await workshop.show('a.jpg', '[<Exif:EncodingProcess>|none] <ExifTool:EncodingProcess>')).toBe(
    'none Baseline DCT, Huffman coding',
  );
  expect(await workshop.show('a.jpg', '[<ExifTool:Artist=Other>|none]')).toBe('none');
  expect(await workshop.files()).toEqual(['a.jpg']);
  expect(fs.readFileSync(`${workshop.root}/a.jpg`).equals(photo(TAKEN))).toBe(true);
});

test('a zone holds wherever it stands, and one in a when for those files only', async () => {
  const workshop = workshopWith({
    'a.pdf': invoice(),
    'b.pdf': pdf([textAt(72, 300, 'Low Tide')]),
    'scan.pdf': pdf(['']),
  });
  const { moves, problems } = await workshop.run(`when name = "b" {
    zone who left=60 top=280 width=200 height=30
  }
  name "<Doc Zone:Who>"
  zone who page=1 left=60 top=120 width=200 height=30`);
  expect(moves).toEqual({ 'a.pdf': 'Northern Ferries.pdf', 'b.pdf': 'Low Tide.pdf' });
  expect(problems.map(({ message }) => message).join()).toMatch(/page 1 has no text/);
});
