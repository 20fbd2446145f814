import type { Control } from '../../files/control';
import { FolderReader, type FolderEntries } from '../../files/folder-reader';
import { readTreeAhead } from '../../files/many-folders';
import { statAhead } from '../../files/many-stats';
import { PathSet } from '../../files/path-set';
import { joinPath, parentOf } from '../../files/paths';
import { TruePaths } from '../../files/real-path';
import { orNothing } from '../../files/system-error';
import type { ThreadPool } from '../../files/threads/pool';

/**
 * What a search has read of its folders, so that sets, verdicts and keep rules need not ask the drive again. It does not
 * notice later changes, so an action must decide with a new one.
 */
export class KnownFolders {
  readonly reader = new FolderReader();
  readonly truePaths = new TruePaths(this.reader);
  private readonly numbers = new Map<string, string>();

  setOf(paths: readonly string[]): PathSet {
    return new PathSet(paths, this.truePaths, this.numbers);
  }

  /** Reads these folders of a slow drive many at a time, and the subfolders that `isEntered` accepts. */
  async readAhead(
    tops: readonly string[],
    isEntered: (folder: string, name: string) => boolean,
    control: Control,
    pool: ThreadPool,
  ): Promise<void> {
    const read: string[] = [];
    const subfoldersOf = (folder: string, { names, kinds }: FolderEntries): string[] => {
      read.push(folder);
      return names.flatMap((name, at) =>
        kinds[at] === 'folder' && isEntered(folder, name) ? joinPath(folder, name) : [],
      );
    };
    await readTreeAhead(this.reader, tops, subfoldersOf, control, pool);
    const statOf = await statAhead(read, control, pool);
    // A folder's true path is found in its parent's entries, so parents come first.
    for (const folder of read.sort((one, other) => one.length - other.length)) {
      const [place, stats] = [this.truePaths.ofFolder(folder), orNothing(() => statOf(folder))];
      this.reader.keep(place, this.reader.read(folder));
      if (stats?.isDirectory() && stats.ino !== 0 && [stats.dev, stats.ino].every(Number.isSafeInteger))
        this.numbers.set(place, `${stats.dev}:${stats.ino}`);
    }
  }

  /** Reads the folders that these files lie in, and all above them, if the first file is on a slow drive. */
  readAround(files: readonly string[], control: Control, pool: ThreadPool): Promise<void> {
    const folders = new Set<string>();
    for (const file of files)
      for (let folder = parentOf(file); !folders.has(folder); folder = parentOf(folder)) folders.add(folder);
    return this.readAhead([...folders], () => false, control, pool);
  }
}
