import { Pace, type Control } from '../../files/control';
import { FolderEntries, FolderReader } from '../../files/folder-reader';
import { joinPath, parentOf } from '../../files/paths';
import type { Problem } from '../../files/problem';
import { TruePaths } from '../../files/real-path';
import type { ScanEntry } from '../../files/scan';
import { statEntry } from '../../files/stamp';
import { randomFrom } from '../../text/random';
import { TIME_LIMIT_MS } from '../limits';
import { DraftFile } from './draft-file';
import { FactCache, type Fact } from './facts';
import type { GroupedNote } from './notes';
import { FileScope } from './scope';
import type { BatchSettings, ClockSettings } from './settings';

export interface BatchOptions extends Control {
  /** Absolute: the listed folder. */
  readonly root: string;
  /** Their order applies unless a `sort` gives another. */
  readonly entries: readonly ScanEntry[];
  /** Whether the entries were ordered by hand, which wins over `sort`. */
  readonly keepOrder?: boolean;
  readonly cache?: FactCache;
  /** Holds the folders that a scan has already read. */
  readonly reader?: FolderReader;
  /** Milliseconds since 1970. */
  readonly now?: number;
  /** The same seed gives a file the same random values. The default stays the same until the folder changes. */
  readonly seed?: number;
  /** Paths from the root that must not follow other files, such as those whose lines were removed. */
  readonly untouchable?: ReadonlySet<string>;
  /** Paths from the root. If given, only these form pairs. */
  readonly pairable?: ReadonlySet<string> | undefined;
  /** What `time-zone` and `video-clock` said in the earlier steps of a listing, by the index of the entry. */
  readonly earlierClocks?: ReadonlyMap<number, ClockSettings> | undefined;
  /** The time that one rule may spend on one file. */
  readonly timeLimitMs?: number;
}

/** One run of a preset or a template over some files. */
export class RuleBatch {
  readonly root: string;
  readonly now: number;
  readonly cache: FactCache;
  /** Whether the cache will serve other presets too. */
  readonly keepsFacts: boolean;
  readonly keepOrder: boolean;
  readonly reader: FolderReader;
  readonly truePaths: TruePaths;
  readonly pace: Pace;
  readonly timeLimitMs: number;
  readonly untouchable: ReadonlySet<string>;
  readonly pairable: ReadonlySet<string> | undefined;
  readonly earlierClocks: BatchOptions['earlierClocks'];
  /** Every file that the run knows, selected or not. */
  readonly files: DraftFile[];
  /** The selected files, in order. */
  selected: FileScope;
  /** The files that reach the rule that is running. */
  scope: FileScope;
  /** The unread fact that has just aborted a step. */
  need: { readonly fact: Fact<unknown>; readonly file: DraftFile; readonly all?: readonly DraftFile[] } | undefined;
  /** How many tag edits the rules have made, and how many there were when the running rule began. */
  tagEdits = 0;
  tagEditsBeforeRule = 0;
  /** The problems that are not about one of the files. */
  readonly problems: Problem[] = [];
  /** The files that each grouped warning is about. */
  readonly notes = new Map<GroupedNote, Set<DraftFile>>();
  /** What scripts have logged. */
  readonly log: string[] = [];
  private ownFileTest?: (path: string) => boolean;
  private seed: number | undefined;
  private lastFolder = { relative: '', absolute: '' };
  private lastExtension = '';

  constructor(
    readonly settings: BatchSettings,
    options: BatchOptions,
  ) {
    this.root = options.root;
    this.now = options.now ?? Date.now();
    this.cache = options.cache ?? new FactCache();
    this.keepsFacts = options.cache !== undefined;
    this.keepOrder = options.keepOrder ?? false;
    this.reader = options.reader ?? new FolderReader();
    this.truePaths = new TruePaths(this.reader);
    this.pace = new Pace(options);
    this.timeLimitMs = options.timeLimitMs ?? TIME_LIMIT_MS;
    this.untouchable = options.untouchable ?? new Set();
    this.pairable = options.pairable;
    this.earlierClocks = options.earlierClocks;
    this.seed = options.seed;
    this.lastFolder.absolute = this.root;
    this.files = options.entries.map((entry, id) => new DraftFile(this, entry, id));
    this.scope = this.selected = new FileScope([]);
  }

  /** The absolute folder of a path from the root. Neighbours share one string, as there may be a million of them. */
  folderOf(path: string): string {
    const relative = parentOf(path);
    if (relative !== this.lastFolder.relative) this.lastFolder = { relative, absolute: joinPath(this.root, relative) };
    return this.lastFolder.absolute;
  }

  /** Returns an equal string, which neighbours share as they do their folder. */
  sharedExtension(extension: string): string {
    if (extension !== this.lastExtension) this.lastExtension = extension;
    return this.lastExtension;
  }

  /** Whether the path is a preset of this run, or a list or table that a preset reads. */
  isOwnFile(path: string): boolean {
    return (this.ownFileTest ??= this.truePaths.testFor(this.settings.ownFiles))(path);
  }

  /** Adds a file that was not listed but takes part, such as a sidecar. */
  adopt(entry: ScanEntry): DraftFile {
    const file = new DraftFile(this, entry, this.files.length);
    this.files.push(file);
    return file;
  }

  select(files: readonly DraftFile[]): void {
    this.scope = this.selected = new FileScope(files);
  }

  /** Returns a number from 0 up to 1. It depends on the file and the purpose, not on the order of the calls. */
  random(file: DraftFile, purpose: string): number {
    this.seed ??= statEntry(`${this.root}/.`)?.mtimeMs ?? 0;
    return randomFrom(`${this.seed} ${file.leader.path} ${purpose}`);
  }

  /** Returns a folder's entries, or none if it is missing or unreadable. */
  entriesOf(folder: string): FolderEntries {
    try {
      return this.reader.read(folder);
    } catch {
      return new FolderEntries();
    }
  }
}
