import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { afterAll } from 'vitest';
import { decodeAudio, type DecodeOptions } from '../../src/audio/decode';
import type { PcmBlock } from '../../src/audio/pcm';
import { temporaryFolder } from '../support/audio-files';

/** Removed when the file's tests end. */
export function scratchFolder(): string {
  const folder = temporaryFolder();
  afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Two sweeps, so that no stretch of the sound is like another, nor one channel like the other. */
export function sweeps(seconds: number, sampleRate = 44_100): string {
  return `aevalsrc=0.4*sin(2*PI*t*(200+40*t))|0.3*sin(2*PI*t*(900-30*t)):d=${seconds}:s=${sampleRate}`;
}

/** Encodes one of ffmpeg's generated sounds into each named file, with the options given for it. */
export function encode(folder: string, sound: string, files: Record<string, string>): void {
  const outputs = Object.entries(files).flatMap(([name, options]) => [...options.split(' ').filter(Boolean), name]);
  execFileSync('ffmpeg', ['-v', 'error', '-nostdin', '-y', '-f', 'lavfi', '-i', sound, ...outputs], { cwd: folder });
}

export function concatenated(pieces: readonly Float32Array[]): Float32Array {
  const bytes = Buffer.concat(pieces.map((piece) => Buffer.from(piece.buffer, piece.byteOffset, piece.byteLength)));
  return new Float32Array(new Uint8Array(bytes).buffer);
}

export async function blocksOf(path: string, options?: DecodeOptions): Promise<PcmBlock[]> {
  const blocks = [];
  for await (const block of decodeAudio(path, options)) blocks.push(block);
  return blocks;
}

export async function channelsOf(path: string, options?: DecodeOptions): Promise<Float32Array[]> {
  const blocks = await blocksOf(path, options);
  return blocks[0]?.channels.map((_, at) => concatenated(blocks.map(({ channels }) => channels[at]!))) ?? [];
}

/** The same as ffmpeg decodes them, in one run. */
export function channelsByFfmpeg(files: readonly { path: string; channels: number }[]): Float32Array[][] {
  const inputs = files.flatMap(({ path }) => [...(path.endsWith('.opus') ? ['-c:a', 'libopus'] : []), '-i', path]);
  const outputs = files.flatMap(({ path }, at) => ['-map', `${at}:a`, '-f', 'f32le', `${path}.raw`]);
  execFileSync('ffmpeg', ['-v', 'error', '-nostdin', '-y', ...inputs, ...outputs]);
  return files.map(({ path, channels }) => {
    const samples = new Float32Array(new Uint8Array(fs.readFileSync(`${path}.raw`)).buffer);
    return Array.from({ length: channels }, (_, channel) =>
      samples.subarray(0, samples.length / channels).map((_, at) => samples[at * channels + channel]!),
    );
  });
}

/** Over the length of the shorter. */
export function largestDifference(one: Float32Array, other: Float32Array): number {
  let largest = 0;
  for (let at = 0; at < Math.min(one.length, other.length); at++) {
    largest = Math.max(largest, Math.abs(one[at]! - other[at]!));
  }
  return largest;
}
