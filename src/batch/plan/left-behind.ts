/** Finds the companions that a batch separates from their main files, and says where each would have to go. */
import type { Pace } from '../../files/control';
import { withoutExtension } from '../../files/file-names';
import { typeOfPath } from '../../files/file-types';
import type { FolderReader } from '../../files/folder-reader';
import { groupBy } from '../../files/groups';
import { isEntryOf, isInside, joinPath, nameOf, parentOf, prefixOf } from '../../files/paths';
import { statEntry } from '../../files/stamp';
import { orNothing } from '../../files/system-error';
import { pathOf, type FileSet, type Member } from '../../sets/file-set';
import { loadKeptDates } from '../../sets/kept-dates';
import { pathBeside, wouldBelong } from '../../sets/owners';
import { Sets } from '../../sets/sets';
import { isDoubtful, type DateReader } from '../../sets/settling';
import { currentPatterns } from '../../sets/user-kinds';
import type { Change } from '../change';
import type { LeftBehind, SetReport } from '../results';
import { isInTrash } from '../trash';

export const movesOrRemoves = ({ path, to = path, copy, remove }: Change): boolean =>
  remove === true || (!copy && to !== path);
const withoutEnding = (path: string): string => joinPath(parentOf(path), withoutExtension(nameOf(path)));

/** Returns `undefined` if the changes move no set. Files are opened only to settle a doubtful set that would be split. */
export async function checkSets(
  changes: readonly Change[],
  reader: FolderReader,
  pace: Pace,
  folders = foldersLeft(changes),
): Promise<SetReport | undefined> {
  const sets = new Sets({ reader });
  const report = { whole: 0, split: 0, leftBehind: [] as LeftBehind[] };
  let finder: LeftBehindFinder | undefined;
  let dateOf: DateReader | undefined;
  for (const folder of folders) {
    if (pace.due()) await pace.breathe('Looking for companions', 0, 0);
    if (isInTrash(prefixOf(folder)) || !sets.mayHaveCompanions(folder)) continue;
    for (const guess of sets.setsIn(folder)) {
      // The `._` files of macOS look like sets too, and follow their own files.
      if (guess.isDownloading || guess.members[0]!.stem.startsWith('._')) continue;
      finder ??= new LeftBehindFinder(changes, reader);
      let settled: readonly FileSet[] = [guess];
      if (isDoubtful(guess) && finder.of(guess).length > 0) {
        if (pace.due()) await pace.breathe('Looking for companions', report.split, 0);
        settled = sets.settle(guess, (dateOf ??= await loadKeptDates()));
      }
      for (const set of settled) {
        const left = finder.of(set);
        if (left.length > 0) report.split++;
        else if (finder.leavesWhole(set)) report.whole++;
        report.leftBehind.push(...left);
        finder.reserve(left);
      }
    }
  }
  return report.whole + report.split > 0 ? report : undefined;
}

/** The folders in which something is renamed, moved or removed. */
export function foldersLeft(changes: readonly Change[]): Set<string> {
  const folders = new Set<string>();
  let prefix = '\0';
  for (let at = 0; at < changes.length; at++) {
    const change = changes[at]!;
    const { path } = change;
    if (isEntryOf(path, prefix) || !movesOrRemoves(change)) continue;
    folders.add(parentOf(path));
    prefix = prefixOf(parentOf(path));
  }
  return folders;
}

/** What becomes of a member of a set, once the members before it have been taken along. */
interface Fate {
  /** Absent if it goes to the trash. */
  readonly path: string | undefined;
  /** The changed file that decides this. Absent if the member stays where it is. */
  readonly cause?: Change | undefined;
  /** Whether `path` is beside the successor of the file that `cause` gives up. */
  readonly isAtSuccessor?: boolean | undefined;
}

class LeftBehindFinder {
  private readonly table = currentPatterns();
  private readonly byPath = new Map<string, Change>();
  private arrivals?: Map<string, Change[]>;
  private videoCounts?: Map<string, number>;
  private inner?: Map<string, Change>;
  private readonly reserved = new Set<string>();

  constructor(
    private readonly changes: readonly Change[],
    private readonly reader: FolderReader,
  ) {
    for (const change of changes) if (movesOrRemoves(change)) this.byPath.set(change.path, change);
  }

  leavesWhole(set: FileSet): boolean {
    // `Subs` stays the film's when that is renamed in place.
    return set.members.every((member) => member.spelling.isFixed || this.fateOf(set, member).cause);
  }

  /** Keeps a later set from being offered the same places. */
  reserve(left: readonly LeftBehind[]): void {
    for (const { to } of left) if (to !== undefined) this.reserved.add(to);
  }

  of(set: FileSet): LeftBehind[] {
    if (!set.members.some((member) => this.byPath.has(pathOf(set, member)))) return [];
    const left: LeftBehind[] = [];
    const fates = new Map<Member, Fate>();
    for (const member of set.members) {
      const path = pathOf(set, member);
      const own = this.fateOf(set, member);
      const wanted = member.owner
        ? this.wantedFate(set, member, own, fates.get(member.owner)!)
        : this.withTwin(set, own);
      fates.set(member, wanted ?? own);
      if (wanted)
        left.push({
          path,
          kind: member.kind,
          main: wanted.cause!.path,
          to: wanted.path,
          goesToSuccessor: wanted.isAtSuccessor,
          ...(own.cause && { goesTo: own.path }),
        });
    }
    return left;
  }

