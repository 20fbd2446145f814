import { Pace } from '../../files/control';
import type { Job } from '../../files/threads/jobs';
import { failureOf, type Failure } from '../finding/measures';
import { sortByBytes, type Comparison } from './bytes';

export function millisecondsToCompare(count: number, size: number): number {
  return count * (0.015 + size / 2 ** 22);
}

/** For each file of each comparison: a number that it shares with those of the same bytes. */
export const COMPARING: Job<readonly Comparison[], (number | Failure)[][]> = {
  name: 'compare-files',
  async run(comparisons, signal) {
    const pace = new Pace({ signal });
    const results: (number | Failure)[][] = [];
    for (const comparison of comparisons) {
      const sorted = await sortByBytes(comparison, pace);
      results.push(sorted.map((result) => (typeof result === 'number' ? result : failureOf(result))));
    }
    return results;
  },
};
