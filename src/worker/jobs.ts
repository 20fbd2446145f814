import type { Job } from '../files/threads';

/** Every job that runs on threads, by its name, loaded on first use. */
export const JOBS: Readonly<Record<string, () => Promise<Job<unknown, unknown>>>> = {};
