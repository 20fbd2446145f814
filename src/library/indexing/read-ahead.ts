/** On a slow drive, asks for a whole tree's entries, sizes and times with overlapping calls, before it is compared. */
import type { Control } from '../../files/control';
import { FolderReader, readFolder, type FolderEntries } from '../../files/folder-reader';
import { readTreeAhead } from '../../files/many-folders';
import { statAhead, type StatEntry } from '../../files/many-stats';
import { joinPath } from '../../files/paths';
import { isSlowDrive } from '../../files/slow-drive';
import { statEntry, statTarget } from '../../files/stamp';
import { ThreadPool } from '../../files/threads/pool';

export interface Disk {
  readonly readFolder: (path: string) => FolderEntries;
  readonly statEntry: StatEntry;
  readonly volumeOf: (folder: string) => number | undefined;
}

export const DISK: Disk = { readFolder, statEntry, volumeOf: (folder) => statTarget(folder)?.dev };

/** Whatever was not `isWanted`, or could not be read, is asked of the drive when it is needed. */
export async function diskReadAhead(
  top: string,
  isWanted: (path: string, isFolder: boolean) => boolean,
  control: Control,
): Promise<Disk> {
  if (!isSlowDrive(top)) return DISK;
  const [reader, pool, paths] = [new FolderReader(), new ThreadPool(), [] as string[]];
  const subfoldersOf = (folder: string, entries: FolderEntries): string[] =>
    [...entries].flatMap(([name, kind]) => {
      const path = joinPath(folder, name);
      if (kind === 'link' || !isWanted(path, kind === 'folder')) return [];
      paths.push(path);
      return kind === 'folder' ? path : [];
    });
  try {
    await readTreeAhead(reader, [top], subfoldersOf, control, pool);
    const statsOf = await statAhead(paths, control, pool);
    return {
      readFolder: (path) => (reader.has(path) ? reader.read(path) : readFolder(path)),
      statEntry: statsOf,
      // Only the top may be a link.
      volumeOf: (folder) => (folder === top ? DISK.volumeOf(folder) : statsOf(folder)?.dev),
    };
  } finally {
    pool.close();
  }
}
