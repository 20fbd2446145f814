/** Reads something from each of many files on a slow drive. A thread makes all calls for a file, beside other threads. */
import { Pace, type Control } from '../control';
import { parentOf } from '../paths';
import { isSlowDrive } from '../slow-drive';
import { runInBundles } from './bundles';
import { threadCount, type Job } from './jobs';

/** A thread must save more time than it takes to start. */
const FILES_A_THREAD = 16;

interface FileToRead {
  readonly path: string;
}

export interface ReadingJob<File extends FileToRead, Value> extends Job<readonly File[], Value[]> {
  read(file: File): Value | Promise<Value>;
}

/** `read` takes and gives plain data, and returns a file's error instead of throwing it. */
export function readingJob<File extends FileToRead, Value>(
  name: string,
  read: (file: File) => Value | Promise<Value>,
): ReadingJob<File, Value> {
  return {
    name,
    read,
    async run(files) {
      const values: Value[] = [];
      for (const file of files) values.push(await read(file));
      return values;
    },
  };
}

/** Whether `readOverlapped` is quicker than a loop. The files of a playlist may lie on several drives. */
export function isWorthOverlapping(files: readonly FileToRead[]): boolean {
  if (files.length < 2 * FILES_A_THREAD) return false;
  const folders = [0, files.length >> 1, files.length - 1].map((at) => parentOf(files[at]!.path));
  return [...new Set(folders)].some(isSlowDrive);
}

/** Hands each file's value to `take` as it arrives, in any order. What was taken before a Cancel stays valid. */
export function readOverlapped<File extends FileToRead, Value>(
  job: ReadingJob<File, Value>,
  files: readonly File[],
  { activity, signal, onProgress }: Control & { readonly activity: string },
  take: (value: Value, index: number) => void,
): Promise<void> {
  const threads = Math.min(threadCount(0, true), Math.ceil(files.length / FILES_A_THREAD));
  return runInBundles(job, files, { activity, signal, onProgress, threads }, (values, first) =>
    values.forEach((value, at) => take(value, first + at)),
  );
}

/** Like `readOverlapped` where that is worth it, and otherwise reads one file after another. */
export async function readEach<File extends FileToRead, Value>(
  job: ReadingJob<File, Value>,
  files: readonly File[],
  control: Control & { readonly activity: string },
  take: (value: Value, index: number) => void,
): Promise<void> {
  if (isWorthOverlapping(files)) return readOverlapped(job, files, control, take);
  const pace = new Pace(control);
  for (const [at, file] of files.entries()) {
    if (pace.due()) await pace.breathe(control.activity, at, files.length);
    const value = job.read(file);
    take(value instanceof Promise ? await value : value, at);
  }
}
