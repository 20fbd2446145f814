/** Finds the folders that are copies of each other, from the groups of a search by content. */
import type { FolderReader } from '../../files/folder-reader';
import { groupBy } from '../../files/groups';
import { statAhead, type StatEntry } from '../../files/many-stats';
import { compareNaturally } from '../../files/natural-order';
import { begins, isWithin, joinPath, nameOf, parentOf } from '../../files/paths';
import { statEntry } from '../../files/stamp';
import { isLeftover } from '../../files/system-entries';
import { orNothing } from '../../files/system-error';
import type { SizedFile } from '../exact/bytes';
import type { DuplicateSearch } from '../finding/duplicate-search';
import type { FolderCopies, Group } from '../search';

/** What a folder holds. Two folders with the same `id` hold the same files in the same arrangement, under any names. */
interface Content {
  readonly id: number;
  readonly files: number;
  readonly size: number;
}

/** The largest first, so that a folder comes before those inside it. */
export async function findFolderCopies(
  groups: readonly Group[],
  searched: readonly SizedFile[],
  { search, known, pace, isSlow, control, pool }: DuplicateSearch,
): Promise<FolderCopies[]> {
  const contents = new FolderContents(groups, searched, known.reader);
  const tops = [...search.paths, ...(search.references ?? [])];
  const starts = contents.likelyFolders();
  if (isSlow)
    contents.statOf = await statAhead(
      starts.flatMap((folder) => contents.firstUnknownIn(folder) ?? []),
      control,
      pool,
    );
  const found = new Map<string, Content>();
  for (const start of starts) {
    if (pace.due()) await pace.breathe('Comparing folders', found.size, 0);
    for (let folder = start; !found.has(folder); folder = parentOf(folder)) {
      const content = contents.of(folder);
      if (!content || !tops.some((top) => isWithin(folder, top))) break;
      found.set(folder, content);
    }
  }
  return [...groupBy(found, ([, { id }]) => id).values()]
    .filter((alike) => alike.length > 1 && alike[0]![1].files > 1)
    .map((alike) => {
      const { files, size } = alike[0]![1];
      return { folders: alike.map(([folder]) => folder).sort(compareNaturally), files, size };
    })
    .sort((one, other) => other.files - one.files || one.folders[0]!.length - other.folders[0]!.length);
}

class FolderContents {
  statOf: StatEntry = statEntry;
  private readonly files = new Map<string, Content>();
  private readonly folders = new Map<string, Content | undefined>();
  private readonly holders = new Set<string>();
  private readonly ids = new Map<string, number>();

  constructor(
    groups: readonly Group[],
    searched: readonly SizedFile[],
    private readonly reader: FolderReader,
  ) {
    // Files have ids below zero, and folders from zero up.
    groups.forEach((group, at) => {
      const content = { id: -1 - at, files: 1, size: group[0]!.size };
      for (const { path } of group) this.files.set(path, content);
    });
    // One file without a copy rules out its folder, and the search knows its size already.
    let ruledOut: string | undefined;
    searched.forEach(({ path, size }) => {
      if (ruledOut !== undefined && path.lastIndexOf('/') === ruledOut.length && begins(path, ruledOut)) return;
      if (this.files.has(path)) this.holders.add(parentOf(path));
      else if (size > 0 && !isLeftover(nameOf(path))) this.folders.set((ruledOut = parentOf(path)), undefined);
    });
  }

  /** Lists the folders that hold a file of a group, and are not ruled out yet. */
  likelyFolders(): string[] {
    return [...this.holders].filter((folder) => !this.folders.has(folder));
  }

  /** Returns the first file whose size `of` will ask for. Unless that is empty, it is the only one. */
  firstUnknownIn(folder: string): string | undefined {
    for (const [name, kind] of orNothing(() => this.reader.read(folder)) ?? []) {
      const path = joinPath(folder, name);
      if (kind !== 'folder' && !this.files.has(path) && !isLeftover(name)) return path;
    }
    return undefined;
  }

  /** `undefined` if it holds anything that has no copy or was not searched. Empty files and system leftovers do not count. */
  of(folder: string): Content | undefined {
    if (!this.folders.has(folder)) this.folders.set(folder, this.read(folder));
    return this.folders.get(folder);
  }

  private read(folder: string): Content | undefined {
    const entries = orNothing(() => this.reader.read(folder));
    if (!entries) return undefined;
    const parts: Content[] = [];
    const subfolders: string[] = [];
    for (let at = 0; at < entries.size; at++) {
      const name = entries.names[at]!;
      const path = joinPath(folder, name);
      const file = this.files.get(path);
      if (file) parts.push(file);
      else if (isLeftover(name)) continue;
      else if (entries.kinds[at] === 'folder') subfolders.push(path);
      else if (orNothing(() => this.statOf(path))?.size !== 0) return undefined;
    }
    for (const path of subfolders) {
      const inner = this.of(path);
      if (!inner) return undefined;
      if (inner.files > 0) parts.push(inner);
    }
    const key = String(parts.map(({ id }) => id).sort((one, other) => one - other));
    if (!this.ids.has(key)) this.ids.set(key, this.ids.size);
    const sum = (part: 'files' | 'size'): number => parts.reduce((all, each) => all + each[part], 0);
    return { id: this.ids.get(key)!, files: sum('files'), size: sum('size') };
  }
}
