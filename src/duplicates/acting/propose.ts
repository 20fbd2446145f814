/** Turns marked files into a batch. It always keeps every protected file, and one complete copy in each group. */
import type { BatchRequest, Change } from '../../batch/change';
import { Pace, type Control } from '../../files/control';
import { isInside, joinPath, nameOf, relativePath } from '../../files/paths';
import { ProblemError, type Problem } from '../../files/problem';
import { isSamePlace, TruePaths } from '../../files/real-path';
import type { Stamp } from '../../files/stamp';
import { causeOf } from '../../files/system-error';
import type { TagEdit } from '../../metadata/tag-edit';
import type { KeepChooser } from '../choosing/chooser';
import { foldersOf, rootOf } from '../root';
import type { Group, Member, Search } from '../search';
import type { Action } from './actions';
import { CompanionKeeper } from './companions';
import { FreePaths, withExtensionOf } from './free-paths';
import { objectionTo, PresenceCheck, SAME_FILE, type PresentFile } from './recheck';

export interface Choices {
  readonly search: Search;
  readonly groups: readonly Group[];
  /** The paths of the marked files. */
  readonly marked: ReadonlySet<string>;
  readonly chooser: KeepChooser;
  /** The folders that are marked as a whole. They are removed once the batch has emptied them. */
  readonly markedFolders?: readonly string[];
}

const stampOf = ({ size, modified, inode }: Member): Stamp => ({ size, modified, inode });

/** An error among the problems stands for a marked file that is left as it is. */
export async function proposeAction(
  choices: Choices,
  action: Action,
  control: Control = {},
): Promise<{ request: BatchRequest; problems: Problem[] }> {
  const { search, groups, marked, markedFolders } = choices;
  const proposer = new Proposer(choices, action, control);
  if (action.kind === 'move' && isSamePlace(action.folder ?? proposer.root, proposer.root)) {
    const message =
      'Duplicates keep their subfolders, so moving them here would leave them where they are. Choose another folder.';
    throw new ProblemError('bad-setting', proposer.root, message);
  }
  const touched = groups.filter((group) => group.some(({ path }) => marked.has(path)));
  const pace = new Pace(control);
  for (const [at, group] of touched.entries()) {
    if (pace.due()) await pace.breathe('Checking again', at, touched.length);
    await proposer.add(group);
  }
  const keeper = new CompanionKeeper(proposer.changes, choices, pace);
  const changes = await keeper.changes();
  const request = { root: proposer.root, roots: foldersOf(search), changes, title: `Duplicates by ${search.by}` };
  return {
    request: { ...request, removeIfEmptied: markedFolders },
    problems: [...proposer.problems, ...keeper.problems],
  };
}

class Proposer {
  readonly root: string;
  readonly changes: Change[] = [];
  readonly problems: Problem[] = [];
  private readonly freePaths = new FreePaths();
  private readonly truePaths = new TruePaths();
  private readonly check = new PresenceCheck();
  private readonly pace: Pace;

  constructor(
    private readonly choices: Choices,
    private readonly action: Action,
    { signal }: Control,
  ) {
    this.root = rootOf(choices.search);
    this.pace = new Pace({ signal });
  }

  async add(group: Group): Promise<void> {
    const { marked, chooser } = this.choices;
    const staying = group.filter((file) => !marked.has(file.path) || chooser.isProtected(file));
    const wholes = staying.flatMap((file) => (file.excerpt ? [] : (this.check.present(file) ?? [])));
    const kept = wholes.length > 0 ? (chooser.best(wholes).file as PresentFile) : undefined;
    const spare: PresentFile[] = [];
    for (const file of group.filter(({ path }) => marked.has(path))) {
      const now = this.check.present(file);
      const objection = await this.objectionTo(file, now, kept);
      if (objection) this.problems.push({ ...objection, severity: 'error', path: file.path });
      else spare.push(now!);
    }
    if (kept && spare.length > 0) await this.act(kept, spare);
  }

