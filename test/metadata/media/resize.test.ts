import fs from 'node:fs';
import { expect, test } from 'vitest';
import { resizePicture } from '../../../src/metadata/image/resize';
import { be, heic, HEVC_FRAME, rawFiles, tiff, withExif } from './built-pictures';
import { ffmpeg, rgbOf, save } from './tools';

const original = ffmpeg('original.png');
const jpeg = fs.readFileSync(ffmpeg('original.jpg', ['-frames:v', '1', '-q:v', '1']));
const hevc = fs.readFileSync(ffmpeg('frame.mp4', HEVC_FRAME));

/** How far, out of 255, a result is on average from what ffmpeg makes of the original. */
function distance(result: Uint8Array, filter: string): number {
  const [ours, theirs] = [rgbOf(save('result.jpg', result)), rgbOf(original, filter)];
  expect(ours.length).toBe(theirs.length);
  return ours.reduce((sum, value, at) => sum + Math.abs(value - theirs[at]!), 0) / ours.length;
}

test.for([
  ['PNG', () => fs.readFileSync(original)],
  ['WebP', () => fs.readFileSync(ffmpeg('a.webp'))],
  ['BMP', () => fs.readFileSync(ffmpeg('a.bmp'))],
  ['TIFF', () => fs.readFileSync(ffmpeg('a.tif', ['-frames:v', '1', '-compression_algo', 'lzw']))],
  ['HEIC', () => heic(hevc)],
] as const)('%s shrinks to what ffmpeg makes of it', async ([, make]) => {
  const result = await resizePicture(make(), 32);
  expect(result).toMatchObject({ mime: 'image/jpeg', width: 32, height: 24 });
  expect(distance(result.bytes, 'scale=32:24:flags=area')).toBeLessThan(12);
});

test.for([
  [2, 'hflip'],
  [3, 'hflip,vflip'],
  [4, 'vflip'],
  [5, 'transpose=cclock_flip'],
  [6, 'transpose=clock'],
  [7, 'transpose=clock_flip'],
  [8, 'transpose=cclock'],
] as const)('orientation %i comes out upright', async ([orientation, filter]) => {
  const { bytes } = await resizePicture(withExif(jpeg, tiff({ 0x112: orientation })), 32);
  expect(distance(bytes, `scale=32:24:flags=area,${filter}`)).toBeLessThan(12);
});

test("a turned HEIC and a RAW file's preview come out upright", async () => {
  for (const content of [heic(hevc, 3), rawFiles(jpeg).nef!]) {
    expect(distance((await resizePicture(content, 32)).bytes, 'scale=32:24:flags=area,transpose=clock')).toBeLessThan(
      12,
    );
  }
});

test('what fits keeps its bytes, and what shows through stays a PNG', async () => {
  expect((await resizePicture(jpeg, 64)).bytes).toBe(jpeg);
  const clear = ffmpeg('clear.png', ['-frames:v', '1', '-vf', 'format=rgba,colorchannelmixer=aa=0.5']);
  expect((await resizePicture(fs.readFileSync(clear), 10)).mime).toBe('image/png');
});

test('what cannot be decoded is refused, and the next picture still works', async () => {
  const enormous = fs.readFileSync(original).fill(be(60_000), 16, 24);
  await expect(resizePicture(Buffer.from('text'), 10)).rejects.toThrow(/not a picture/);
  await expect(resizePicture(enormous, 10)).rejects.toThrow(/megapixels/);
  await expect(resizePicture(fs.readFileSync(original).subarray(0, 200), 10)).rejects.toThrow(/damaged/);
  await expect(resizePicture(heic(hevc).subarray(0, -1000), 10)).rejects.toThrow(/damaged/);
  expect((await resizePicture(jpeg, 8)).width).toBe(8);
  expect((await resizePicture(heic(hevc), 8)).width).toBe(8);
});
