/** Tells for single files whose companion each is, and which companions it has. */
import type { FolderReader } from '../files/folder-reader';
import { parentOf } from '../files/paths';
import { companionPaths, pathOf, type FileSet } from './file-set';
import { loadKeptDates } from './kept-dates';
import { Sets } from './sets';
import { datedIn, isDoubtful, type DateReader } from './settling';

/** Paths are absolute. */
export interface Relation {
  /** The main file of its set, which may be the file itself. */
  readonly main: string;
  /** All of the set's companions. */
  readonly companions: readonly string[];
}

/** It is quick in folders without sets. Like `Sets`, an instance does not notice changes on disk. */
export class Relations {
  private readonly sets: Sets;
  private readonly plainFolders = new Map<string, boolean>();
  private readonly folderSets = new Map<string, FileSet | undefined>();
  private dates: Promise<DateReader> | undefined;

  constructor(reader?: FolderReader) {
    this.sets = new Sets({ reader });
  }

  /** Whether the file may be in a set. It is false for most files, and spares them the wait for `of`. */
  mayBeInSet(path: string): boolean {
    return this.isMember(path) || this.setAround(parentOf(path)) !== undefined;
  }

  /** The set whose companion folder, such as `page_files`, is or holds this folder. */
  setAround(folder: string): FileSet | undefined {
    if (parentOf(folder) === folder) return undefined;
    if (!this.folderSets.has(folder)) {
      const own = this.sets.mayBeCompanionFolder(folder) ? this.sets.setOf(folder) : undefined;
      this.folderSets.set(folder, this.setAround(parentOf(folder)) ?? own);
    }
    return this.folderSets.get(folder);
  }

  private isMember(path: string): boolean {
    const folder = parentOf(path);
    let isPlain = this.plainFolders.get(folder);
    if (isPlain === undefined) {
      isPlain = ![folder, ...this.sets.homesOf(folder)].some((each) => this.sets.mayHaveCompanions(each));
      this.plainFolders.set(folder, isPlain);
    }
    return !isPlain && this.sets.setOf(path)?.isDownloading === false;
  }

  /** Lets `read` fetch all the dates that `of` may need for these files, so that it can overlap the calls. */
  readDatesAhead(paths: readonly string[], read: (dated: readonly string[]) => Promise<DateReader>): Promise<unknown> {
    const members = paths.filter((path) => !this.setAround(parentOf(path)) && this.isMember(path));
    const doubtful = [...new Set(members.map((path) => this.sets.setOf(path)!))].filter(isDoubtful);
    return (this.dates = read(doubtful.flatMap((set) => datedIn(set).map((member) => pathOf(set, member)))));
  }

  /** `undefined` for a file that stands alone. What lies in a companion folder counts as a companion. */
  async of(path: string): Promise<Relation | undefined> {
    const around = this.setAround(parentOf(path));
    if (around) return { main: pathOf(around), companions: companionPaths(around) };
    if (!this.isMember(path)) return undefined;
    let set: FileSet | undefined = this.sets.setOf(path)!;
    if (isDoubtful(set)) {
      const settled = this.sets.settle(set, await (this.dates ??= loadKeptDates()));
      set = settled.find((each) => each.members.some((member) => pathOf(each, member) === path));
    }
    return set && { main: pathOf(set), companions: companionPaths(set) };
  }
}
