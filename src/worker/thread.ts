/** One thread of `runOnThreads`. */
import { parentPort } from 'node:worker_threads';
import { ProblemError } from '../files/problem';
import type { JobReply, JobRequest } from '../files/threads/pool';
import { JOBS } from './jobs';

async function answer({ name, input }: JobRequest): Promise<JobReply> {
  try {
    const job = await JOBS[name]?.();
    if (!job) throw new Error(`The job "${name}" is missing from worker/jobs.ts.`);
    return { output: await job.run(input) };
  } catch (error) {
    return { error, problem: error instanceof ProblemError ? error.problem : undefined };
  }
}

/** Loads the `expected` jobs at once. A thread may be ended right after a reply, so `beforeReply` comes before each. */
export function serveJobs(expected: readonly string[], beforeReply: () => void): void {
  // A job that fails to load fails again when it is asked for.
  void Promise.allSettled(expected.flatMap((name) => JOBS[name]?.() ?? []));
  let earlier = Promise.resolve();
  parentPort?.on('message', (request: JobRequest) => {
    earlier = earlier.then(async () => {
      const reply = await answer(request);
      beforeReply();
      parentPort?.postMessage(reply);
    });
  });
}
