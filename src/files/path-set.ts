import fs from 'node:fs';
import { parentOf } from './paths';
import { ProblemError } from './problem';
import { TruePaths } from './real-path';
import { statTarget } from './stamp';
import { systemPath } from './system-path';

export function missingPath(path: string): ProblemError {
  return new ProblemError('missing', path, 'There is no such file or folder. Check its path.');
}

/** A folder's device and inode, equal across mounts. Pass a true path: FUSE gives each spelling its own inode. */
function folderNumberOf(path: string): string | undefined {
  try {
    const stats = fs.statSync(systemPath(path), { bigint: true });
    return stats.isDirectory() && stats.ino !== 0n ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** A list of folders and files that matches any spelling of them: through a link, a second mount or in other case. */
export class PathSet {
  private readonly ranks = new Map<string, number>();
  private readonly folderRanks = new Map<string, number | undefined>();
  private readonly hasFiles: boolean;

  constructor(
    paths: readonly string[],
    private readonly truePaths = new TruePaths(),
    /** `device:inode` of the folders that need not be asked, by their true paths. */
    private readonly numbers?: ReadonlyMap<string, string>,
  ) {
    for (const [rank, path] of paths.entries()) {
      const place = truePaths.of(path);
      for (const key of [path, place, folderNumberOf(place) ?? place])
        if (!this.ranks.has(key)) this.ranks.set(key, rank);
    }
    this.hasFiles = paths.some((path) => statTarget(path)?.isFile());
  }

  /** Whether the path itself is in the list. */
  has(path: string): boolean {
    return this.ownRank(path) !== undefined;
  }

  holds(file: string): boolean {
    return this.rankOf(file) !== undefined;
  }

  /** The position in the list of the nearest one that holds the file. */
  rankOf(file: string): number | undefined {
    if (this.ranks.size === 0) return undefined;
    return (this.hasFiles ? this.ownRank(file) : undefined) ?? this.folderRank(parentOf(file));
  }

  private ownRank(path: string): number | undefined {
    if (this.ranks.size === 0) return undefined;
    // Of two spellings of one place, the first in the list counts.
    const place = this.truePaths.of(path);
    return (
      this.ranks.get(this.numbers?.get(place) ?? folderNumberOf(place) ?? place) ??
      this.ranks.get(place) ??
      this.ranks.get(path)
    );
  }

  /** Searches the folder's ancestors, both as the path is spelled and with its links resolved. */
  private folderRank(folder: string): number | undefined {
    if (this.folderRanks.has(folder)) return this.folderRanks.get(folder);
    this.folderRanks.set(folder, undefined);
    const rank =
      this.ownRank(folder) ?? this.folderRank(this.truePaths.ofFolder(folder)) ?? this.folderRank(parentOf(folder));
    this.folderRanks.set(folder, rank);
    return rank;
  }
}
