/** Files that a cloud client such as OneDrive or iCloud lists, but downloads only when they are read. */
import type fs from 'node:fs';
import type { Pace } from './control';
import type { Problem } from './problem';
import { statEntry } from './stamp';
import { orNothing } from './system-error';
import { systemCalls } from './system/calls';
import { counted } from './text-files/counted';
import { readEach, readingJob } from './threads/readings';

/** Downloads below both limits get no warning, since they finish before anybody could read it. */
const MANY_FILES = 10;
const MANY_BYTES = 100 << 20;
/** NTFS keeps a smaller file within its record, where it takes no blocks either. */
const SMALLEST_WITH_BLOCKS = 4096;

/** The platforms that mark such files. */
export const MARKS_FILES = new Set<NodeJS.Platform>(['win32', 'darwin']);

function isOnlineOnly(path: string, stats: fs.Stats): boolean {
  if (!stats.isFile()) return false;
  return systemCalls().isOnlineOnly?.(path) ?? (stats.blocks === 0 && stats.size >= SMALLEST_WITH_BLOCKS);
}

/** Whether reading the file would download it. */
export function isKeptOnline(path: string, stats: fs.Stats): boolean {
  return MARKS_FILES.has(process.platform) && orNothing(() => isOnlineOnly(path, stats)) === true;
}

/** Gives the size of a file that is only online. One that cannot be checked is reported later, when it is read. */
export const FINDING_DOWNLOADS = readingJob('find-downloads', ({ path }: { readonly path: string }) =>
  orNothing(() => {
    const stats = statEntry(path);
    return stats && isOnlineOnly(path, stats) ? stats.size : undefined;
  }),
);

export interface Downloads {
  readonly paths: ReadonlySet<string>;
  /** Present if the download is large. It has already been passed to `pace.warn`. */
  readonly warning?: Problem;
}

/** Finds the online-only files among `toBeRead`, and warns if they are many. Other platforms never call `toBeRead`. */
export async function announceDownloads(
  toBeRead: () => Iterable<string>,
  root: string,
  pace: Pace,
): Promise<Downloads> {
  const paths = new Set<string>();
  let bytes = 0;
  const files = MARKS_FILES.has(process.platform) ? Array.from(new Set(toBeRead()), (path) => ({ path })) : [];
  const take = (size: number | undefined, at: number): void => {
    if (size === undefined) return;
    paths.add(files[at]!.path);
    bytes += size;
  };
  await readEach(FINDING_DOWNLOADS, files, { ...pace.control, activity: 'Checking' }, take);
  if (paths.size < MANY_FILES && bytes < MANY_BYTES) return { paths };
  const amount = `${counted(paths.size, 'file')} (${Math.ceil(bytes / 2 ** 20)} MB)`;
  const message = `This may download ${amount} that the cloud folder keeps only online.`;
  const warning: Problem = { severity: 'warning', code: 'download', path: root, message };
  pace.warn(warning);
  return { paths, warning };
}
