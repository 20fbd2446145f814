import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { bufferSource, withSource } from '../../../src/files/byte-source';
import { embeddedPreviews } from '../../../src/metadata/image/embedded-previews';
import { readNamedValue } from '../../../src/metadata/image/named-values';
import { openPhoto, readPhotoFact } from '../../../src/metadata/image/photo';
import { PHOTO_FACTS, type PhotoFacts } from '../../../src/metadata/image/photo-facts';
import { readPicture } from '../../../src/metadata/image/picture';
import { formatWallClock, parseWallClock } from '../../../src/metadata/reading/wall-clock';
import { be, bytes, heic, HEVC_FRAME, le, rawFiles, TAKEN, tiff, withExif, xmp } from './built-pictures';
import { dump, ffmpeg, label, save } from './tools';

const jpeg = fs.readFileSync(ffmpeg('plain.jpg'));
const hevc = fs.readFileSync(ffmpeg('frame.mp4', HEVC_FRAME));
const fact = <Name extends keyof PhotoFacts>(file: string, name: Name) => readPhotoFact(file, name).value;
const taken = (file: string): string | undefined => {
  const capture = fact(file, 'capture');
  return capture && formatWallClock(capture.clock);
};

describe('what ExifTool wrote is read', () => {
  const files = {
    jpeg: save('a.jpg', jpeg),
    png: ffmpeg('a.png'),
    tiff: ffmpeg('a.tif'),
    webp: ffmpeg('a.webp'),
    avif: ffmpeg('a.avif', ['-frames:v', '1', '-cpu-used', '8']),
    heic: save('a.heic', heic(hevc)),
  };
  label(Object.values(files), {
    'EXIF:DateTimeOriginal': TAKEN,
    'EXIF:SubSecTimeOriginal': '042',
    'EXIF:OffsetTimeOriginal': '+09:00',
    'EXIF:Model': 'Model 7',
    'EXIF:Artist': 'Fotó Ødegård',
    'EXIF:ExposureTime': '1/250',
    'EXIF:GPSLatitude': '33.8568',
    'EXIF:GPSLatitudeRef': 'S',
    'EXIF:GPSLongitude': '70.6',
    'EXIF:GPSLongitudeRef': 'W',
    'EXIF:GPSAltitude': '12',
    'EXIF:GPSAltitudeRef': 'below',
    'XMP:Title': 'Tide <& flow>',
  });

  test.for(Object.entries(files))('from %s, whatever its name', ([format, made]) => {
    const file = save(`${format}.bin`, fs.readFileSync(made));
    expect(withSource(file, readPicture)?.format).toBe(format);
    expect(taken(file)).toBe('2022-03-05 00:30:07');
    expect(fact(file, 'capture')?.subsecond).toBe('042');
    expect(fact(file, 'size')).toEqual({ width: 64, height: 48 });
    expect([fact(file, 'model'), fact(file, 'author'), fact(file, 'title')]).toEqual([
      'Model 7',
      'Fotó Ødegård',
      'Tide <& flow>',
    ]);
    expect(fact(file, 'exposure')).toBe(1 / 250);
    expect(fact(file, 'position')).toEqual({ latitude: expect.closeTo(-33.8568, 6), longitude: -70.6, altitude: -12 });
  });
});

describe('camera RAW', () => {
  const files = Object.entries(rawFiles(jpeg)).map(
    ([format, content]) => [format, save(`raw.${format}`, content)] as const,
  );

  test('ExifTool takes the samples for what they claim to be', () => {
    const seen = dump(files.map(([, file]) => file)).map((row) => [
      row['File:FileType'],
      row['ExifIFD:DateTimeOriginal'],
    ]);
    expect(seen).toEqual(files.map(([format]) => [format.toUpperCase(), TAKEN]));
  });

  test.for(files)('%s gives its date, its size as shown, and its preview', ([format, file]) => {
    expect([taken(file), fact(file, 'model')]).toEqual(['2022-03-05 00:30:07', 'Model 7']);
    expect(fact(file, 'size')).toEqual({ width: 4000, height: 6000 });
    withSource(file, (source) => {
      const picture = readPicture(source)!;
      expect(picture.format === format || (format === 'orf' && !picture.mime)).toBe(true);
      expect(embeddedPreviews(source, picture)).toMatchObject([{ width: 64, height: 48 }]);
    });
  });
});

