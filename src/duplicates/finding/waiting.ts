/** How many threads to use on a slow drive, where a thread spends most of its time waiting. */
import { threadCount } from '../../files/threads/jobs';

/** Estimates for a NAS: finding, opening, reading and closing a file, and each megabyte that is read from it. */
const FILE_MS = 10;
const MEGABYTE_MS = 16;
/** Larger files are limited by the disk and the network. Many such streams would only make a hard disk seek. */
export const HUGE_BYTES = 32 * 2 ** 20;
const MOST_STREAMS = 4;
/** The estimates are rough, and too few threads cost more than too many. */
const MARGIN = 2;

export function millisecondsToWait(bytes: number): number {
  return FILE_MS + (MEGABYTE_MS * bytes) / 2 ** 20;
}

/** Returns enough threads to keep the cores busy. More would only cost memory, which decoding needs much of. */
export function threadsToOverlap(working: number, waiting: number, areHuge: boolean, limit?: number): number {
  const cores = threadCount(limit);
  const enough = Math.min(Math.ceil(cores * (1 + (MARGIN * waiting) / working)), threadCount(limit, true));
  if (working > waiting) return Math.max(cores, enough);
  return areHuge ? Math.min(enough, MOST_STREAMS) : enough;
}
