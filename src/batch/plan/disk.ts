/** The disk as a plan sees it: each folder is read once and cached. */
import fs from 'node:fs';
import { FolderEntries, FolderReader, kindOf, type EntryKind } from '../../files/folder-reader';
import type { StatEntry } from '../../files/many-stats';
import { joinPath, parentOf } from '../../files/paths';
import { statEntry } from '../../files/stamp';
import { causeOf, orNothing } from '../../files/system-error';
import { systemPath } from '../../files/system-path';
import type { Job } from '../../files/threads/jobs';
import { nameKey, volumeOf, type Volume } from '../../files/volume';
import { driveMissingAt } from '../drives/bare-mount';
import type { Drive } from '../drives/drive';

/** What a plan asks the system about each of its folders. */
export interface FolderFacts {
  readonly volume: Volume;
  /** See `whyReadOnly`. */
  readonly refusal: string;
}

type ListedFolder = { readonly path: string } & Pick<FolderEntries, 'names' | 'kinds'>;

/** Gives nothing for a folder that causes an error, which the plan then meets itself. */
export const EXAMINING_FOLDERS: Job<readonly ListedFolder[], (FolderFacts | undefined)[]> = {
  name: 'examine-folders',
  run(folders) {
    const reader = new FolderReader();
    for (const { path, names, kinds } of folders) reader.keep(path, new FolderEntries(names, kinds));
    return folders.map(({ path }) => orNothing(() => ({ volume: volumeOf(path, reader), refusal: whyReadOnly(path) })));
  },
};

export class DiskFolder {
  /** `undefined` where the folder can be entered but not listed. */
  readonly entries: FolderEntries | undefined;
  readonly volume: Volume;
  private byKey?: Map<string, string>;
  private refusal?: string;
  private missing?: { readonly drive: Drive | undefined };

  constructor(
    readonly path: string,
    reader: FolderReader,
    known?: FolderFacts,
  ) {
    this.volume = known?.volume ?? volumeOf(path, reader);
    this.refusal = known?.refusal;
    try {
      this.entries = reader.read(path);
    } catch {
      this.entries = undefined;
    }
  }

  /** Returns the listed name of the entry that `name` would open. */
  find(name: string): string | undefined {
    if (this.kindOf(name)) return name;
    if (!this.entries || !(this.volume.ignoresCase || this.volume.ignoresForm)) return undefined;
    this.byKey ??= new Map([...this.entries.keys()].map((held) => [nameKey(held, this.volume), held]));
    return this.byKey.get(nameKey(name, this.volume));
  }

  kindOf(name: string): EntryKind | undefined {
    if (this.entries) return this.entries.get(name);
    const stats = statEntry(joinPath(this.path, name));
    return stats && kindOf(stats);
  }

  /** The drive that belongs here, if this is only the empty folder that it is mounted on. */
  missingDrive(): Drive | undefined {
    return (this.missing ??= { drive: this.entries?.size === 0 ? driveMissingAt(this.path) : undefined }).drive;
  }

  /** Why its entries cannot be changed; empty if they can. */
  whyReadOnly(): string {
    return (this.refusal ??= whyReadOnly(this.path));
  }
}

/** Returns why a path cannot be written, or ''. A missing write bit counts even if the system would allow the write. */
export function whyReadOnly(path: string, stats = fs.statSync(systemPath(path))): string {
  // On Windows the attribute means nothing for a folder.
  const counts = process.platform !== 'win32' || !stats.isDirectory();
  if (counts && (stats.mode & 0o222) === 0) return 'it is read-only; make it writable and try again';
  try {
    fs.accessSync(systemPath(path), fs.constants.W_OK);
    return '';
  } catch (error) {
    return causeOf(error);
  }
}

export class DiskCache {
  private readonly folders = new Map<string, DiskFolder>();
  private last?: DiskFolder;

  /** `statsOf` and `examined` hold what `lookAhead` has found. */
  constructor(
    readonly reader = new FolderReader(),
    readonly statsOf: StatEntry = statEntry,
    private readonly examined?: ReadonlyMap<string, FolderFacts>,
  ) {}

  /** Throws if there is no such folder. */
  folder(path: string): DiskFolder {
    if (this.last?.path === path) return this.last;
    let folder = this.folders.get(path);
    if (!folder) this.folders.set(path, (folder = new DiskFolder(path, this.reader, this.examined?.get(path))));
    return (this.last = folder);
  }

  holderOf(path: string): DiskFolder {
    return this.folder(parentOf(path));
  }

  get seen(): DiskFolder[] {
    return [...this.folders.values()];
  }

  hasSeen(path: string): boolean {
    return this.folders.has(path);
  }
}
