/** The files that a search looks at: each once, however many paths lead to it. */
import fs from 'node:fs';
import type { FolderEntries } from '../../files/folder-reader';
import { statAhead, type StatEntry } from '../../files/many-stats';
import { missingPath, type PathSet } from '../../files/path-set';
import { joinPath, nameOf, parentOf, prefixOf, relativePath } from '../../files/paths';
import { ProblemError } from '../../files/problem';
import { isHiddenName, MOST_FILES, packageWarning, TRASH_FOLDER } from '../../files/scan';
import { statEntry, statTarget } from '../../files/stamp';
import { isPackageName } from '../../files/system-entries';
import { causeOf, orNothing } from '../../files/system-error';
import { systemPath } from '../../files/system-path';
import { downloadsIn } from '../../sets/downloads';
import type { DuplicateSearch } from './duplicate-search';
import { FileMap, identityOf, type Identity } from './identity';

export interface Candidate extends Identity {
  readonly path: string;
  readonly isReference: boolean;
  linked?: boolean;
}

type PathTest = (path: string) => boolean;

/** With this many files, threads are started while the listing goes on. */
const MANY = 1000;
/** The sizes and times of this many files are read together. */
const MOST_AT_ONCE = { local: MANY, slow: 100_000 };

export async function listCandidates(running: DuplicateSearch): Promise<Candidate[]> {
  const lister = new CandidateLister(running, {
    isWanted: await maskTest(running.search.masks, true),
    isExcluded: await maskTest(running.search.excludes, false),
  });
  return lister.list();
}

/** The searched paths or the reference paths, by kind. */
interface Side {
  readonly isReference: boolean;
  readonly folders: readonly string[];
  /** Those of the folders that are on a slow drive. */
  readonly slowFolders: readonly string[];
  readonly files: readonly string[];
  readonly statOf: StatEntry;
}

class CandidateLister {
  private readonly candidates: Candidate[] = [];
  private readonly files = new FileMap<Candidate>();
  // These two hold true paths, since a FUSE volume gives a file another inode under each spelling of its path.
  private readonly walked = new Set<string>();
  private readonly taken = new Set<string>();
  private readonly packages: string[] = [];
  private readonly unfinished: string[] = [];
  private readonly links: string[] = [];
  private readonly skipped: PathSet;
  private readonly minSize: number;
  private readonly maxSize: number;

  constructor(
    private readonly running: DuplicateSearch,
    private readonly masks: { readonly isWanted: PathTest; readonly isExcluded: PathTest },
  ) {
    const { skipped = [], minSize = 0, maxSize = Infinity, empty, by } = running.search;
    this.skipped = running.known.setOf(skipped);
    this.minSize = Math.max(minSize, empty && by === 'content' ? 0 : 1);
    this.maxSize = maxSize;
  }

  async list(): Promise<Candidate[]> {
    const { search, known, pace, problems } = this.running;
    const searched = await this.sideOf(search.paths, false);
    const references = await this.sideOf(search.references ?? [], true);
    await this.addNamed(references);
    await this.addNamed(searched);
    // If searched and reference folders nest, a file belongs to the nearer one: new files often wait in the library.
    await this.addFolders(references, searched);
    await this.addFolders(searched, references);

    const roots = known.setOf(this.packages.length > 0 ? [...searched.folders, ...references.folders] : []);
    problems.push(...packageWarning(this.packages.filter((path) => !roots.has(path))));
    const message = 'It is left out, as a download under way.';
    for (const path of this.unfinished) problems.push({ severity: 'warning', code: 'downloading', path, message });

    for (const link of this.links) {
      if (pace.due()) await pace.breathe('Listing files', this.candidates.length, 0);
      const target = statTarget(known.truePaths.of(link));
      const candidate = target && this.files.get({ ...identityOf(target), path: link });
      if (candidate) candidate.linked = true;
    }
    return this.candidates;
  }

  /** A missing path stops the search, unless it is one of several searched paths. */
  private async sideOf(paths: readonly string[], isReference: boolean): Promise<Side> {
    const { control, pool, problems } = this.running;
    const [folders, slowFolders, files]: [string[], string[], string[]] = [[], [], []];
    const statOf = await statAhead(paths, control, pool);
    for (const path of new Set(paths)) {
      const own = orNothing(() => statOf(path));
      const stats = own?.isSymbolicLink() ? statTarget(path) : own;
      if (!stats && (isReference || paths.length === 1)) throw missingPath(path);
      if (!stats) problems.push(missingPath(path).problem);
      else if (!stats.isDirectory()) files.push(path);
      else if (folders.push(path) && this.running.checkDrive(stats.dev, path)) slowFolders.push(path);
    }
    return { isReference, folders, slowFolders, files, statOf };
  }

  private async addNamed({ files, isReference, statOf }: Side): Promise<void> {
    const { known, control, pool, pace } = this.running;
    const { isWanted, isExcluded } = this.masks;
    const named = files.filter((path) => isWanted(nameOf(path)) && !isExcluded(nameOf(path)));
    await known.readAround(named, control, pool);
    for (const path of named) {
      if (pace.due()) await pace.breathe('Listing files', this.candidates.length, 0);
      const place = known.truePaths.ofEntry(path);
      if (!this.taken.has(place)) this.add(path, isReference, statOf);
      this.taken.add(place);
    }
  }

