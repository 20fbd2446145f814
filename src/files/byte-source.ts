import fs from 'node:fs';
import { orNothing } from './system-error';
import { systemPath } from './system-path';

/** Random access to a file's bytes, so that a parser reads only what it needs. */
export interface ByteSource {
  readonly size: number;
  /** Returns fewer bytes only at the end of the file. The buffer may be shared: do not change it. */
  read(start: number, length: number): Buffer;
}

export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

export interface FileSource extends ByteSource {
  readonly stats: fs.Stats;
  close(): void;
}

/** Parsers make many small reads near each other; one system call serves a window of this size. */
const WINDOW = 4096;

export function bufferSource(bytes: Uint8Array): ByteSource {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return {
    size: buffer.length,
    read: (start, length) => buffer.subarray(Math.max(0, start), Math.max(0, start + length)),
  };
}

export function readRange(source: ByteSource, { start, end }: ByteRange): Buffer {
  return source.read(start, end - start);
}

/** Returns a descriptor. Without O_NONBLOCK, opening a named pipe would wait for a writer for ever. */
export function openToRead(path: string): number {
  return fs.openSync(systemPath(path), fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0));
}

export function openSource(path: string): FileSource {
  const descriptor = openToRead(path);
  try {
    return sourceOf(descriptor);
  } catch (error) {
    fs.closeSync(descriptor);
    throw error;
  }
}

function sourceOf(descriptor: number): FileSource {
  const stats = fs.fstatSync(descriptor);
  if (!stats.isFile()) throw Object.assign(new Error('it is not a regular file'), { code: 'ENOTFILE' });
  let window: Buffer = Buffer.alloc(0);
  let windowStart = 0;
  return {
    size: stats.size,
    stats,
    read(wantedStart, length) {
      const start = Math.max(0, wantedStart);
      const end = Math.min(stats.size, wantedStart + length);
      if (!(end > start)) return Buffer.alloc(0);
      if (start < windowStart || end > windowStart + window.length) {
        window = readAt(descriptor, start, Math.min(stats.size - start, Math.max(end - start, WINDOW)));
        windowStart = start;
      }
      return window.subarray(start - windowStart, end - windowStart);
    },
    close: () => fs.closeSync(descriptor),
  };
}

export function withSource<Result>(path: string, use: (source: FileSource) => Result): Result {
  const source = openSource(path);
  try {
    return use(source);
  } finally {
    source.close();
  }
}

let slab = Buffer.alloc(0);

/**
 * Like `withSource`, but reuses the read buffers for the next file, so the result must not refer to them. `shortcut` is
 * tried first. It reads without knowing the file's size, which saves a system call, and may give up with `undefined`.
 */
export function withReusedBuffers<Result extends Readonly<Record<string, readonly string[]>>>(
  path: string,
  shortcut: (source: Pick<ByteSource, 'read'>) => Result | undefined,
  read: (source: FileSource) => Result,
): Result {
  if (slab.length < 4 * WINDOW) slab = Buffer.allocUnsafeSlow(16 * WINDOW);
  const unused = slab;
  const descriptor = openToRead(path);
  try {
    // If a read fails, `read` fails too, and gives the better reason.
    const quick = orNothing(() => shortcut({ read: (start, length) => readAt(descriptor, start, length) }));
    return quick ?? read(sourceOf(descriptor));
  } finally {
    slab = unused;
    fs.closeSync(descriptor);
  }
}

/** Cuts small buffers from a slab. A window is too large for Node's pool, and allocating costs more than the read. */
function allocate(length: number): Buffer {
  if (length > WINDOW) return Buffer.allocUnsafe(length);
  if (slab.length < length) slab = Buffer.allocUnsafeSlow(16 * WINDOW);
  const bytes = slab.subarray(0, length);
  // Keeps buffers 8-byte aligned, as Node's pool does, for callers that view them as typed arrays.
  slab = slab.subarray(Math.ceil(length / 8) * 8);
  return bytes;
}

/** Reads `length` bytes from `start`, or fewer at the end of the file. */
export function readAt(descriptor: number, start: number, length: number): Buffer {
  const bytes = allocate(length);
  let filled = 0;
  while (filled < length) {
    const count = fs.readSync(descriptor, bytes, filled, length - filled, start + filled);
    if (count === 0) return bytes.subarray(0, filled);
    filled += count;
  }
  return bytes;
}
