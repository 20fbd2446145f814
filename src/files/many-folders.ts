/** Reads a tree of folders ahead of a walk, overlapping the calls on a slow drive. */
import type { Control } from './control';
import { FolderEntries, readFolder, type FolderReader } from './folder-reader';
import { isSlowDrive } from './slow-drive';
import { orNothing } from './system-error';
import { runInBundles } from './threads/bundles';
import type { Job } from './threads/jobs';
import { ThreadPool } from './threads/pool';

/** Fewer folders are read before threads have started. */
const WORTH_THREADS = 24;
/** What is read ahead stays in memory, so a walk reads the rest of a larger tree as it goes. */
const MOST_ENTRIES = 2_000_000;

export const READING_FOLDERS: Job<readonly string[], (Pick<FolderEntries, 'names' | 'kinds'> | undefined)[]> = {
  name: 'read-folders',
  run: (folders) => folders.map((folder) => orNothing(() => readFolder(folder))),
};

/**
 * On a slow drive, fills `reader` with `tops` and the folders that `subfoldersOf` leads to, one level at a time. A folder
 * that cannot be read is left for the walk to report. On any other drive this does nothing.
 */
export async function readTreeAhead(
  reader: FolderReader,
  tops: readonly string[],
  subfoldersOf: (folder: string, entries: FolderEntries) => readonly string[] | Promise<readonly string[]>,
  { signal, onProgress }: Control,
  given?: ThreadPool,
): Promise<void> {
  if (tops.length === 0 || !isSlowDrive(tops[0]!)) return;
  const pool = given ?? new ThreadPool();
  try {
    for (let level = tops, count = 0; level.length > 0 && count <= MOST_ENTRIES;) {
      const unread = level.filter((folder) => !reader.has(folder));
      const threads = unread.length < WORTH_THREADS && !pool.isWarm ? 1 : 0;
      const options = { signal, onProgress, activity: 'Reading folders', pool, threads };
      await runInBundles(READING_FOLDERS, unread, options, (read, first) =>
        read.forEach(
          (found, at) => found && reader.keep(unread[first + at]!, new FolderEntries(found.names, found.kinds)),
        ),
      );
      const below: (readonly string[])[] = [];
      for (const folder of level.filter((each) => reader.has(each))) {
        count += reader.read(folder).size;
        below.push(await subfoldersOf(folder, reader.read(folder)));
      }
      level = below.flat();
    }
  } finally {
    if (!given) pool.close();
  }
}
