import type { Change, FileAttributes, FileTimes } from '../../batch/change';
import { extensionOf, withExtension, withoutExtension } from '../../files/file-names';
import type { EntryKind } from '../../files/folder-reader';
import { joinPath, nameOf, resolvePath } from '../../files/paths';
import type { Problem } from '../../files/problem';
import type { ScanEntry } from '../../files/scan';
import { isPackageName } from '../../files/system-entries';
import { mergeTagEdits, type TagEdit } from '../../metadata/tag-edit';
import type { Member } from '../../sets/file-set';
import type { RuleBatch } from './batch';
import type { Fact } from './facts';
import { FACT_NEEDED } from './interruptions';
import type { ClockSettings } from './settings';

export interface Destination {
  /** Absolute. */
  readonly folder: string;
  readonly copy: boolean;
  readonly minFiles: number;
  readonly others: boolean;
}

/** A file on its way through the rules: its state on disk, and their changes so far. */
export class DraftFile {
  /** Absolute, as it is on disk. */
  readonly path: string;
  readonly folder: string;
  readonly relativePath: string;
  readonly kind: EntryKind;
  /** The name before the first rule. In a later step of a listing, that is not the name on disk. */
  oldName: string;
  oldExt: string;

  name: string;
  ext: string;
  /** What stands between the name of a pair and this member's extension, as `.en` in `a.en.srt`. */
  declare infix: string;
  /** The infix before the first rule. */
  declare oldInfix: string;
  /** The infix that a rule has given it, which wins over the one that its set would. */
  declare ownMark: string | undefined;
  /** Whether a placeholder's value ends the name, which then loses trailing dots and spaces. */
  declare endsInValue: boolean;
  /** The folders that `name` has put in front. */
  declare subfolder: string;
  declare destination: Destination | undefined;
  declare edit: TagEdit | undefined;
  declare times: FileTimes | undefined;
  declare attributes: FileAttributes | undefined;
  /** Changes to other files that this one brings about, such as its cover written out. */
  declare extras: Change[] | undefined;
  /** What the rules in a `when` have said about its camera's clock. */
  declare clocks: ClockSettings | undefined;
  /** Counts the changes that do not show in its path. */
  declare revision: number;

  /** With `pairs on`: the files that move as one, their leader first. */
  declare pair: readonly DraftFile[] | undefined;
  /** Its place in its set, if it has a `pair`. */
  declare member: Member | undefined;
  /** On a leader: the member that gets the leader's name as it is, usually the main file. */
  declare pairRoot: Member | undefined;
  /** On a leader: whether other videos will lie in its new folder. */
  declare sharesFolder: boolean | undefined;
  /** Whether its new path was typed by hand, so that nothing may change it. */
  declare handEdited: boolean;
  /** Whether a file that is in the way of its new path goes to the trash. */
  declare replaces: boolean;
  declare leftAlone: Problem | undefined;
  /** Why a fact could not be read. */
  declare failure: string | undefined;
  /** Why a placeholder has no value. The user is told only if the file is left alone for a missing value. */
  declare whyMissing: string | undefined;
  declare warnings: Problem[] | undefined;

  // Most files never set these. As defaults on the prototype they take no memory, which halves the object's size.
  static {
    const defaults = {
      infix: '',
      oldInfix: '',
      subfolder: '',
      revision: 0,
      endsInValue: false,
      handEdited: false,
      replaces: false,
    };
    Object.assign(this.prototype, defaults);
  }

  constructor(
    readonly batch: RuleBatch,
    entry: ScanEntry,
    /** Its index in `batch.files`. */
    readonly id: number,
  ) {
    const fullName = nameOf(entry.path);
    this.folder = batch.folderOf(entry.path);
    this.path = joinPath(this.folder, fullName);
    this.relativePath = entry.path;
    this.kind = entry.kind;
    this.ext = this.oldExt = this.takesExtension ? batch.sharedExtension(extensionOf(fullName)) : '';
    this.name = this.oldName = withoutExtension(fullName, this.ext);
  }

  /** A folder has no extension, unless it is a package, which needs its extension to stay one. */
  get takesExtension(): boolean {
    return this.kind !== 'folder' || isPackageName(nameOf(this.relativePath));
  }

  /** Without its extension. */
  get nameOnDisk(): string {
    const fullName = nameOf(this.relativePath);
    return this.takesExtension ? withoutExtension(fullName) : fullName;
  }

  get leader(): DraftFile {
    return this.pair?.[0] ?? this;
  }

  get fullName(): string {
    return withExtension(this.name + this.infix, this.ext);
  }

  get newFolder(): string {
    const start = this.destination?.folder ?? this.folder;
    return this.subfolder === '' ? start : resolvePath(start, this.subfolder);
  }

  get newPath(): string {
    return joinPath(this.newFolder, this.fullName);
  }

  /** Whether the new path differs from the old. This avoids building either path. */
  get moves(): boolean {
    return this.newFolder !== this.folder || this.fullName !== nameOf(this.relativePath);
  }

  /** Returns a fact. If it is not read yet, this throws, and the step runs again once it is. Never catch around it. */
  fact<Value>(fact: Fact<Value>): Value | undefined {
    if (this.kind !== 'file' && !fact.ofAnyEntry) return undefined;
    const reading = this.batch.cache.get(fact, this.path);
    if (!reading) {
      this.batch.need = { fact, file: this };
      throw FACT_NEEDED;
    }
    this.failure ??= reading.failure;
    return reading.value;
  }

  /** Like `fact`, this stops the step until the fact is read, but for all of these files at once. */
  needFacts(fact: Fact<unknown>, all: readonly DraftFile[]): void {
    const unread = all.find(({ path }) => !this.batch.cache.get(fact, path));
    if (!unread) return;
    this.batch.need = { fact, file: unread, all };
    throw FACT_NEEDED;
  }

  /** From now on it moves by itself. */
  leavePair(): void {
    [this.name, this.oldName] = [this.name + this.infix, this.oldName + this.oldInfix];
    this.infix = this.oldInfix = '';
    this.pair = undefined;
  }

  /** What an earlier rule gave this field, if one did. */
  editedTag(field: string): readonly string[] | undefined {
    const fields = this.edit?.fields;
    if (fields && Object.hasOwn(fields, field)) return fields[field];
    if (field !== 'hascover') return this.edit?.clearAll ? [] : undefined;
    const last = this.edit?.pictures?.at(-1);
    return last && (last.action !== 'remove' ? ['1'] : last.id === undefined ? [] : undefined);
  }

  /** Sets a field. An empty list clears it. */
  setTag(field: string, values: readonly string[]): void {
    this.editTags({ fields: { [field]: values } });
  }

  editTags(edit: TagEdit): void {
    this.edit = mergeTagEdits(this.edit, edit);
    this.batch.tagEdits++;
    this.revision++;
  }

  setTimes(times: FileTimes): void {
    this.times = { ...this.times, ...times };
    this.revision++;
  }

  setAttributes(attributes: FileAttributes): void {
    this.attributes = { ...this.attributes, ...attributes };
    this.revision++;
  }

  /** Adds a change to another file. It is dropped if this file is left alone. */
  addChange(change: Change): void {
    (this.extras ??= []).push(change);
    this.revision++;
  }

  /** Adds a warning without stopping the rules. A repeated message counts once. */
  warn(code: string, message: string): void {
    if (this.warnings?.some((warning) => warning.message === message)) return;
    (this.warnings ??= []).push({ severity: 'warning', code, path: this.path, message });
  }
}
