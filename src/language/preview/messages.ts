/** The preview messages between the editor and the worker. A file is identified by its index in `PackedFiles`. */
import type { BatchRequest, Change } from '../../batch/change';
import type { EntryKind } from '../../files/folder-reader';
import type { Problem } from '../../files/problem';
import type { ScanEntry, ScanOptions } from '../../files/scan';
import type { PresetSource } from '../compile/preset';
import type { RuleCount } from '../evaluate/trace';

/** The listed files as two strings, which cross between processes many times faster than an object for each file. */
export interface PackedFiles {
  /** What has been read about files is kept for as long as this stays the same. */
  readonly generation: string;
  readonly root: string;
  /** The paths relative to the root, separated by NUL. */
  readonly paths: string;
  /** A letter for each file's kind. */
  readonly kinds: string;
}

const LETTERS = { file: 'f', folder: 'd', link: 'l' } as const;
const KINDS: Readonly<Record<string, EntryKind>> = { f: 'file', d: 'folder', l: 'link' };

export function packFiles(generation: string, root: string, entries: readonly ScanEntry[]): PackedFiles {
  const paths = entries.map(({ path }) => path).join('\0');
  return { generation, root, paths, kinds: entries.map(({ kind }) => LETTERS[kind]).join('') };
}

export function unpackFiles({ paths, kinds }: PackedFiles): ScanEntry[] {
  return kinds === '' ? [] : paths.split('\0').map((path, index) => ({ path, kind: KINDS[kinds[index]!]! }));
}

/** What is to happen to a file, apart from its new path. */
export interface FileDetails extends Pick<
  Change,
  'tags' | 'copy' | 'replace' | 'remove' | 'content' | 'group' | 'times' | 'attributes'
> {
  readonly problems?: readonly Pick<Problem, 'severity' | 'code' | 'message'>[];
  /** Changes to the files that go with this one and have no line. */
  readonly companions?: readonly Change[];
}

export interface FileValues extends FileDetails {
  /** Absolute. */
  readonly to?: string;
}

export type IndexedValues = readonly (readonly [index: number, values: FileValues])[];

interface AnyStepRequest {
  /** Identifies the step. It stays the same until the step changes. */
  readonly key: number;
}

export interface RulesRequest extends AnyStepRequest {
  readonly kind: 'rules';
  readonly source: PresetSource;
  readonly now: number;
  readonly seed: number;
  /** The rules see only these. */
  readonly within?: readonly number[] | undefined;
  /** The rules leave these alone, even as another's sidecar. */
  readonly without?: readonly number[] | undefined;
  /** Whether the rules were learned from examples, so that the user has not written their placeholders. */
  readonly isLearned?: boolean;
}

/** Names and tags that were typed or looked up. */
export interface ValuesRequest extends AnyStepRequest {
  readonly kind: 'values';
  readonly name: string;
  readonly files: IndexedValues;
}

/** Asks that companions follow their main files, after all steps and what was typed. */
export interface CompanionsRequest {
  /** The index of the step that asks for it. Absent if the setting does. */
  readonly step: number | undefined;
  /** Only the companions of these files. Default: those of all. */
  readonly mains: readonly number[] | undefined;
  /** The files that do not follow, as their paths were typed or their lines reset. */
  readonly spared: readonly number[];
  /** The files whose typed lines have an error, and which nothing follows. */
  readonly faulty: readonly number[];
  /** The companions that follow though their lines were removed, as paths from the root. */
  readonly unlined: readonly string[];
}

export interface PreviewRequest {
  readonly files: PackedFiles;
  /** Each step starts from the result of the one before. */
  readonly steps: readonly (RulesRequest | ValuesRequest)[];
  /** The paths and tag fields that were edited after the last step. The rules see them, but the result leaves them out. */
  readonly typed: IndexedValues;
  readonly companions?: CompanionsRequest | undefined;
  readonly trusted: boolean;
  readonly keepOrder: boolean;
  /** The files whose lines were removed, as paths from the root. */
  readonly untouchable: readonly string[];
  /** Raise it when a list, table or preset that the rules name may have changed. */
  readonly revision: number;
}

/** What the listing's lines show. */
export interface LinePreview {
  /** By its index, each file's new path from the root; empty if it stays where it is. */
  readonly targets: Readonly<Record<number, string>>;
  readonly details: readonly (readonly [index: number, details: FileDetails])[];
}

/** What one step did. */
export interface StepReport {
  readonly selected: number;
  readonly changed: number;
  /** The first file that it renames, as paths from the root. */
  readonly sample?: readonly [before: string, after: string] | undefined;
  readonly problemCount: number;
  readonly firstProblem?: string | undefined;
  readonly counts: readonly RuleCount[];
  /** The preset and those that it uses. */
  readonly presets: readonly string[];
}

export interface Preview extends LinePreview {
  readonly kind: 'ready';
  readonly targets: readonly string[];
  /** The indexes of all files in their new order, if `sort` has ordered any. */
  readonly order: readonly number[] | undefined;
  readonly options: Omit<BatchRequest, 'root' | 'changes'>;
  /** Changes to files that have no line and go with no listed file. */
  readonly changes: readonly Change[];
  readonly problems: readonly Problem[];
  /** What `include` asks for. */
  readonly scan: ScanOptions | undefined;
  /** One for each step. */
  readonly reports: readonly StepReport[];
  readonly log: readonly string[];
  /** Whether companions were asked to follow, and some would otherwise have been left behind. */
  readonly followsCompanions?: boolean | undefined;
}

export interface PreviewFailure {
  /** `invalid`: the rules do not compile. `stopped`: they failed while running. */
  readonly kind: 'invalid' | 'stopped';
  /** The index of the step. */
  readonly step: number;
  readonly problem: Problem;
  readonly scan?: ScanOptions | undefined;
}
