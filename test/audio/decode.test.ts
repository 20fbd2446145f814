import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { decodeAudio } from '../../src/audio/decode';
import { endOf, lengthOf, type Damage } from '../../src/audio/pcm';
import { edited } from '../support/audio-files';
import { blocksOf, channelsByFfmpeg, channelsOf, encode, largestDifference, scratchFolder, sweeps } from './sound';

const folder = scratchFolder();
const SECONDS = 4;
const SURROUND = '-af pan=5.1|FL=c0|FR=c1|FC=0.5*c0|LFE=0*c0|BL=0.25*c1|BR=0.7*c0';
const NO_FFMPEG = { ffmpeg: `${folder}/no-such-program` };

/** Name, ffmpeg's options, channels, and how far two decoders may differ. */
const BUILT_IN = [
  ['a.wav', '', 2, 0],
  ['8.wav', '-c:a pcm_u8 -ac 1', 1, 0],
  ['24.wav', '-c:a pcm_s24le -rf64 always', 2, 0],
  ['float.wav', '-c:a pcm_f64le', 2, 0],
  ['24.aiff', '-c:a pcm_s24be', 2, 0],
  ['sowt.aiff', '-c:a pcm_s16le', 2, 0],
  ['a.flac', '-sample_fmt s16', 2, 0],
  ['24.flac', '-sample_fmt s32 -ar 96000', 2, 0],
  ['surround.flac', `${SURROUND} -sample_fmt s16`, 6, 0],
  ['a.mp3', '-q:a 2', 2, 1e-4],
  ['small.mp3', '-ac 1 -ar 22050 -b:a 32k', 1, 1e-4],
  ['a.ogg', '-q:a 8 -page_duration 100000', 2, 1e-4],
  ['surround.ogg', SURROUND, 6, 1e-4],
  ['a.opus', '-b:a 192k -page_duration 100000', 2, 2e-3],
  ['surround.opus', SURROUND, 6, 2e-3],
] as const;
const OTHERS = {
  'alac.m4a': '-c:a alac',
  'aac.m4a': '',
  'a.wv': '',
  'ulaw.wav': '-c:a pcm_mulaw',
  'a.oga': '-c:a flac',
};

const builtIn = Object.fromEntries(BUILT_IN.map(([name, options]) => [name, options]));
encode(folder, sweeps(SECONDS), { ...builtIn, ...OTHERS, 'a.mp2': '', 'bare.mp3': '-write_xing 0' });
const expected = channelsByFfmpeg(BUILT_IN.map(([name, , channels]) => ({ path: `${folder}/${name}`, channels })));

describe.each(BUILT_IN.map((row, index) => [row[0], index, row[3]] as const))('%s', (name, index, tolerance) => {
  const path = `${folder}/${name}`;

  test('decodes as ffmpeg does, to the length that was encoded, and shows no damage', async () => {
    const damage: Damage[] = [];
    const blocks = await blocksOf(path, { ...NO_FFMPEG, thorough: true, onDamage: (found) => damage.push(found) });
    expect(damage).toEqual([]);
    expect(endOf(blocks.at(-1)!)).toBeCloseTo(SECONDS, 5);
    const channels = await channelsOf(path, NO_FFMPEG);
    expect(channels.map(({ length }) => length)).toEqual(expected[index]!.map(() => SECONDS * blocks[0]!.sampleRate));
    for (const [at, samples] of channels.entries()) {
      expect(largestDifference(samples, expected[index]![at]!)).toBeLessThanOrEqual(tolerance);
    }
  });

  test.each([0.01, 1.2345, 3.25, 3.99])('starts at %f seconds to the sample', async (from) => {
    const { sampleRate } = (await blocksOf(path, { to: 0.001 }))[0]!;
    const [first, last] = [Math.round(from * sampleRate), Math.round(Math.min(SECONDS, from + 0.3) * sampleRate)];
    const [samples] = await channelsOf(path, { from, to: from + 0.3 });
    expect(samples).toHaveLength(last - first);
    expect(largestDifference(samples!, expected[index]![0]!.subarray(first))).toBeLessThanOrEqual(tolerance);
  });
});

