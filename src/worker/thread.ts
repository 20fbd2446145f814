/** One thread of `runOnThreads`. */
import { parentPort } from 'node:worker_threads';
import { ProblemError } from '../files/problem';
import type { JobReply, JobRequest } from '../files/threads';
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

parentPort?.on('message', async (request: JobRequest) => parentPort?.postMessage(await answer(request)));
