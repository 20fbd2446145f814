import type { Problem } from './problem';

export interface Progress {
  /** What is going on, such as "Renaming". */
  readonly activity: string;
  readonly done: number;
  /** 0 when it is not known. */
  readonly total: number;
  /** Whether `done` is a percentage rather than a count. */
  readonly isPercent?: boolean;
}

/** Lets the editor or the command watch and cancel long work. */
export interface Control {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Called at once with a warning for which the user may want to cancel. The result repeats the warning. */
  readonly onWarning?: (problem: Problem) => void;
}

const YIELD_INTERVAL_MS = 50;

/**
 * Bulk work uses synchronous calls, which are several times faster, and so must let the event loop run now and then
 * for a Cancel to arrive: `if (pace.due()) await pace.breathe('Renaming', done, total)`.
 */
export class Pace {
  private next = performance.now() + YIELD_INTERVAL_MS;

  constructor(readonly control: Control = {}) {}

  get signal(): AbortSignal | undefined {
    return this.control.signal;
  }

  due(): boolean {
    return performance.now() >= this.next;
  }

  warn(problem: Problem): void {
    this.control.onWarning?.(problem);
  }

  throwIfCancelled(): void {
    this.control.signal?.throwIfAborted();
  }

  /** Reports progress and yields to the event loop. Throws the signal's reason if the work was cancelled. */
  async breathe(activity: string, done: number, total: number): Promise<void> {
    this.control.onProgress?.({ activity, done, total });
    await new Promise((resolve) => setImmediate(resolve));
    this.next = performance.now() + YIELD_INTERVAL_MS;
    this.throwIfCancelled();
  }
}
