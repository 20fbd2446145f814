import { isDeepStrictEqual } from 'node:util';
import { Pace, type Control } from '../../files/control';
import { statEntry } from '../../files/stamp';
import { orNothing } from '../../files/system-error';
import { statAhead, type StatEntry } from '../../files/many-stats';
import { enclosingFolders, parentOf } from '../../files/paths';
import { isSlowDrive } from '../../files/slow-drive';
import { ThreadPool } from '../../files/threads/pool';
import type { Choices } from '../acting/propose';
import { PresenceCheck } from '../acting/recheck';
import { KeepChooser, type Surroundings } from '../choosing/chooser';
import type { Preferences } from '../choosing/keep-rules';
import { NotDuplicates, type Verdict } from '../choosing/not-duplicates';
import { bySaving } from '../find';
import { KnownFolders } from '../finding/known-folders';
import { folderFindings, marksOfFolders, type FolderFinding } from '../folders/findings';
import { rootOf } from '../root';
import type { Group, Member } from '../search';
import { arrangeRows, isFinding, type ReviewRow } from './rows';
import type { Result } from './stored';
import type { Edit, Refusal } from './views';

const MOST_UNDO_STEPS = 100;
const DRIVES_TRIED = 8;

/** What is left of the result after the filter, the user's verdicts and the changes on disk. */
interface Standing extends Surroundings {
  readonly rows: readonly ReviewRow[];
  /** By the path of a file or folder. A file of a closed finding has no row. */
  readonly rowsByKey: ReadonlyMap<string, number>;
  /** The groups that a finding stands for. */
  readonly innerGroups: ReadonlySet<Group>;
  readonly chooser: KeepChooser;
}

/**
 * The current state of a search's result, with the user's marks. A file that changes or goes is only hidden, so that
 * it comes back, with its mark, when a batch is undone.
 */
export class DuplicateReview {
  readonly root: string;
  readonly marked: Set<string>;
  /** Counts the changes to anything that is shown. */
  revision = 0;
  /** Serves what is shown. `choices` asks the drive anew. */
  known = new KnownFolders();
  private preferences: Preferences = {};
  private filter = '';
  private notDuplicates = NotDuplicates.load(this.known.truePaths);
  private readonly absent = new Set<string>();
  private readonly undoSteps: (() => void)[] = [];
  /** The first folder of each finding whose groups are listed. */
  private readonly opened = new Set<string>();
  private arranged?: Standing;

  constructor(
    private latest: Result,
    marked: readonly string[] = [],
  ) {
    this.root = rootOf(latest.search);
    this.marked = new Set(marked);
  }

  get result(): Result {
    return this.latest;
  }

  get canUndo(): boolean {
    return this.undoSteps.length > 0;
  }

  /** The groups that still have two files and pass the filter, the largest saving first. */
  get groups(): readonly Group[] {
    return this.standing.groups;
  }

  get findings(): readonly FolderFinding[] {
    return this.standing.findings;
  }

  get rows(): readonly ReviewRow[] {
    return this.standing.rows;
  }

  get chooser(): KeepChooser {
    return this.standing.chooser;
  }

  private get standing(): Standing {
    return (this.arranged ??= this.arrange());
  }

  /** Returns the row of a group or finding, given the path of any of its files or folders. */
  rowOf(key: string): number | undefined {
    return this.standing.rowsByKey.get(key);
  }

  isInFinding(group: Group): boolean {
    return this.standing.innerGroups.has(group);
  }

  isOpen({ folders }: FolderFinding): boolean {
    return this.opened.has(folders[0]!);
  }

  marksOf(finding: FolderFinding): ReturnType<typeof marksOfFolders> {
    const marked = new Set(finding.own.flatMap((group) => this.markedIn(group)));
    return marksOfFolders(finding, (file) => marked.has(file));
  }

  update(result: Partial<Result>): void {
    this.latest = { ...this.latest, ...result };
    this.rearrange();
  }

  configure(preferences: Preferences, filter: string): void {
    if (filter !== this.filter || !isDeepStrictEqual(preferences, this.preferences)) this.rearrange();
    [this.preferences, this.filter] = [preferences, filter];
  }