test.for([
  ['GIF', () => ffmpeg('a.gif'), 64, 48],
  ['BMP', () => ffmpeg('a.bmp'), 64, 48],
  ['lossless WebP', () => ffmpeg('b.webp', ['-frames:v', '1', '-lossless', '1']), 64, 48],
  ['a HEIC turned by its container', () => save('b.heic', heic(hevc, 3)), 48, 64],
  ['a JPEG turned by EXIF', () => save('b.jpg', withExif(jpeg, tiff({ 0x112: 8 }))), 48, 64],
  [
    'a JPEG whose EXIF has the size from before an edit',
    () => save('c.jpg', withExif(jpeg, tiff({ 0x8769: { directory: { 0xa002: 9, 0xa003: 9 } } }))),
    64,
    48,
  ],
] as const)('the size of %s', ([, make, width, height]) => {
  expect(fact(make(), 'size')).toEqual({ width, height });
});

test('a date costs only the head of the file', () => {
  const whole = bufferSource(
    bytes(withExif(jpeg, tiff({ 0x8769: { directory: { 0x9003: TAKEN } } })), Buffer.alloc(1e6)),
  );
  let farthest = 0;
  const read = (start: number, length: number): Buffer => (
    (farthest = Math.max(farthest, start + length)),
    whole.read(start, length)
  );
  expect(PHOTO_FACTS.capture(openPhoto({ size: whole.size, read })!)?.clock.year).toBe(2022);
  expect(farthest).toBeLessThan(2048);
});

test.for([
  ['2022:03:05 00:30:07', '2022-03-05 00:30:07'],
  ['2022-03-05T00:30:07.25+09:00', '2022-03-05 00:30:07'],
  ['2022/3/5 0:30', '2022-03-05 00:30:00'],
  ['2022:03:05 24:30:07', '2022-03-05 00:30:07'],
  ['2022:03:05   :  :  ', '2022-03-05'],
  ['20220305T003007', '2022-03-05 00:30:07'],
  ['SAT MAR  5 00:30:07 2022\n', '2022-03-05 00:30:07'],
  ['Sat, 5 Mar 2022 00:30:07 GMT', '2022-03-05 00:30:07'],
  ['0000:00:00 00:00:00', undefined],
  ['    :  :     :  :  ', undefined],
  ['2022:02:30 10:00:00', undefined],
  ['05/03/2022 10:00:00', undefined],
])('the stored date %j', ([stored, expected]) => {
  const clock = parseWallClock(stored);
  expect(clock && formatWallClock(clock)).toBe(expected);
});

test('the time of the last edit is no capture time, and a zero date gives way to the next best', () => {
  const withDates = (exif: Record<number, string>): string =>
    save('dates.jpg', withExif(jpeg, tiff({ 0x132: '2023:01:01 10:00:00', 0x8769: { directory: exif } })));
  expect(taken(withDates({ 0x9003: '0000:00:00 00:00:00' }))).toBeUndefined();
  expect(taken(withDates({ 0x9003: '0000:00:00 00:00:00', 0x9004: TAKEN }))).toBe('2022-03-05 00:30:07');
});

test('IPTC in the Western code page stands in for EXIF', () => {
  const file = save('iptc.jpg', jpeg);
  label(file, { 'IPTC:By-line': 'Café €', 'IPTC:DateCreated': '2001:02:03', 'IPTC:TimeCreated': '04:05:06+02:00' });
  expect([fact(file, 'author'), taken(file)]).toEqual(['Café €', '2001-02-03 04:05:06']);
});

test('lens and sensitivity come from maker notes where EXIF lacks them', () => {
  const nikon = bytes('Nikon\0\x02\x10\0\0', tiff({ 2: [0, 200], 0x84: [18, 70, 4, 5] }));
  const file = save('nikon.jpg', withExif(jpeg, tiff({ 0x8769: { directory: { 0x927c: nikon } } })));
  expect([fact(file, 'lens'), fact(file, 'iso')]).toEqual(['18-70mm f/4-5', 200]);
});

test("ImageMagick's way of keeping EXIF in a PNG", () => {
  const block = bytes('Exif\0\0', tiff({ 0x110: 'Model 7' }));
  const text = `Raw profile type exif\0\nexif\n  ${block.length}\n${block.toString('hex').replace(/.{72}/g, '$&\n')}\n`;
  const png = fs.readFileSync(ffmpeg('old.png'));
  const file = save('old.png', bytes(png.subarray(0, -12), be(text.length), 'tEXt', text, be(0), png.subarray(-12)));
  expect(fact(file, 'model')).toBe('Model 7');
});

