/** Spreads the same work on many inputs over the processor's cores. */
import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import type { Control } from '../control';
import { hasThreads, Thread, type ThreadPool } from './pool';

/** Work for a thread, with plain data as input and output. The thread finds it by name in `worker/jobs.ts`. */
export interface Job<Input, Output> {
  readonly name: string;
  run(input: Input, signal?: AbortSignal): Output | Promise<Output>;
}

export interface ThreadOptions<Output> extends Control {
  /** The name of the work in progress reports. */
  readonly activity: string;
  /** The most threads to use. If absent or 0, it is `TAGLINE_THREADS`, or else one for each core. */
  readonly threads?: number;
  /** Set if the job mostly waits for a slow drive. More threads than cores are then used, so that the waits overlap. */
  readonly waits?: boolean;
  /** Uses a thread even for one input. A job that never yields cannot be cancelled otherwise. */
  readonly alwaysApart?: boolean;
  /** Lets the calling thread work as one of the threads, which saves starting one. It suits short inputs only. */
  readonly callerWorks?: boolean;
  readonly pool?: ThreadPool;
  /** Called as each input is done, in any order. */
  readonly onResult?: (output: Output, index: number) => void;
}

/** Enough to keep a NAS busy. Each thread costs some megabytes, and takes time to start. */
const WAITING_THREADS = 16;
const INPUTS_AT_HAND = 3;

export function threadCount(limit?: number, waits = false): number {
  const most = waits ? WAITING_THREADS : availableParallelism();
  const wanted = Math.floor(limit || Number(process.env.TAGLINE_THREADS));
  return wanted > 0 ? Math.min(wanted, most) : most;
}

/**
 * Runs a job on every input and returns the outputs in order. A throw or Cancel stops all, so a job should return a
 * file's error instead. Each input costs a message each way, so pass tiny pieces of work in bundles.
 */
export async function runOnThreads<Input, Output>(
  job: Job<Input, Output>,
  inputs: readonly Input[],
  { activity, threads, waits, alwaysApart, callerWorks, pool, signal, onProgress, onResult }: ThreadOptions<Output>,
): Promise<Output[]> {
  const count = Math.min(inputs.length, threadCount(threads, waits));
  const failure = new AbortController();
  const stop = signal ? AbortSignal.any([signal, failure.signal]) : failure.signal;
  // Each thread listens, and Node would print a warning for more than ten.
  setMaxListeners(0, stop);
  const outputs = new Array<Output>(inputs.length);
  let [next, done] = [0, 0];
  const work = async (thread?: Thread): Promise<void> => {
    const finish = (index: number): void => {
      onResult?.(outputs[index]!, index);
      onProgress?.({ activity, done: ++done, total: inputs.length });
    };
    try {
      let unreported: number | undefined;
      while (next < inputs.length && !stop.aborted) {
        const [index, input] = [next, inputs[next++]!];
        if (thread) {
          // The thread gets its next input first, so that it does not wait for `onResult`.
          const running = thread.run({ name: job.name, input }, stop) as Promise<Output>;
          running.catch(() => undefined);
          if (unreported !== undefined) finish(unreported);
          outputs[index] = await running;
          unreported = index;
        } else {
          outputs[index] = await job.run(input, stop);
          finish(index);
          // A job that never waits would keep a Cancel from arriving.
          await new Promise((resolve) => setImmediate(resolve));
        }
      }
      if (unreported !== undefined) finish(unreported);
    } catch (error) {
      failure.abort(error);
    }
  };
  const workApart = async (): Promise<void> => {
    const thread = pool?.take(job.name) ?? new Thread([job.name]);
    // A caller that is at work cannot hand out inputs, so the thread holds some in reserve.
    await Promise.all(Array.from({ length: callerWorks ? INPUTS_AT_HAND : 1 }, () => work(thread)));
    if (pool && !stop.aborted) pool.giveBack(thread);
    else await thread.end();
  };
  onProgress?.({ activity, done, total: inputs.length });
  const apart = (count > 1 || alwaysApart) && hasThreads() ? count - Number(callerWorks === true) : 0;
  await Promise.all(Array.from({ length: count }, (_, at) => (at < apart ? workApart() : work())));
  stop.throwIfAborted();
  return outputs;
}

/** Runs one job on another core, if there is one, while the caller goes on. */
export async function runOnOtherThread<Input, Output>(job: Job<Input, Output>, input: Input): Promise<Output> {
  if (threadCount() < 2 || !hasThreads()) return job.run(input);
  const thread = new Thread([job.name]);
  try {
    return (await thread.run({ name: job.name, input })) as Output;
  } finally {
    void thread.end();
  }
}