  /** Rechecks these paths on disk, or all of them. */
  async refresh(paths: readonly string[] | undefined, control: Control = {}): Promise<void> {
    const [only, pace] = [paths && new Set(paths), new Pace(control)];
    const files = this.latest.groups.flat().filter(({ path }) => !only || only.has(path));
    const known = only ? undefined : new KnownFolders();
    const check = new PresenceCheck(await readAhead(files, known, control));
    for (const [at, file] of files.entries()) {
      if (pace.due()) await pace.breathe('Checking', at, files.length);
      if (check.present(file)) this.absent.delete(file.path);
      else this.absent.add(file.path);
    }
    // A running search is still filling the one that it was given.
    if (known && this.latest.state !== 'searching') this.known = known;
    this.notDuplicates = NotDuplicates.load(this.known.truePaths);
    this.rearrange();
  }

  /** Whether a group has no file left in its place. Clearing a group always leaves one. */
  hasLostGroups(): boolean {
    const isGone = ({ path }: Member): boolean => this.absent.has(path) && !orNothing(() => statEntry(path));
    return this.latest.groups.some((group) => group.every(isGone));
  }

  /** Returns the marks that count: none on a protected file, and none at all if no complete copy would stay. */
  markedIn(group: Group): Member[] {
    const marked = group.filter((file) => this.marked.has(file.path) && !this.chooser.isProtected(file));
    return wholesIn(marked) < wholesIn(group) ? marked : [];
  }

  /** Returns the bytes that are freed if one file stays: the best one that is not marked. Protected files stay too. */
  savingOf(group: Group): number {
    const marked = new Set(this.markedIn(group));
    if (marked.size === 0 || marked.size === this.chooser.spare(group).filter((file) => marked.has(file)).length)
      return this.chooser.spareBytes(group);
    const { file: kept } = this.chooser.best(group.filter((file) => !marked.has(file)));
    return group.reduce((sum, file) => (file === kept || this.chooser.isProtected(file) ? sum : sum + file.size), 0);
  }

  choices(): Choices {
    const marked = new Set(this.groups.flatMap((group) => this.markedIn(group).map(({ path }) => path)));
    return {
      search: this.latest.search,
      groups: this.groups,
      marked,
      chooser: new KeepChooser(this.latest.search, this.preferences, this.standing),
      markedFolders: this.findings.flatMap((finding) => {
        const marks = this.marksOf(finding);
        return finding.folders.filter((_, at) => marks[at] === 'all');
      }),
    };
  }

  edit(edit: Edit): Refusal | undefined {
    this.revision++;
    if (!('key' in edit)) {
      if (edit.kind === 'undo') this.undoSteps.pop()?.();
      else this.mark(this.groups, (group) => (edit.kind === 'select-all' ? this.chooser.spare(group) : []));
      return undefined;
    }
    const group = this.rows[this.rowOf(edit.key) ?? -1];
    if (group && isFinding(group)) return this.editFolders(group, edit);
    const file = group?.['column' in edit ? Math.min(edit.column, group.length - 1) : 0];
    if (!group || !file) return undefined;
    const others = group.filter((other) => other !== file);
    switch (edit.kind) {
      case 'select':
        return this.mark([group], () => this.chooser.spare(group));
      case 'clear':
        return this.mark([group], () => []);
      case 'toggle':
        return this.toggle(group, file);
      case 'keep-only':
        return file.excerpt
          ? 'excerpt'
          : this.mark([group], () => others.filter((other) => !this.chooser.isProtected(other)));
      case 'dismiss-file':
        return this.dismiss([[file], others]);
      case 'dismiss-group':
        return this.dismiss(group.map((each) => [each]));
      case 'open-or-close':
        return undefined;
    }
  }

  /** Marks whole folders. That includes their files in groups that are listed apart, so that a marked folder is emptied. */
  private editFolders(finding: FolderFinding, edit: Extract<Edit, { key: string }>): Refusal | undefined {
    const { folders, groups } = finding;
    const column = 'column' in edit ? Math.min(edit.column, folders.length - 1) : 0;
    const folder = folders[column]!;
    const markOnly = (among: readonly string[], chosen: readonly string[]): undefined => {
      const [inAny, inChosen] = [enclosingFolders(new Set(among)), enclosingFolders(new Set(chosen))];
      const isMarked = ({ path }: Member): boolean =>
        inAny(path).length > 0 ? inChosen(path).length > 0 : this.marked.has(path);
      return this.mark(groups, (group) => group.filter((file) => isMarked(file) && !this.chooser.isProtected(file)));
    };
    switch (edit.kind) {
      case 'select':
        return markOnly(
          folders,
          folders.filter((each) => !this.chooser.keepsFolder(each)),
        );
      case 'clear':
        return markOnly(folders, []);
      case 'keep-only':
        return markOnly(folders, folders.toSpliced(column, 1));
      case 'toggle': {
        const marks = this.marksOf(finding);
        if (marks[column] === 'all') return markOnly([folder], []);
        if (this.chooser.isProtected({ path: folder })) return 'protected';
        return marks.toSpliced(column, 1).includes('none') ? markOnly([folder], [folder]) : 'last-copy';
      }
      case 'open-or-close':
        if (!this.opened.delete(folders[0]!)) this.opened.add(folders[0]!);
        this.rearrange();
        return undefined;
      case 'dismiss-file':
      case 'dismiss-group':
        return 'folders';
    }
  }