test('BigTIFF', () => {
  const entry = (tag: number, value: number): Buffer => bytes(le(tag, 2), le(16, 2), le(1, 8), le(value, 8));
  const file = save(
    'big.tif',
    bytes('II+\0', le(8), le(16, 8), le(2, 8), entry(0x100, 90_000), entry(0x101, 80_000), le(0, 8)),
  );
  expect(fact(file, 'size')).toEqual({ width: 90_000, height: 80_000 });
});

describe('sidecars', () => {
  const sidecar = xmp(`<rdf:Description exif:DateTimeOriginal="2019-07-04T12:00:00.5-07:00" xap:Rating='4'>
    <exif:GPSLatitude>59,54.762N</exif:GPSLatitude><exif:GPSLongitude>10,44,46E</exif:GPSLongitude>
    <dc:title><rdf:Alt><rdf:li xml:lang="de">Fähre</rdf:li><rdf:li xml:lang="x-default">Færge &#x2192;</rdf:li></rdf:Alt></dc:title>
    <dc:subject><rdf:Bag><rdf:li>sea</rdf:li><rdf:li><![CDATA[<boats>]]></rdf:li></rdf:Bag></dc:subject></rdf:Description>`);

  test.for([
    ['one.xmp', Buffer.from(sidecar)],
    ['two.jpg.xmp', Buffer.from(`\ufeff<?xml version="1.0"?>\r\n${sidecar.replaceAll('\n', '\r\n')}`)],
    ['three.XMP', Buffer.from(`\ufeff${sidecar}`, 'utf16le')],
    ['four.xmp', Buffer.from(`\ufeff${sidecar}`, 'utf16le').swap16()],
    ['stray.xmp', bytes(Buffer.from(sidecar), '<!-- \xe9 -->')],
    ['five.xmp', Buffer.from(`<!-- exported -->\n${sidecar}`, 'latin1')],
  ] as const)('%s fills in what its picture lacks', ([name, content]) => {
    save(name, content);
    const file = save(`${name.split('.')[0]}.jpg`, withExif(jpeg, tiff({ 0x8769: { directory: { 0x9003: TAKEN } } })));
    expect(taken(file)).toBe('2022-03-05 00:30:07');
    expect([fact(file, 'title'), fact(file, 'rating'), fact(file, 'keywords')]).toEqual([
      'Færge →',
      4,
      ['sea', '<boats>'],
    ]);
    expect(fact(file, 'position')?.latitude).toBeCloseTo(59.9127, 4);
  });

  test('a sidecar speaks for itself, and not for a file that is no picture', () => {
    expect(taken(save('six.xmp', sidecar))).toBe('2019-07-04 12:00:00');
    expect(taken(save('six.txt', 'notes'))).toBeUndefined();
  });
});

test('any value by its name', async () => {
  const file = save('named.jpg', jpeg);
  label(file, {
    'EXIF:Flash#': '0',
    ExposureCompensation: '-0.5',
    UserComment: 'Grüße ✓',
    FocalLengthIn35mmFormat: '28',
    GPSSpeed: '12',
    'XMP:Label': 'Red',
    'XMP:City': 'Bergen',
    'IPTC:City': 'Bjørgvin',
  });
  const wanted = {
    flash: 'Flash did not fire',
    ExposureBiasValue: '-0.5',
    UserComment: 'Grüße ✓',
    'Focal Length In 35mm Film': '28',
    GPSSpeed: '12',
    ExifVersion: '0232',
    Label: 'Red',
    City: 'Bergen',
    'IPTC:City': 'Bjørgvin',
    NoSuchThing: undefined,
  };
  for (const [name, value] of Object.entries(wanted))
    expect((await readNamedValue(file, name)).value, name).toBe(value);
});

test('endless nesting and repetition meet a limit', () => {
  expect(readPhotoFact(save('deep.xmp', xmp('<a>'.repeat(500))), 'title').damage).toMatch(/more parts than/);
  const repeated = Array.from({ length: 50 }).reduce<Buffer>((content) => withExif(content, tiff({})), jpeg);
  expect(readPicture(bufferSource(repeated))?.exif).toHaveLength(8);
});

test('damage costs only what it hides, and is named', () => {
  const block = tiff({ 0x110: 'Model 7', 0x8769: 0xffff00 });
  const file = save('damaged.jpg', withExif(jpeg, block));
  expect(fact(file, 'model')).toBe('Model 7');
  expect(readPhotoFact(file, 'capture')).toEqual({ damage: 'its EXIF block is cut short or damaged' });
  expect(readPhotoFact(save('zeros.jpg', bytes('\xff\xd8\xff', Buffer.alloc(5e6))), 'size').damage).toMatch(
    /more parts than/,
  );
});
