/** Reads the sizes and times of many entries, overlapping the calls on a slow drive. */
import fs from 'node:fs';
import type { Control } from './control';
import { parentOf } from './paths';
import { isSlowDrive } from './slow-drive';
import { statEntry } from './stamp';
import { orNothing } from './system-error';
import { runInBundles } from './threads/bundles';
import type { Job } from './threads/jobs';
import type { ThreadPool } from './threads/pool';

const FIELDS = ['mode', 'dev', 'ino', 'nlink', 'size', 'atimeMs', 'mtimeMs', 'ctimeMs', 'birthtimeMs'] as const;
/** Fewer calls are over before threads have started. */
const WORTH_THREADS = 100;

export type BriefStats = Pick<fs.Stats, (typeof FIELDS)[number] | 'isFile' | 'isDirectory' | 'isSymbolicLink'>;
export type StatEntry = (path: string) => BriefStats | undefined;

/** Gives the `FIELDS` of each path in turn. They stay 0 where the call fails, and no entry has the mode 0. */
export function packStats(paths: readonly string[]): Float64Array {
  const numbers = new Float64Array(FIELDS.length * paths.length);
  paths.forEach((path, at) => {
    const stats = orNothing(() => statEntry(path));
    if (stats) FIELDS.forEach((field, offset) => (numbers[FIELDS.length * at + offset] = stats[field]));
  });
  return numbers;
}

/** Returns `undefined` where the call failed. */
export function unpackStats(numbers: Float64Array, start = 0): BriefStats | undefined {
  if (numbers[start] === 0) return undefined;
  const stats = Object.create(fs.Stats.prototype) as BriefStats;
  FIELDS.forEach((field, offset) => (stats[field] = numbers[start + offset]!));
  return stats;
}

export const READING_STATS: Job<readonly string[], Float64Array> = { name: 'read-stats', run: packStats };

/**
 * Returns a stand-in for `statEntry`. On a slow drive it has read these paths ahead, many at a time, and answers as of
 * then. Any other path, and one whose call failed, is asked of the drive, so that errors are thrown as usual.
 */
export async function statAhead(
  paths: readonly string[],
  { signal, onProgress }: Control,
  pool?: ThreadPool,
): Promise<StatEntry> {
  if (paths.length < WORTH_THREADS || !isSlowDrive(parentOf(paths[0]!))) return statEntry;
  const numbers = new Float64Array(FIELDS.length * paths.length);
  await runInBundles(READING_STATS, paths, { signal, onProgress, activity: 'Reading files', pool }, (read, first) =>
    numbers.set(read, FIELDS.length * first),
  );
  const starts = new Map(paths.map((path, at) => [path, FIELDS.length * at]));
  return (path) => {
    const start = starts.get(path);
    return (start === undefined ? undefined : unpackStats(numbers, start)) ?? statEntry(path);
  };
}
