/** What the calls of Linux and macOS have in common. */
import os from 'node:os';
import { decodeName, systemPath } from '../system-path';
import type { SystemCalls } from './call-types';
import { callError, errnoName, type Koffi } from './koffi';

const NUL_OR_RAW_BYTE = /[\0\udc80-\udcff]/;

/** Converts a path or a name to a C string. */
export function cText(text: string): string | Buffer {
  if (!NUL_OR_RAW_BYTE.test(text)) return text;
  // C would end the text there, and so act on another file.
  if (text.includes('\0')) throw callError('EINVAL', 'open', text);
  const given = systemPath(text);
  return typeof given === 'string' ? given : Buffer.concat([given, Buffer.of(0)]);
}

export function checked(koffi: Koffi, result: number, syscall: string, path: string): number {
  if (result < 0) throw callError(errnoName(koffi.errno()), syscall, path);
  return result;
}

export function renameResult(koffi: Koffi, result: number): ReturnType<NonNullable<SystemCalls['renameIfFree']>> {
  return result === 0 ? 'done' : koffi.errno() === os.constants.errno.EEXIST ? 'taken' : 'failed';
}

/** Reads a result in two calls: the first, without a buffer, returns the size. */
export function readSized(call: (buffer: Buffer | null, size: number) => number): Buffer {
  const buffer = Buffer.alloc(call(null, 0));
  return buffer.length === 0 ? buffer : buffer.subarray(0, call(buffer, buffer.length));
}

/** Lists a file's attribute names. The list is empty on a volume that does not support attributes. */
export function listNames(koffi: Koffi, path: string, call: (buffer: Buffer | null, size: number) => number): string[] {
  const list = readSized((buffer, size) => {
    const result = call(buffer, size);
    const hasNone = result < 0 && ['ENOTSUP', 'ENOSYS'].includes(errnoName(koffi.errno()));
    return hasNone ? 0 : checked(koffi, result, 'listxattr', path);
  });
  return decodeName(list).split('\0').filter(Boolean);
}
