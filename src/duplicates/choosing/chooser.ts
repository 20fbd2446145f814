import type { PathSet } from '../../files/path-set';
import { enclosingFolders, nameOf, parentOf } from '../../files/paths';
import { isSystemEntry } from '../../files/system-entries';
import { KnownFolders } from '../finding/known-folders';
import type { FolderFinding } from '../folders/findings';
import type { Group, Member, Search } from '../search';
import { DEFAULT_KEEP_RULES, KEEP_RULES, type KeepRule, type Preferences, type Reason } from './keep-rules';

/** A larger folder is judged by this many of its files, evenly spread. */
const MOST_VOTES = 200;

/** These tell files apart only by what `hasDetails` looks for, which most exact copies lack. */
const ON_DETAILS: ReadonlySet<Reason> = new Set<Reason>([
  'whole',
  'undamaged',
  'linked',
  'with-main',
  'companions',
  'lossless',
  'resolution',
  'bitrate',
  'length',
  'camera',
  'tags',
  'detail',
]);

function hasDetails({ quality, excerpt, damaged, linked, companions, companionOf }: Member): boolean {
  return (quality ?? excerpt ?? damaged ?? linked ?? companions ?? companionOf) !== undefined;
}

type Criterion = Pick<KeepRule, 'score' | 'slack'> & { readonly reason: Reason };

/** The rest of the result, by which a set or a copied folder is kept in one place. */
export interface Surroundings {
  readonly groups: readonly Group[];
  readonly findings: readonly FolderFinding[];
}

/** Picks which files of a group to keep, by the user's preferences. It caches folder lookups, so use it briefly. */
export class KeepChooser {
  private readonly protectedPlaces: PathSet;
  private readonly protectsAny: boolean;
  private readonly sides: PathSet;
  private readonly folders: PathSet;
  private readonly rules: readonly Criterion[];
  private readonly rulesWithoutDetails: readonly Criterion[];
  private readonly spares = new Map<Group, Member[]>();
  private readonly systemFolders = new Map<string, boolean>();
  private groupsByPath?: Map<string, Group>;
  private keptFolders?: Map<string, boolean>;
  private foldersAround?: (path: string) => readonly string[];

  constructor(
    private readonly search: Pick<Search, 'by' | 'paths' | 'references'>,
    private readonly preferences: Preferences,
    private readonly surroundings: Surroundings = { groups: [], findings: [] },
    known = new KnownFolders(),
  ) {
    const { keep = DEFAULT_KEEP_RULES, preferred = [], avoided = [] } = preferences;
    this.protectedPlaces = known.setOf(preferences.protected ?? []);
    this.protectsAny = Boolean(preferences.protected?.length || search.references?.length);
    this.sides = known.setOf(search.references?.length ? [...search.references, ...search.paths] : []);
    this.folders = known.setOf([...preferred, ...avoided]);
    const chosen: Criterion[] = keep.map((reason) => ({ ...KEEP_RULES[reason], reason }));
    // Among exact copies these come right after the preferred folders, and among similar files after their quality.
    const after = keep.indexOf(search.by === 'content' ? 'folder' : 'companions');
    chosen.splice(
      after < 0 && search.by !== 'content' ? keep.length : after + 1,
      0,
      { reason: 'with-main', score: (file) => Number(file.companionOf === undefined || this.hasMainThatStays(file)) },
      { reason: 'with-folder', score: ({ path }) => this.folderScore(path) },
    );
    this.rules = [
      { reason: 'whole', score: ({ excerpt }) => Number(!excerpt) },
      { reason: 'undamaged', score: ({ damaged }) => Number(!damaged) },
      { reason: 'protected', score: (file) => Number(this.isProtected(file)) },
      { reason: 'own', score: ({ path }) => Number(!isSystemEntry(nameOf(path)) && !this.isOfSystem(parentOf(path))) },
      { reason: 'linked', score: ({ linked }) => Number(linked ?? false) },
      ...chosen,
    ];
    this.rulesWithoutDetails = this.rules.filter(({ reason }) => !ON_DETAILS.has(reason));
  }

  isReference({ path }: Pick<Member, 'path'>): boolean {
    return (this.sides.rankOf(path) ?? Infinity) < (this.search.references?.length ?? 0);
  }

  isProtected(file: Pick<Member, 'path'>): boolean {
    return this.protectsAny && (this.isReference(file) || this.protectedPlaces.holds(file.path));
  }