test.each(['a.mp2', 'bare.mp3'])('%s, which tells no length, is decoded to its last frame', async (name) => {
  const [reference] = channelsByFfmpeg([{ path: `${folder}/${name}`, channels: 2 }])[0]!;
  const [samples] = await channelsOf(`${folder}/${name}`, NO_FFMPEG);
  expect(samples).toHaveLength(reference!.length);
  expect(largestDifference(samples!, reference!)).toBeLessThan(1e-3);
});

test.each(Object.keys(OTHERS))('%s goes through ffmpeg, and says so when there is none', async (name) => {
  const [samples] = await channelsOf(`${folder}/${name}`, { from: 1 });
  expect(samples).toHaveLength((SECONDS - 1) * 44_100);
  expect(largestDifference(samples!.subarray(2048, 44_100), expected[0]![0]!.subarray(44_100 + 2048))).toBeLessThan(
    0.05,
  );
  await expect(blocksOf(`${folder}/${name}`, NO_FFMPEG)).rejects.toMatchObject({ problem: { code: 'needs-ffmpeg' } });
});

test("Apple's note of delay and padding is followed", async () => {
  const hex = (value: number, digits = 8): string => value.toString(16).padStart(digits, '0');
  const total = lengthOf(await channelsOf(`${folder}/bare.mp3`));
  const values = [` ${hex(0)} ${hex(576)} ${hex(total - 576 - 176_400)} ${hex(176_400, 16)}`];
  const raw = [{ kind: 'id3v2' as const, key: 'COMM:iTunSMPB:eng', values }];
  fs.writeFileSync(`${folder}/apple.mp3`, edited(fs.readFileSync(`${folder}/bare.mp3`), { raw }));
  const [samples] = await channelsOf(`${folder}/apple.mp3`);
  expect(samples).toHaveLength(176_400);
  expect(largestDifference(samples!.subarray(0, 170_000), expected[0]![0]!)).toBeLessThan(0.05);
});

test('streams that follow each other in one Ogg file play in turn, and can be sought', async () => {
  const path = `${folder}/chain.ogg`;
  fs.writeFileSync(path, Buffer.concat(['a.ogg', 'a.opus'].map((name) => fs.readFileSync(`${folder}/${name}`))));
  const blocks = await blocksOf(path, NO_FFMPEG);
  expect([...new Set(blocks.map(({ sampleRate }) => sampleRate))]).toEqual([44_100, 48_000]);
  expect(endOf(blocks.at(-1)!)).toBeCloseTo(2 * SECONDS, 5);
  const [samples] = await channelsOf(path, { from: SECONDS + 3 });
  const opus = expected[BUILT_IN.findIndex(([name]) => name === 'a.opus')]![0]!;
  expect(samples).toHaveLength(48_000);
  expect(largestDifference(samples!, opus.subarray(3 * 48_000))).toBeLessThan(2e-3);
});

test.each(['a.flac', 'alac.m4a'])('%s goes on when it is renamed meanwhile, whatever its name', async (name) => {
  const path = `${folder}/-i concat:a|b ${name}`;
  fs.copyFileSync(`${folder}/${name}`, path);
  let count = 0;
  for await (const { channels } of decodeAudio(path)) {
    if (count === 0) fs.renameSync(path, `${folder}/renamed`);
    count += lengthOf(channels);
  }
  expect(count).toBe(SECONDS * 44_100);
});

test('what holds no sound is refused by name', async () => {
  fs.writeFileSync(`${folder}/text.mp3`, 'Not found\n'.repeat(50));
  fs.writeFileSync(`${folder}/empty.mp3`, '');
  const codes = { 'text.mp3': 'undecodable', 'empty.mp3': 'undecodable', 'missing.mp3': 'unreadable' };
  for (const [name, code] of Object.entries(codes)) {
    await expect(blocksOf(`${folder}/${name}`)).rejects.toMatchObject({ problem: { code, path: `${folder}/${name}` } });
  }
});
