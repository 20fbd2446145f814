/** A worker thread that runs jobs, and a pool that keeps some ready. */
import fs from 'node:fs';
import { Worker, type ResourceLimits } from 'node:worker_threads';
import { ProblemError, type Problem } from '../problem';

/** The thread's entry point, which the build makes. Unbundled source lacks it, and runs jobs on the calling thread. */
const THREAD_SCRIPT = new URL('thread.js', import.meta.url);

export interface JobRequest {
  readonly name: string;
  readonly input: unknown;
}

export type JobReply = { readonly output: unknown } | { readonly error: unknown; readonly problem?: Problem };

export function hasThreads(): boolean {
  return fs.existsSync(THREAD_SCRIPT);
}

/** The thread loads the `expected` jobs at once, and any other when it is asked to run it. */
export function startWorker(expected: readonly string[], resourceLimits?: ResourceLimits): Worker {
  return new Worker(THREAD_SCRIPT, { workerData: expected, resourceLimits });
}

export class Thread {
  private readonly worker: Worker;
  /** One for each job that has not been answered, in order. */
  private readonly unanswered: ((reply: JobReply) => void)[] = [];
  private failure?: JobReply;

  constructor(expected: readonly string[]) {
    this.worker = startWorker(expected);
    const fail = (error: unknown): void => {
      this.failure ??= { error };
      for (const settle of this.unanswered.splice(0)) settle(this.failure);
    };
    this.worker.on('message', (reply: JobReply) => this.unanswered.shift()?.(reply));
    this.worker.on('error', fail);
    this.worker.on('exit', () => fail(new Error('A thread stopped before its work was done.')));
  }

  /** Runs one job, after those given before. After an abort the thread is still at work, and must be ended. */
  async run(request: JobRequest, signal?: AbortSignal): Promise<unknown> {
    let abort = (): void => undefined;
    this.worker.postMessage(request);
    const reply =
      this.failure ??
      (await new Promise<JobReply>((settle) => {
        this.unanswered.push(settle);
        abort = () => settle({ error: signal!.reason });
        signal?.addEventListener('abort', abort);
      }));
    signal?.removeEventListener('abort', abort);
    if ('output' in reply) return reply.output;
    const { problem, error } = reply;
    throw problem ? new ProblemError(problem.code, problem.path, problem.message, problem.line) : error;
  }

  async end(): Promise<void> {
    await this.worker.terminate();
  }
}

/** Keeps threads between the stages of a task. `warm` starts them early, while the caller is still busy. */
export class ThreadPool {
  private readonly idle: Thread[] = [];

  get isWarm(): boolean {
    return this.idle.length > 0;
  }

  warm(count: number, jobs: readonly string[]): void {
    while (this.idle.length < count && hasThreads()) this.idle.push(new Thread(jobs));
  }

  take(job: string): Thread {
    return this.idle.pop() ?? new Thread([job]);
  }

  giveBack(thread: Thread): void {
    this.idle.push(thread);
  }

  close(): void {
    for (const thread of this.idle.splice(0)) void thread.end();
  }
}