  private async objectionTo(
    file: Member,
    now: PresentFile | undefined,
    kept: PresentFile | undefined,
  ): Promise<Pick<Problem, 'code' | 'message'> | undefined> {
    const { chooser, search } = this.choices;
    if (chooser.isProtected(file)) return { code: 'protected', message: 'It is in a protected folder.' };
    if (!now) return { code: 'changed', message: 'It has changed or gone since the search. Search again.' };
    if (!kept) {
      return { code: 'last-copy', message: 'No other whole copy of it would be left. Keep one, or search again.' };
    }
    if (this.truePaths.of(now.path) === this.truePaths.of(kept.path)) return SAME_FILE;
    if (this.action.kind !== 'link') return objectionTo(now, kept, search.by, this.pace);
    const objection = await objectionTo(now, kept, 'content', this.pace);
    if (objection?.code !== 'differs') return objection;
    return { ...objection, message: `${objection.message} Only an exact copy can be replaced by a hard link.` };
  }

  private async act(kept: PresentFile, spare: readonly PresentFile[]): Promise<void> {
    const { kind, folder = this.root, copyTags } = this.action;
    const isProtected = this.choices.chooser.isProtected(kept);
    const isCopied = kind === 'replace' && isProtected;
    let tags: TagEdit | undefined;
    try {
      if (kind === 'tags' || (copyTags && kind !== 'link'))
        tags = await this.tagsFor(kept, spare, isProtected && !isCopied);
    } catch (error) {
      const message = `Cannot read the tags of it or its copies, so they are all left alone: ${causeOf(error)}.`;
      return void this.problems.push({ severity: 'error', code: 'unreadable', path: kept.path, message });
    }

    const keptFile = { path: kept.path, expected: stampOf(kept) };
    if (kind === 'replace') {
      const wanted = withExtensionOf(spare[0]!.path, kept.path);
      const isVacated = wanted === kept.path || spare.some(({ path }) => path === wanted);
      const to = isVacated ? wanted : this.freePaths.take(wanted);
      if (to !== kept.path) this.changes.push({ ...keptFile, to, tags, copy: isCopied });
      else if (tags && !isProtected) this.changes.push({ ...keptFile, tags });
    } else if (tags) this.changes.push({ ...keptFile, tags });
    if (kind === 'tags') return;

    for (const file of spare) {
      const { path } = file;
      const change = { path, expected: stampOf(file), requires: [keptFile] };
      if (kind === 'link') {
        this.changes.push({ ...change, remove: true }, { ...keptFile, to: path, copy: true, link: true });
        continue;
      }
      if (kind === 'move' && this.truePaths.isWithin(path, folder) && !this.truePaths.isWithin(this.root, folder)) {
        this.warn(file, 'in-place', 'It is in the chosen folder already, so it stays where it is.');
        continue;
      }
      const inside = isInside(path, this.root) ? relativePath(this.root, path) : nameOf(path);
      const fate = kind === 'move' ? { to: this.freePaths.take(joinPath(folder, inside)) } : { remove: true };
      this.changes.push({ ...change, ...fate, successor: kept.path });
      if (file.quality?.taken !== undefined && kept.quality?.taken === undefined)
        this.warn(
          file,
          'camera-data',
          'It has camera data, such as the time it was taken, and the kept file has none.',
        );
      if (file.linked) this.warn(file, 'linked', 'A symbolic link points to it, and will lead nowhere.');
    }
  }

  private async tagsFor(kept: Member, spare: readonly Member[], isProtected: boolean): Promise<TagEdit | undefined> {
    if (this.choices.search.by === 'content') return undefined;
    const { missingTags } = await import('./missing-tags');
    const tags = missingTags(
      kept.path,
      spare.map(({ path }) => path),
    );
    if (!tags || !isProtected) return tags;
    this.warn(kept, 'protected', 'It is in a protected folder, so it does not get the tags that it lacks.');
    return undefined;
  }

  private warn({ path }: Member, code: string, message: string): void {
    this.problems.push({ severity: 'warning', code, path, message });
  }
}