  /** What the batch does to a member: by its own change, with the folder around it, or file by file if it is a folder. */
  private fateOf(set: FileSet, member: Member): Fate {
    const path = pathOf(set, member);
    for (let carrier = path; isInside(carrier, set.folder); carrier = parentOf(carrier)) {
      const cause = this.byPath.get(carrier);
      if (cause) return { path: cause.remove ? undefined : cause.to! + path.slice(carrier.length), cause };
    }
    const cause = member.kind === 'folder' ? this.changeInside(path) : undefined;
    if (!cause || cause.remove) return { path };
    let [from, to] = [cause.path, cause.to!];
    while (from !== path) [from, to] = [parentOf(from), parentOf(to)];
    return to === path ? { path } : { path: to, cause };
  }

  /** A main file that stays follows its RAW file or other format of the same name, as the two are equals. */
  private withTwin(set: FileSet, own: Fate): Fate | undefined {
    const main = set.members[0]!;
    for (const twin of own.cause ? [] : set.members) {
      const cause = twin.role === 'version' && twin.stem === main.stem ? this.byPath.get(pathOf(set, twin)) : undefined;
      if (!cause || cause.successor !== undefined) continue;
      const follower = { ...main, owner: twin, spelling: twin.spelling };
      const wanted = this.wantedFate(set, follower, own, this.fateOf(set, twin));
      if (wanted) return wanted;
    }
    return undefined;
  }

  /** What would keep a companion with its owner. `undefined` if it is with it, or was plainly meant to go its own way. */
  private wantedFate(set: FileSet, member: Member, own: Fate, owner: Fate): Fate | undefined {
    const { path: ownerPath, cause } = owner;
    if (!cause || own.path === undefined) return undefined;
    if (ownerPath === undefined || cause.successor !== undefined)
      return own.cause ? undefined : this.afterOwnerIsGone(set, member, owner);
    const path = this.pathBeside(set, member, ownerPath);
    if (path === own.path) return undefined;
    // Subtitles may leave their folder, and take the video's name beside it.
    if (member.role === 'subtitles' && own.cause?.to?.startsWith(`${withoutEnding(ownerPath)}.`)) return undefined;
    const isSortedByFormat = member.role === 'version' && nameOf(own.path) === nameOf(path);
    if (own.cause && (isSortedByFormat || wouldBelong(member, own.path, ownerPath, this.table))) return undefined;
    return { path, cause };
  }

  /** A companion of a file that is given up goes to the file that succeeds it, or else where its owner goes. */
  private afterOwnerIsGone(set: FileSet, member: Member, owner: Fate): Fate | undefined {
    const [path, ownerPath, { successor }] = [pathOf(set, member), pathOf(set, member.owner), owner.cause!];
    if (path === successor) return undefined;
    // A companion further down the set has an owner that was taken along, and simply follows that.
    const heir = successor !== undefined && ownerPath === owner.cause!.path ? this.finalPathOf(successor) : undefined;
    const newFiles = this.arrivalsLike(ownerPath).flatMap((change) =>
      movesOrRemoves(change) ? [] : (change.to ?? change.path),
    );
    if ([...newFiles, ...(heir ? [heir] : [])].some((other) => wouldBelong(member, path, other, this.table)))
      return undefined;
    const beside = heir && this.pathBeside(set, member, heir);
    if (beside && this.isFree(beside)) return { path: beside, cause: owner.cause, isAtSuccessor: true };
    return {
      path: owner.path && this.pathBeside(set, member, owner.path),
      cause: owner.cause,
      isAtSuccessor: owner.isAtSuccessor,
    };
  }

  private finalPathOf(path: string): string | undefined {
    const change = this.byPath.get(path);
    return change ? (change.remove ? undefined : change.to) : path;
  }

  private pathBeside(set: FileSet, member: Member, ownerPath: string): string {
    const folder = parentOf(ownerPath);
    const sharesFolder = member.spelling.isFixed && folder !== set.folder && this.videosIn(folder) > 1;
    return pathBeside(set, member, ownerPath, sharesFolder);
  }

  private isFree(path: string): boolean {
    const arrives = this.arrivalsLike(path).some((change) => (change.to ?? change.path) === path);
    return !arrives && !this.reserved.has(path) && !orNothing(() => statEntry(path));
  }

  /** The changes that put a file at this path, or at one that differs only in its extension. */
  private arrivalsLike(path: string): readonly Change[] {
    this.arrivals ??= groupBy(
      this.changes.filter(({ to, create, make, remove }) => !remove && (to ?? create ?? make) !== undefined),
      (change) => withoutEnding(change.to ?? change.path),
    );
    return this.arrivals.get(withoutEnding(path)) ?? [];
  }

  /** How many videos lie in a folder or come to it. */
  private videosIn(folder: string): number {
    const isVideo = (path: string): boolean => typeOfPath(path) === 'video';
    this.videoCounts ??= new Map(
      Array.from(
        groupBy(
          this.changes.flatMap(({ to }) => (to !== undefined && isVideo(to) ? to : [])),
          parentOf,
        ),
        ([target, videos]) => [target, videos.length],
      ),
    );
    const present = orNothing(() => this.reader.read(folder))?.names.filter(isVideo).length ?? 0;
    return present + (this.videoCounts.get(folder) ?? 0);
  }

  /** One of the changes below a folder. */
  private changeInside(folder: string): Change | undefined {
    if (!this.inner) {
      this.inner = new Map();
      for (const change of this.byPath.values())
        for (let above = parentOf(change.path); !this.inner.has(above); above = parentOf(above))
          this.inner.set(above, change);
    }
    return this.inner.get(folder);
  }
}
