import { prefixOf } from '../../files/paths';
import { statEntry } from '../../files/stamp';
import { orNothing } from '../../files/system-error';
import { systemCalls } from '../../files/system/calls';
import type { Job } from '../../files/threads/jobs';

/** How many files a thread takes at a time. */
export const AT_ONCE = 64;

/** With the fields of a `PrintedListing`. */
interface StampsToCheck extends Readonly<Record<'root' | 'paths' | 'kinds' | 'stamps', string>> {
  /** Whether the files are so many, and their drive so fast, that the cost of Node's `lstat` counts. */
  readonly isHurried: boolean;
  /** A counter in shared memory: how many files all the threads together have taken so far. */
  readonly taken: Int32Array;
}

/** Returns whether the files that this thread took are unchanged. Any error counts as a change. */
export const CHECKING_STAMPS: Job<StampsToCheck, boolean> = {
  name: 'check-stamps',
  run({ root, paths, kinds, stamps, isHurried, taken }) {
    const numbers = Buffer.from(stamps, 'base64');
    const names = paths.split('\0');
    const prefix = prefixOf(root);
    const quick = isHurried ? orNothing(() => systemCalls().openStamps?.(root)) : undefined;
    const holds = (at: number): boolean => {
      const size = numbers.readDoubleLE(16 * at);
      const modified = numbers.readDoubleLE(16 * at + 8);
      if (quick?.has(names[at]!, size, modified)) return true;
      const stats = statEntry(prefix + names[at]!);
      if (kinds[at] === 'd' && stats?.isDirectory()) return true;
      return stats?.size === size && stats.mtimeMs === modified;
    };
    try {
      for (let start; (start = Atomics.add(taken, 0, AT_ONCE)) < kinds.length;) {
        for (let at = start; at < Math.min(start + AT_ONCE, kinds.length); at++) if (!holds(at)) return false;
      }
      return true;
    } catch {
      return false;
    } finally {
      quick?.close();
    }
  },
};
