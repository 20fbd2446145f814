import { Pace } from '../../files/control';
import type { Job } from '../../files/threads/jobs';
import { failureOf, type Failure } from '../finding/measures';
import { sortByBytes } from './bytes';

export interface Comparison {
  readonly paths: readonly string[];
  readonly size: number;
  /** Whether samples of the files were equal. */
  readonly lookAlike: boolean;
}

export function millisecondsToCompare(count: number, size: number): number {
  return count * (0.015 + size / 2 ** 22);
}

/** For each file of each comparison: a number that it shares with those of the same bytes. */
export const COMPARING: Job<readonly Comparison[], (number | Failure)[][]> = {
  name: 'compare-files',
  async run(comparisons, signal) {
    const pace = new Pace({ signal });
    const results: (number | Failure)[][] = [];
    for (const { paths, size, lookAlike } of comparisons) {
      const sorted = await sortByBytes(paths, size, pace, lookAlike);
      results.push(sorted.map((result) => (typeof result === 'number' ? result : failureOf(result))));
    }
    return results;
  },
};
