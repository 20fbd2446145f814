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

function asPlainData(result: number | Error): number | Failure {
  return typeof result === 'number' ? result : failureOf(result);
}

/** For each file of each comparison: a number that it shares with those of the same bytes. */
export const COMPARING: Job<readonly Comparison[], (number | Failure)[][]> = {
  name: 'compare-files',
  async run(comparisons, signal) {
    const pace = new Pace({ signal });
    const results: (number | Failure)[][] = [];
    for (let at = 0; at < comparisons.length; at++) {
      const { paths, size, lookAlike } = comparisons[at]!;
      results.push((await sortByBytes(paths, size, pace, lookAlike)).map(asPlainData));
    }
    return results;
  },
};