  private async addFolders({ folders, slowFolders, isReference }: Side, otherSide: Side): Promise<void> {
    if (folders.length === 0) return;
    const { known, control, pool, pace } = this.running;
    const [others, slow] = [known.setOf(otherSide.folders), new Set(slowFolders)];
    const isEntered = (folder: string, name: string): boolean => {
      let top = folder;
      while (!slow.has(top) && parentOf(top) !== top) top = parentOf(top);
      return !isPackageName(name) && !this.isLeftOut(name, relativePath(top, joinPath(folder, name)));
    };
    await known.readAhead(slowFolders, isEntered, control, pool);

    const waiting: string[] = [];
    for (const top of folders) {
      for (const paths of this.walk(top, others)) {
        if (pace.due()) await pace.breathe('Listing files', this.candidates.length, 0);
        paths.forEach((path) => waiting.push(path));
        if (waiting.length > (slow.has(top) ? MOST_AT_ONCE.slow : MOST_AT_ONCE.local))
          await this.addAll(waiting.splice(0), isReference, top);
      }
    }
    await this.addAll(waiting, isReference, folders.at(-1)!);
  }

  /** Yields the wanted files of each folder. */
  private *walk(top: string, others: PathSet): Generator<string[]> {
    const { truePaths, reader } = this.running.known;
    const [waiting, trueTop] = [[top], truePaths.of(top)];
    for (let folder = waiting.pop(); folder !== undefined; folder = waiting.pop()) {
      if (folder !== top && (others.has(folder) || this.skipped.has(folder))) continue;
      const inTop = relativePath(top, folder);
      const place = joinPath(trueTop, inTop);
      if (this.walked.has(place)) continue;
      if (folder !== top && isPackageName(nameOf(folder))) {
        this.packages.push(folder);
        continue;
      }
      this.walked.add(place);
      let entries;
      try {
        entries = reader.read(folder);
      } catch (error) {
        if (folder === top) throw new ProblemError('unreadable', top, `Cannot read this folder: ${causeOf(error)}.`);
        this.warn(folder, 'folder', error);
        continue;
      }
      yield this.filesAmong(entries, folder, prefixOf(inTop), place, waiting);
    }
  }

  /** Returns the wanted files of a folder, and adds its subfolders to `waiting`. `prefix` is its path from the top. */
  private filesAmong(
    entries: FolderEntries,
    folder: string,
    prefix: string,
    place: string,
    waiting: string[],
  ): string[] {
    const downloads = downloadsIn(folder, entries);
    const found: string[] = [];
    for (let at = 0; at < entries.size; at++) {
      const name = entries.names[at]!;
      const kind = entries.kinds[at];
      const relative = prefix + name;
      if (this.isLeftOut(name, relative)) continue;
      const path = joinPath(folder, name);
      if (downloads.size > 0 && downloads.has(name)) {
        if (kind === 'folder' || this.masks.isWanted(relative)) this.unfinished.push(path);
      } else if (kind === 'folder') waiting.push(path);
      else if (kind === 'link') this.links.push(path);
      else if (this.masks.isWanted(relative) && !(this.taken.size > 0 && this.taken.has(joinPath(place, name))))
        found.push(path);
    }
    return found;
  }

  private isLeftOut(name: string, relative: string): boolean {
    return (
      name === TRASH_FOLDER || (!this.running.search.hidden && isHiddenName(name)) || this.masks.isExcluded(relative)
    );
  }

  private async addAll(paths: readonly string[], isReference: boolean, top: string): Promise<void> {
    const { control, pool, pace, isSlow } = this.running;
    const statOf = isSlow ? await statAhead(paths, control, pool) : statEntry;
    for (let at = 0; at < paths.length; at++) {
      if (pace.due()) await pace.breathe('Listing files', this.candidates.length, 0);
      this.add(paths[at]!, isReference, statOf);
    }
    if (this.candidates.length > MOST_FILES)
      throw new ProblemError('limit', top, 'There are more than 2,000,000 files here. Take one subfolder at a time.');
  }

  private add(path: string, isReference: boolean, statOf: StatEntry): void {
    try {
      // For a file that has gone, the second call throws the error to report.
      const stats = statOf(path) ?? fs.lstatSync(systemPath(path));
      if (stats.isSymbolicLink()) this.links.push(path);
      if (!stats.isFile() || stats.size < this.minSize || stats.size > this.maxSize) return;
      if (!this.running.knowsDrive(stats.dev)) this.running.checkDrive(stats.dev, parentOf(path));
      // Spelled out, since spreading would cost as much as the system call.
      const { ino: inode, size, mtimeMs: modified, ctimeMs: changed, birthtimeMs: created } = stats;
      const candidate = { path, isReference, inode, size, modified, changed, created };
      if (this.files.add(candidate) === candidate && this.candidates.push(candidate) === MANY) this.running.warmUp();
    } catch (error) {
      this.warn(path, 'file', error);
    }
  }

  private warn(path: string, what: string, error: unknown): void {
    const message = `Cannot read this ${what}, so it is left out: ${causeOf(error)}.`;
    this.running.problems.push({ severity: 'warning', code: 'unreadable', path, message });
  }
}

async function maskTest(masks: readonly string[] | undefined, withoutMasks: boolean): Promise<PathTest> {
  return masks?.length ? (await import('../../files/masks')).compileMasks(masks) : () => withoutMasks;
}
