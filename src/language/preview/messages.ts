/** What the editor and the worker say to each other about a preview. A file is named by its index in `Files`. */
import type { BatchRequest, Change } from '../../batch/change';
import type { EntryKind } from '../../files/folder-reader';
import type { Problem } from '../../files/problem';
import type { Entry, ScanOptions } from '../../files/scan';
import type { TagValues } from '../../metadata/tag-edit';
import type { PresetSource } from '../compile/preset';
import type { RuleCount } from '../evaluate/trace';

/** Two strings cross between processes many times faster than an object for each file. */
export interface Files {
  /** What has been read about files is kept for as long as this stays the same. */
  readonly generation: string;
  readonly root: string;
  /** From the root, parted by NUL. */
  readonly paths: string;
  /** A letter for each. */
  readonly kinds: string;
}

const LETTERS = { file: 'f', folder: 'd', link: 'l' } as const;
const KINDS: Readonly<Record<string, EntryKind>> = { f: 'file', d: 'folder', l: 'link' };

export function packFiles(generation: string, root: string, entries: readonly Entry[]): Files {
  const paths = entries.map(({ path }) => path).join('\0');
  return { generation, root, paths, kinds: entries.map(({ kind }) => LETTERS[kind]).join('') };
}

export function unpackFiles({ paths, kinds }: Files): Entry[] {
  return kinds === '' ? [] : paths.split('\0').map((path, index) => ({ path, kind: KINDS[kinds[index]!]! }));
}

/** What was edited apart from these rules. */
export interface PriorEdit {
  readonly index: number;
  /** The rules go on from this absolute path, or if it is `pinned`, cannot change it. */
  readonly to?: string | undefined;
  readonly pinned?: boolean;
  readonly fields?: TagValues | undefined;
}

export interface PreviewRequest {
  readonly files: Files;
  readonly source: PresetSource;
  readonly trusted: boolean;
  readonly now: number;
  readonly seed: number;
  readonly keepOrder: boolean;
  readonly edits: readonly PriorEdit[];
  /** The rules see only these. */
  readonly within?: readonly number[] | undefined;
  /** From the root: the files whose lines were removed. */
  readonly untouchable: readonly string[];
}

/** What the rules do to a file, its new path aside. */
export interface FileDetails extends Pick<Change, 'tags' | 'copy' | 'replace' | 'group' | 'times' | 'attributes'> {
  readonly problems?: readonly Pick<Problem, 'severity' | 'code' | 'message'>[];
  /** For the files without a line that go with it. */
  readonly companions?: readonly Change[];
}

/** What the listing's lines show. */
export interface Outlook {
  /** By its index, each file's new path from the root; empty if it stays as it was before the rules. */
  readonly targets: Readonly<Record<number, string>>;
  readonly details: readonly (readonly [index: number, details: FileDetails])[];
}

export interface Preview extends Outlook {
  readonly kind: 'ready';
  readonly targets: readonly string[];
  /** The selected files, if `sort` has ordered them. */
  readonly order: readonly number[] | undefined;
  readonly options: Omit<BatchRequest, 'root' | 'changes'>;
  /** For files that have no line, and belong to none. */
  readonly changes: readonly Change[];
  readonly problems: readonly Problem[];
  /** What `include` asks for. */
  readonly scan: ScanOptions | undefined;
  readonly selected: number;
  readonly changed: number;
  readonly counts: readonly RuleCount[];
  /** The preset and those that it uses. */
  readonly presets: readonly string[];
  readonly log: readonly string[];
}

export interface PreviewFailure {
  /** `invalid`: the rules have an error. `stopped`: they ran into one. */
  readonly kind: 'invalid' | 'stopped';
  readonly problem: Problem;
  readonly scan?: ScanOptions | undefined;
}
