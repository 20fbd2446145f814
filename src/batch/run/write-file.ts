/** Writes a new file from an old one and a delta, in bounded memory, and reads it back. */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { readAt, type ByteSource } from '../../files/byte-source';
import { errorCode } from '../../files/system-error';
import { systemPath } from '../../files/system-path';
import { PIECE, piecesOf, type Hunk } from '../delta';
import type { RunContext } from './context';

const NO_SUCH_PROPERTY = new Set(['EPERM', 'ENOTSUP', 'EINVAL', 'ENOSYS']);
const READS_BACK_WRONG = 'what was written reads back wrong; check the drive';
/** This much of a new file stays in memory to be compared, which is quicker than the hash that checks the rest. */
const MOST_KEPT = 16 * PIECE;

export interface NewFile {
  readonly path: string;
  readonly source: ByteSource;
  readonly hunks: Iterable<Hunk>;
  /** Only its owner may read it, as its source may be private. */
  readonly isPrivate: boolean;
}

/** Writes the file and returns its descriptor, not yet flushed. After a failure the caller removes the file. */
export async function writeNewFile(
  { path, source, hunks, isPrivate }: NewFile,
  context: Pick<RunContext, 'breathe'>,
): Promise<number> {
  const descriptor = fs.openSync(systemPath(path), 'wx+', isPrivate ? 0o600 : 0o666);
  try {
    const [kept, written] = [[] as { piece: Uint8Array; at: number }[], createHash('sha1')];
    let [size, keptSize] = [0, 0];
    // Keeping the start of a large file would save next to no time.
    const mostKept = source.size > 4 * MOST_KEPT ? 0 : MOST_KEPT;
    for (const piece of piecesOf(source, hunks)) {
      writeAt(descriptor, piece, size);
      if (size < mostKept) {
        kept.push({ piece, at: size });
        keptSize += piece.length;
      } else written.update(piece);
      size += piece.length;
      await context.breathe();
    }
    if (!kept.every(({ piece, at }) => hasBytes(descriptor, piece, at))) throw new Error(READS_BACK_WRONG);
    if (keptSize === size) return descriptor;
    const read = createHash('sha1');
    for (let at = keptSize; at < size; at += PIECE) {
      read.update(readAt(descriptor, at, Math.min(PIECE, size - at)));
      await context.breathe();
    }
    if (!read.digest().equals(written.digest())) throw new Error(READS_BACK_WRONG);
    return descriptor;
  } catch (error) {
    fs.closeSync(descriptor);
    throw error;
  }
}

/** Tries each in turn, and tells whether one worked: not every volume has owners and modes, nor may every user set them. */
export function whereSupported(...attempts: (() => void)[]): boolean {
  for (const attempt of attempts) {
    try {
      attempt();
      return true;
    } catch (error) {
      if (!NO_SUCH_PROPERTY.has(errorCode(error) ?? '')) throw error;
    }
  }
  return false;
}

export function writeAt(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;) {
    done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
  }
}

export function writeChecked(descriptor: number, bytes: Uint8Array, position: number): void {
  writeAt(descriptor, bytes, position);
  if (!hasBytes(descriptor, bytes, position)) throw new Error(READS_BACK_WRONG);
}

let compared: Buffer | undefined;

/** Whether the file has these bytes at this position. One buffer serves all calls, which saves collecting garbage. */
export function hasBytes(descriptor: number, bytes: Uint8Array, position: number): boolean {
  compared ??= Buffer.allocUnsafeSlow(PIECE);
  for (let done = 0; done < bytes.length;) {
    const count = fs.readSync(descriptor, compared, 0, Math.min(PIECE, bytes.length - done), position + done);
    if (count === 0 || compared.compare(bytes, done, done + count, 0, count) !== 0) return false;
    done += count;
  }
  return true;
}