  private toggle(group: Group, file: Member): Refusal | undefined {
    const marked = this.markedIn(group);
    if (marked.includes(file)) return this.mark([group], () => marked.filter((other) => other !== file));
    if (this.chooser.isProtected(file)) return 'protected';
    return wholesIn([...marked, file]) === wholesIn(group) ? 'last-copy' : this.mark([group], () => [...marked, file]);
  }

  private mark(groups: readonly Group[], choose: (group: Group) => readonly Member[]): undefined {
    const flipped: string[] = [];
    for (const group of groups) {
      const chosen = new Set(choose(group));
      for (const file of group) if (chosen.has(file) !== this.marked.has(file.path)) flipped.push(file.path);
    }
    const flip = (): void => {
      for (const path of flipped) if (!this.marked.delete(path)) this.marked.add(path);
    };
    flip();
    if (flipped.length > 0) this.remember(flip);
    return undefined;
  }

  private dismiss(verdict: Verdict): undefined {
    const change = (update: (verdicts: readonly Verdict[]) => readonly Verdict[]): void => {
      this.notDuplicates = NotDuplicates.update(update, this.known.truePaths);
      this.rearrange();
    };
    change((verdicts) => [...verdicts, verdict]);
    const stored = JSON.stringify(this.notDuplicates.verdicts.at(-1));
    this.remember(() => change((verdicts) => verdicts.filter((each) => JSON.stringify(each) !== stored)));
    return undefined;
  }

  private remember(undo: () => void): void {
    if (this.undoSteps.push(undo) > MOST_UNDO_STEPS) this.undoSteps.shift();
  }

  private rearrange(): void {
    this.arranged = undefined;
    this.revision++;
  }

  private arrange(): Standing {
    const { search, folders } = this.latest;
    const sides = new KeepChooser(search, {}, undefined, this.known);
    const plain = (text: string): string => text.normalize('NFC').toLowerCase();
    const words = plain(this.filter).split(/\s+/).filter(Boolean);
    const passes = ({ path }: Member): boolean =>
      words.every((word) => plain(path).includes(word, path.startsWith(this.root) ? this.root.length : 0));
    const standing = this.latest.groups
      .flatMap((group) =>
        this.notDuplicates.part(
          group.filter(({ path }) => !this.absent.has(path)),
          (file) => file,
        ),
      )
      .filter((group) => group.length > 1 && wholesIn(group) > 0 && group.some(passes))
      .filter((group) => !group.every((file) => sides.isReference(file)));
    const findings = folderFindings(standing, folders);
    const chooser = new KeepChooser(search, this.preferences, { groups: standing, findings }, this.known);
    // The order ignores the marks, so that no row moves while the user marks files.
    const surroundings = { groups: bySaving(standing, (group) => chooser.spareBytes(group)), findings };
    return { ...surroundings, chooser, ...arrangeRows(surroundings, (finding) => this.isOpen(finding)) };
  }
}

/** On a slow drive, reads the files' sizes and times many at a time, and their folders into `known`. */
async function readAhead(
  files: Group,
  known: KnownFolders | undefined,
  control: Control,
): Promise<StatEntry | undefined> {
  // With reference folders, the first files are from both sides, of which only one may be slow.
  const slow = files.slice(0, DRIVES_TRIED).find(({ path }) => isSlowDrive(parentOf(path)));
  if (!slow) return undefined;
  const [paths, pool] = [[slow, ...files].map(({ path }) => path), new ThreadPool()];
  try {
    await known?.readAround(paths, control, pool);
    return await statAhead(paths, control, pool);
  } finally {
    pool.close();
  }
}

function wholesIn(files: Group): number {
  return files.reduce((count, { excerpt }) => count + Number(!excerpt), 0);
}
