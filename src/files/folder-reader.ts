import fs from 'node:fs';
import { NameTable } from './name-table';
import { joinPath } from './paths';
import { decodeName, systemPath } from './system-path';

/** A link is never followed. Pipes, sockets and devices count as files. */
export type EntryKind = 'file' | 'folder' | 'link';

/** The kind of each entry by its name, read like a map. */
export class FolderEntries {
  private table?: NameTable;

  constructor(
    readonly names: readonly string[] = [],
    readonly kinds: readonly EntryKind[] = [],
  ) {}

  get size(): number {
    return this.names.length;
  }

  /** Returns the index of the name, or -1. */
  indexOf(name: string): number {
    return (this.table ??= NameTable.of(this.names)).indexOf(name);
  }

  get(name: string): EntryKind | undefined {
    const index = this.indexOf(name);
    return index < 0 ? undefined : this.kinds[index];
  }

  has(name: string): boolean {
    return this.indexOf(name) >= 0;
  }

  keys(): ArrayIterator<string> {
    return this.names.values();
  }

  /** Unlike a loop over pairs, this makes no object for each entry. */
  forEach(visit: (kind: EntryKind, name: string) => void): void {
    for (let at = 0; at < this.names.length; at++) visit(this.kinds[at]!, this.names[at]!);
  }

  *[Symbol.iterator](): Generator<[string, EntryKind]> {
    for (let at = 0; at < this.names.length; at++) yield [this.names[at]!, this.kinds[at]!];
  }
}

export function kindOf(entry: Pick<fs.Stats, 'isDirectory' | 'isSymbolicLink'>): EntryKind {
  return entry.isDirectory() ? 'folder' : entry.isSymbolicLink() ? 'link' : 'file';
}

/** Returns `undefined` if the path does not exist or cannot be reached. */
export function entryKind(path: string): EntryKind | undefined {
  try {
    const stats = fs.lstatSync(systemPath(path), { throwIfNoEntry: false });
    return stats && kindOf(stats);
  } catch {
    return undefined;
  }
}

export function readFolder(path: string): FolderEntries {
  return entriesFrom(path, fs.readdirSync(systemPath(path), { withFileTypes: true }));
}

/** Like `readFolder`, but in the disk's own order. That is much faster in a large folder, which Node would first sort. */
export function readFolderUnsorted(path: string): FolderEntries {
  // Node does not sort on Windows, and there `opendir` may take a link to a folder for a folder.
  if (process.platform === 'win32') return readFolder(path);
  const [names, kinds]: [string[], EntryKind[]] = [[], []];
  const folder = fs.opendirSync(systemPath(path), { bufferSize: 512 });
  try {
    for (let entry; (entry = folder.readSync());) {
      names.push(entry.name);
      kinds.push(kindOf(entry));
    }
  } finally {
    folder.closeSync();
  }
  return withKindsUnlessGarbled(path, names, kinds);
}

function entriesFrom(path: string, entries: readonly fs.Dirent[]): FolderEntries {
  const names = entries.map(({ name }) => name);
  return withKindsUnlessGarbled(path, names, entries.map(kindOf));
}

function withKindsUnlessGarbled(path: string, names: readonly string[], kinds: EntryKind[]): FolderEntries {
  return names.some((name) => name.includes('\ufffd')) ? readFolderAsBytes(path) : withKinds(path, names, kinds);
}

function readFolderAsBytes(path: string): FolderEntries {
  const entries = fs.readdirSync(systemPath(path), { withFileTypes: true, encoding: 'buffer' });
  const names = entries.map(({ name }) => decodeName(name));
  return withKinds(path, names, entries.map(kindOf));
}

/** Windows lists every reparse point as a link, and so each file and folder of OneDrive. `lstat` tells them apart. */
function withKinds(folder: string, names: readonly string[], kinds: EntryKind[]): FolderEntries {
  for (let at = kinds.indexOf('link'); at >= 0; at = kinds.indexOf('link', at + 1)) {
    kinds[at] = entryKind(joinPath(folder, names[at]!)) ?? 'link';
  }
  return new FolderEntries(names, kinds);
}

/** Readings that began before this code was loaded, by their folder. `readAhead` uses each once. */
export const begunReadings = new Map<string, Promise<fs.Dirent[]>>();

/** Reads each folder once, so that a scan and the plan that follows at once share the work. */
export class FolderReader {
  private readonly known = new Map<string, FolderEntries>();
  /** Resolves when the folder passed to `readAhead` has been read. */
  ahead?: Promise<void>;

  constructor(private readonly readFromDisk = readFolder) {}

  read(path: string): FolderEntries {
    let entries = this.known.get(path);
    if (!entries) this.known.set(path, (entries = this.readFromDisk(path)));
    return entries;
  }

  has(path: string): boolean {
    return this.known.has(path);
  }

  /** Takes a folder that was read elsewhere. */
  keep(path: string, entries: FolderEntries): void {
    if (!this.has(path)) this.known.set(path, entries);
  }

  /** Reads a folder into the cache in the background. A failure is ignored here, and `read` runs into it later. */
  readAhead(path: string): void {
    const reading = begunReadings.get(path) ?? fs.promises.readdir(systemPath(path), { withFileTypes: true });
    begunReadings.delete(path);
    this.ahead = reading.then((entries) => this.keep(path, entriesFrom(path, entries))).catch(() => undefined);
  }
}
