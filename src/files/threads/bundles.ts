/** Overlaps many small calls to a slow drive. */
import { runOnThreads, threadCount, type Job, type ThreadOptions } from './jobs';

/** Small enough that all threads end at about the same time, and that progress moves. */
const LARGEST_BUNDLE = 64;

/** Runs a job that waits for a slow drive on bundles of `items`. `take` gets each output, and its first item's index. */
export async function runInBundles<Item, Output>(
  job: Job<readonly Item[], Output>,
  items: readonly Item[],
  { onProgress, ...options }: Omit<ThreadOptions<Output>, 'waits' | 'onResult'>,
  take: (output: Output, first: number) => void,
): Promise<void> {
  const size = Math.min(LARGEST_BUNDLE, Math.ceil(items.length / (4 * threadCount(options.threads, true))) || 1);
  const bundles = Array.from({ length: Math.ceil(items.length / size) }, (_, at) =>
    items.slice(at * size, (at + 1) * size),
  );
  let done = 0;
  const onResult = (output: Output, index: number): void => {
    take(output, index * size);
    onProgress?.({ activity: options.activity, done: (done += bundles[index]!.length), total: items.length });
  };
  await runOnThreads(job, bundles, { ...options, waits: true, onResult });
}
