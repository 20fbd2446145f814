import fs from 'node:fs';
import { parentOf } from './paths';
import { errorCode, orNothing } from './system-error';
import { systemPath } from './system-path';

/** Enough of a file's state to tell that it is no longer what the user saw. */
export interface Stamp {
  readonly size: number;
  /** Milliseconds since 1970. */
  readonly modified: number;
  /** Absent where the file's identity cannot be relied on, as after a restart or on FAT. */
  readonly inode?: number;
}

/** Calls `lstat`, so a link is not followed. Returns `undefined` if the path does not exist. */
export function statEntry(path: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(systemPath(path), { throwIfNoEntry: false });
  } catch (error) {
    if (errorCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** Calls `stat`, so links are followed. Returns `undefined` if the path does not exist or cannot be reached. */
export function statTarget(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(systemPath(path), { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Whether anything has this path. One that cannot be checked counts as free, and a plan will report the cause. */
export function isPathTaken(path: string): boolean {
  return orNothing(() => statEntry(path)) !== undefined;
}

export function leadsToFolder(path: string): boolean {
  return statTarget(path)?.isDirectory() === true;
}

/** Returns the folder itself, or the nearest one above it that exists. */
export function existingFolder(folder: string): string {
  return leadsToFolder(folder) || parentOf(folder) === folder ? folder : existingFolder(parentOf(folder));
}

export function stampOf(stats: Pick<fs.Stats, 'size' | 'mtimeMs' | 'ino'>): Stamp {
  return { size: stats.size, modified: stats.mtimeMs, inode: stats.ino };
}

/** Compares timestamps with a tolerance: FAT rounds them to two seconds, and setting one loses the nanoseconds. */
export function sameTime(one: number, other: number): boolean {
  const tolerance = one % 1000 === 0 || other % 1000 === 0 ? 2000 : 0.01;
  return Math.abs(one - other) < tolerance;
}

/** Whether an entry is unchanged since its stamp. A folder's size and time are ignored, as its entries change them. */
export function matchesStamp(
  stats: Pick<fs.Stats, 'size' | 'mtimeMs' | 'ino' | 'isDirectory'>,
  stamp: Stamp,
  stableInodes = true,
): boolean {
  if (stableInodes && stamp.inode !== undefined && stamp.inode !== stats.ino) return false;
  return stats.isDirectory() || (stats.size === stamp.size && sameTime(stats.mtimeMs, stamp.modified));
}
