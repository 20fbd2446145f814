/**
 * Which files belong together. A set is a main file with its companions: a photo with its RAW file and sidecars, a film
 * with its subtitles, a saved page with its folder. `kinds.ts` has the table, and `releases.ts` is about albums.
 *
 *     const sets = new Sets({ reader });              // reads each folder once, also for files that no scan has listed
 *     const set = sets.setOf(path);                   // `undefined` for a file that stands alone
 *     if (set && pathOf(set) === path) {              // it is the main file
 *       companionPaths(set);                          // files and folders
 *       newCompanionPaths(set, newPath);              // old path to new path
 *     }
 *
 * `setOf` and `setsIn` go by names and open no file. For a set with several photos or videos that is a guess, which
 * `settle` checks against their own dates, with a reader from `loadDateReader`.
 * Paths are absolute. An instance does not notice changes on disk, so make a new one for each piece of work.
 */
import { FolderEntries, FolderReader } from '../files/folder-reader';
import { isInside, joinPath, nameOf, parentOf, relativePath } from '../files/paths';
import { isHiddenName } from '../files/scan';
import { composed } from '../text/characters';
import { Candidate } from './candidates';
import { relativePathOf, type FileSet, type Member } from './file-set';
import { SUBTITLE_FOLDER } from './kinds';
import { findSets, type Namesakes } from './matching';
import { FOLDER, type Pattern, type PatternTable } from './patterns';
import { mayHaveCompanions } from './quick-look';
import { settle, type DateReader } from './settling';
import { currentPatterns } from './user-kinds';

export interface SetOptions {
  /** Folders as a scan has read them. */
  readonly reader?: FolderReader | undefined;
  /** Default: `none`. */
  readonly namesakes?: Namesakes;
}

export interface Membership {
  readonly set: FileSet;
  readonly member: Member;
}

interface FolderSets {
  readonly table: PatternTable;
  readonly sets: readonly FileSet[];
  byPath?: Map<string, Membership>;
}

/** Kept as long as the folder's entries are, since a preview asks again at each keystroke. */
const known = new WeakMap<FolderEntries, Partial<Record<Namesakes, FolderSets>>>();

/** Loads the code that reads photos and videos. The reader opens each file once. */
export async function loadDateReader(): Promise<DateReader> {
  const { readOwnDate } = await import('./own-dates');
  const dates = new Map<string, number | undefined>();
  return (path) => (dates.has(path) ? dates : dates.set(path, readOwnDate(path))).get(path);
}

export class Sets {
  private readonly reader: FolderReader;
  private readonly namesakes: Namesakes;
  private readonly table = currentPatterns();
  private readonly unreadable = new Set<string>();

  /** Throws a `ProblemError` if a kind that the user has added cannot be used. */
  constructor({ reader = new FolderReader(), namesakes = 'none' }: SetOptions = {}) {
    this.reader = reader;
    this.namesakes = namesakes;
  }

  /** The sets whose main file lies in this folder, by names alone. A download is a set even without a companion. */
  setsIn(folder: string): readonly FileSet[] {
    return this.folderSets(folder).sets;
  }

  /** A quick test before `setsIn`. False only if no file in the folder has a companion, apart from downloads. */
  mayHaveCompanions(folder: string): boolean {
    return this.namesakes !== 'none' || mayHaveCompanions(this.entriesOf(folder), this.table);
  }

  /** The set that a file or folder is a member of, by names alone. */
  setOf(path: string): FileSet | undefined {
    return this.membershipOf(path)?.set;
  }

  membershipOf(path: string): Membership | undefined {
    const folder = parentOf(path);
    const own = this.lookUp(folder, nameOf(path));
    if (own) return own;
    for (const home of this.homesOf(folder)) {
      const found = this.lookUp(home, relativePath(home, path));
      if (found) return found;
    }
    return undefined;
  }

  /** The companion folder, such as `page_files`, that is or holds this folder. Only folders below `root` are considered. */
  companionFolderAround(folder: string, root: string): Membership | undefined {
    for (let each = folder; isInside(each, root); each = parentOf(each)) {
      const found = this.membershipOf(each);
      if (found) return found;
    }
    return undefined;
  }

  /** A quick test, by its name alone, whether a folder may be a companion. */
  mayBeCompanionFolder(folder: string): boolean {
    const name = composed(nameOf(folder));
    const fits = ({ mark }: Pattern): boolean => name.search(mark) >= 0;
    return (
      SUBTITLE_FOLDER.test(name) ||
      this.table.for(FOLDER)!.beside.some(fits) ||
      this.homesOf(parentOf(folder)).length > 0
    );
  }

  /** The folders above, whose main files may have companions in this folder, as a film has in `Subs`. */
  homesOf(folder: string): string[] {
    return this.table.subfolders.flatMap((chain) => {
      let home = folder;
      for (let at = chain.length - 1; at >= 0; at--, home = parentOf(home))
        if (!chain[at]!.test(nameOf(home))) return [];
      return [home];
    });
  }

  /** The sets that a set really is. It asks for dates only if the set is doubtful. */
  settle(set: FileSet, dateOf: DateReader): readonly FileSet[] {
    return settle(set, dateOf, { table: this.table, namesakes: this.namesakes });
  }

  private lookUp(folder: string, path: string): Membership | undefined {
    const found = this.folderSets(folder);
    found.byPath ??= new Map(
      found.sets.flatMap((set) => set.members.map((member) => [relativePathOf(member), { set, member }] as const)),
    );
    return found.byPath.get(path);
  }

  private folderSets(folder: string): FolderSets {
    const { table, namesakes } = this;
    const entries = this.entriesOf(folder);
    let kept = known.get(entries);
    if (!kept) known.set(entries, (kept = {}));
    if (kept[namesakes]?.table === table) return kept[namesakes];
    const candidates = entries.names.map((name, at) => new Candidate(name, entries.kinds[at]!));
    for (const subfolder of this.subfoldersWithCompanions(folder, entries)) {
      for (const [name, kind] of this.entriesOf(joinPath(folder, subfolder))) {
        if (!isHiddenName(name)) candidates.push(new Candidate(name, kind, subfolder));
      }
    }
    return (kept[namesakes] = { table, sets: findSets(candidates, { folder, table, namesakes }) });
  }

  private subfoldersWithCompanions(folder: string, entries: FolderEntries): Set<string> {
    if (!entries.kinds.includes('folder')) return new Set();
    const below = (subfolder: string, pattern: RegExp): string[] => {
      const { names, kinds } = this.entriesOf(joinPath(folder, subfolder));
      return names
        .filter((name, at) => kinds[at] === 'folder' && pattern.test(name))
        .map((name) => joinPath(subfolder, name));
    };
    return new Set(
      this.table.subfolders.flatMap((chain) =>
        chain.reduce((found, pattern) => found.flatMap((subfolder) => below(subfolder, pattern)), ['']),
      ),
    );
  }

  /** None for a folder that cannot be read. */
  private entriesOf(folder: string): FolderEntries {
    try {
      if (!this.unreadable.has(folder)) return this.reader.read(folder);
    } catch {
      this.unreadable.add(folder);
    }
    return new FolderEntries();
  }
}