  /** Returns the file to keep, and the reason that decided. `files` must not be empty. */
  best(files: Group): { file: Member; reason: Reason } {
    if (files.length === 1) return { file: files[0]!, reason: 'whole' };
    let left = files;
    const scores: number[] = [];
    const rules = files.some(hasDetails) ? this.rules : this.rulesWithoutDetails;
    for (let rank = 0; rank < rules.length; rank++) {
      const { reason, score, slack } = rules[rank]!;
      let highest = -Infinity;
      let lowest = Infinity;
      for (let at = 0; at < left.length; at++) {
        const each = (scores[at] = score(left[at]!, this.folderRank));
        highest = Math.max(highest, each);
        lowest = Math.min(lowest, each);
      }
      const least = lowest === highest ? highest : highest - (slack?.(highest) ?? 0);
      if (lowest < least) left = left.filter((_, at) => scores[at]! >= least);
      if (left.length === 1) return { file: left[0]!, reason };
    }
    const depth = ({ path }: Member): number => path.split('/').length;
    return { file: left.reduce((one, other) => (depth(other) < depth(one) ? other : one)), reason: 'first' };
  }

  /** Returns all files but the best, the protected ones, and the companions of files that stay. */
  spare(group: Group): Member[] {
    this.chooseFolders();
    let spare = this.spares.get(group);
    if (!spare) {
      // Two groups can hold each other's companions. While one is being decided, all its files count as staying.
      this.spares.set(group, []);
      const { file: best } = this.best(group);
      spare = group.filter((file) => file !== best && !this.isProtected(file) && !this.hasMainThatStays(file));
      this.spares.set(group, spare);
    }
    return spare;
  }

  /** The size of the spare files. Among files of one size it needs no rule, which keeps a long list quick to sort. */
  spareBytes(group: Group): number {
    const { size } = group[0]!;
    if (group.some((file) => file.size !== size || file.companionOf !== undefined))
      return this.spare(group).reduce((sum, file) => sum + file.size, 0);
    return size * (group.length - Math.max(1, group.filter((file) => this.isProtected(file)).length));
  }

  /** Whether the rules would keep this folder of a finding. */
  keepsFolder(folder: string): boolean {
    return this.chooseFolders().get(folder) === true;
  }

  /** Whether the folder is, or lies in, one that a system keeps for itself. */
  private isOfSystem(folder: string): boolean {
    let answer = this.systemFolders.get(folder);
    if (answer === undefined) {
      answer = isSystemEntry(nameOf(folder)) || (parentOf(folder) !== folder && this.isOfSystem(parentOf(folder)));
      this.systemFolders.set(folder, answer);
    }
    return answer;
  }

  private hasMainThatStays({ companionOf: main }: Member): boolean {
    if (main === undefined) return false;
    const { groups } = this.surroundings;
    this.groupsByPath ??= new Map(groups.flatMap((group) => group.map(({ path }) => [path, group] as const)));
    const group = this.groupsByPath.get(main);
    return !group || !this.spare(group).some(({ path }) => path === main);
  }

  /** Above 0 in a folder that is kept whole, and below 0 in a spare copy of one. */
  private folderScore(path: string): number {
    const kept = this.chooseFolders();
    if (!this.foldersAround) return 0;
    const around = this.foldersAround(path);
    return around.some((folder) => kept.get(folder) === false) ? -1 : Number(around.some((folder) => kept.has(folder)));
  }

  /** Of each finding, keeps the folder that holds the best file of most groups. */
  private chooseFolders(): Map<string, boolean> {
    if (this.keptFolders) return this.keptFolders;
    const kept = (this.keptFolders = new Map<string, boolean>());
    const { findings } = this.surroundings;
    if (findings.length > 0) this.foldersAround = enclosingFolders(new Set(findings.flatMap(({ folders }) => folders)));
    for (const { folders, own } of findings) {
      const votes = new Map(folders.map((folder) => [folder, 0]));
      const stride = Math.ceil(own.length / MOST_VOTES);
      for (const group of own.filter((_, at) => at % stride === 0)) {
        // Companions vote as files of their own, since their main files are not decided yet.
        const { path } = this.best(group.map((file) => ({ ...file, companionOf: undefined }))).file;
        const folder = this.foldersAround!(path).find((each) => votes.has(each))!;
        votes.set(folder, votes.get(folder)! + 1);
      }
      const best = folders.reduce((one, other) => (votes.get(other)! > votes.get(one)! ? other : one));
      for (const folder of folders) kept.set(folder, folder === best);
    }
    return kept;
  }

  private readonly folderRank = (path: string): number => {
    const rank = this.folders.rankOf(path);
    if (rank === undefined) return 0;
    const { preferred = [], avoided = [] } = this.preferences;
    return rank < preferred.length ? preferred.length - rank : rank - preferred.length - avoided.length;
  };
}
