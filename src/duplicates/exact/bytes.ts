/** Compares whole files: by a sample, by a digest, or by reading them side by side. */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { openToRead } from '../../files/byte-source';
import type { Pace } from '../../files/control';
import { quickHash, quickHashOfWords } from '../finding/quick-hash';

/** Up to this many files are read side by side, which is several times faster than a digest of each. */
export const MOST_SIDE_BY_SIDE = 8;

const SAMPLE = 1024;
/** Most files that differ do so within their first page. */
const FIRST_READ = 2 ** 12;
const LARGEST_READ = 2 ** 18;

/** Shared by all callers, so none may `await` between filling a buffer and using it. */
const buffers: Buffer[] = [];
const bufferFor = (place: number): Buffer => (buffers[place] ??= Buffer.allocUnsafeSlow(LARGEST_READ));
const sampleWords = new Int32Array((2 * SAMPLE) / 4);
const samples = Buffer.from(sampleWords.buffer);

export interface SizedFile {
  readonly path: string;
  readonly size: number;
}

function fill(descriptor: number, into: Buffer, at: number, length: number, position: number): void {
  for (let done = 0; done < length;) {
    const count = fs.readSync(descriptor, into, at + done, length - done, position + done);
    if (count === 0) throw new Error('it changed while it was read');
    done += count;
  }
}

/** Hashes the start of a file, where tags are. */
export function headOf({ path, size }: SizedFile): number {
  return sampleAt(path, size, [0]);
}

/** Hashes the middle and the end of a file. */
export function sampleOf({ path, size }: SizedFile): number {
  const last = Math.max(0, size - SAMPLE);
  return sampleAt(path, size, [Math.floor(last / 2), last]);
}

function sampleAt(path: string, size: number, starts: readonly number[]): number {
  const length = Math.min(size, SAMPLE);
  const descriptor = openToRead(path);
  try {
    for (let part = 0; part < starts.length; part++) fill(descriptor, samples, part * length, length, starts[part]!);
  } finally {
    fs.closeSync(descriptor);
  }
  const filled = starts.length * length;
  return filled % 4 === 0 ? quickHashOfWords(sampleWords, filled / 4) : quickHash(samples, 0, filled);
}

export async function digestOf({ path, size }: SizedFile, pace: Pace): Promise<string> {
  const [hash, buffer] = [createHash('sha256'), bufferFor(0)];
  const descriptor = openToRead(path);
  try {
    for (let at = 0; at < size; at += LARGEST_READ) {
      if (pace.due()) await pace.breathe('Comparing', at, size);
      const length = Math.min(LARGEST_READ, size - at);
      fill(descriptor, buffer, 0, length, at);
      hash.update(buffer.subarray(0, length));
    }
  } finally {
    fs.closeSync(descriptor);
  }
  return hash.digest('base64');
}

/**
 * Reads files of one size side by side, and stops reading each once it differs from all others. Returns for each file
 * a number that it shares with the files of the same bytes, or the error that was thrown. Unless the files `lookAlike`,
 * the first read is short.
 */
export async function sortByBytes(
  paths: readonly string[],
  size: number,
  pace: Pace,
  lookAlike = true,
): Promise<(number | Error)[]> {
  const files = new SideBySide(paths);
  try {
    for (let at = 0, length = 0; at < size && files.areAnyAlike; at += length) {
      if (pace.due()) await pace.breathe('Comparing', at, size);
      length = Math.min(size - at, at === 0 && !lookAlike ? FIRST_READ : LARGEST_READ);
      files.split(at, length);
    }
    return files.classes;
  } finally {
    files.close();
  }
}

/** Open files, sorted into classes by the bytes that have been read so far. */
class SideBySide {
  /** For each file, the place of the first file of its class, or its error. */
  readonly classes: (number | Error)[] = [];
  areAnyAlike = true;
  private readonly descriptors: number[] = [];

  constructor(paths: readonly string[]) {
    let first = -1;
    for (let place = 0; place < paths.length; place++) {
      try {
        this.descriptors[place] = openToRead(paths[place]!);
        if (first < 0) first = place;
        this.classes[place] = first;
      } catch (error) {
        this.classes[place] = error as Error;
      }
    }
  }

  /** Splits the classes by one more piece. A file that is alone in its class is not read. */
  split(at: number, length: number): void {
    const { classes } = this;
    const before = classes.slice();
    this.areAnyAlike = false;
    for (let place = 0; place < classes.length; place++) {
      const old = before[place]!;
      if (typeof old !== 'number' || before.indexOf(old) === before.lastIndexOf(old)) continue;
      const buffer = bufferFor(place);
      try {
        fill(this.descriptors[place]!, buffer, 0, length, at);
      } catch (error) {
        classes[place] = error as Error;
        continue;
      }
      classes[place] = place;
      for (let other = old; other < place; other++) {
        if (before[other] !== old || classes[other] !== other) continue;
        if (buffer.compare(bufferFor(other), 0, length, 0, length) !== 0) continue;
        classes[place] = other;
        this.areAnyAlike = true;
        break;
      }
    }
  }

  close(): void {
    this.descriptors.forEach((descriptor) => fs.closeSync(descriptor));
  }
}
