/** The entry point of every search for duplicates. */
import { groupBy } from '../files/groups';
import { compareNaturally } from '../files/natural-order';
import { announceDownloads, MARKS_FILES } from '../files/online-only';
import { commonFolder, prefixOf } from '../files/paths';
import type { Problem } from '../files/problem';
import { NotDuplicates } from './choosing/not-duplicates';
import { listCandidates, type Candidate } from './finding/candidates';
import { withCompanionNotes } from './finding/companions';
import {
  DuplicateSearch,
  type DuplicateFinder,
  type DuplicateSearchOptions,
  type MatchedFile,
} from './finding/duplicate-search';
import { KnownFolders } from './finding/known-folders';
import { findFolderCopies } from './folders/find';
import type { FolderCopies, Group, Member, Method, Search } from './search';

export interface FindOptions extends DuplicateSearchOptions {
  /** Default: the stored verdicts. */
  readonly notDuplicates?: NotDuplicates;
  /** Called with groups as they are found; `anew` means that they replace the earlier ones. */
  readonly onGroups?: (groups: readonly Group[], anew: boolean) => void;
}

export interface Findings {
  /** The largest saving first. */
  readonly groups: readonly Group[];
  /** Only a search by content finds these. */
  readonly folders?: readonly FolderCopies[] | undefined;
  /** How many files were looked at. */
  readonly searched: number;
  readonly problems: readonly Problem[];
}

const FINDERS: Readonly<Record<Method, () => Promise<DuplicateFinder>>> = {
  content: async () => (await import('./exact/content')).findByContent,
  audio: async () => (await import('./exact/audio')).findByAudio,
  tags: async () => (await import('./tags/find')).findByTags,
  sound: async () => (await import('./sound/find')).findBySound,
  image: async () => (await import('./image/find')).findByImage,
};

export async function findDuplicates(search: Search, options: FindOptions = {}): Promise<Findings> {
  const { onGroups, known = new KnownFolders(), notDuplicates = NotDuplicates.load(known.truePaths) } = options;
  const areApart = notDuplicates.areApart.bind(notDuplicates);
  const running = new DuplicateSearch(search, { ...options, known }, areApart, onGroups !== undefined);
  let groups: Group[] = [];
  try {
    const find = await FINDERS[search.by]();
    const files = await listCandidates(running);
    if (MARKS_FILES.has(process.platform)) await warnOfDownloads(files, running);
    // All paths begin with this many characters of one folder, which need not be compared.
    const shared = prefixOf(
      [...search.paths, ...(search.references ?? [])].reduce(commonFolder, search.paths[0] ?? ''),
    ).length;
    await find(files, running, (matches, anew = false) => {
      const found = matches
        .flatMap((group) => notDuplicates.part(group, ({ file }) => file))
        .filter((group) => group.some(({ excerpt }) => !excerpt) && running.isOfInterest(group.map(({ file }) => file)))
        .map((group) =>
          group.map(memberOf).sort((one, other) => compareNaturally(one.path.slice(shared), other.path.slice(shared))),
        );
      if (anew) groups = [];
      for (const group of found) groups.push(group);
      if (anew || found.length > 0) onGroups?.(found, anew);
    });
    if (!running.isSlow) running.pool.close();
    groups = await withCompanionNotes(groups, running);
    const folders = search.by === 'content' ? await findFolderCopies(groups, files, running) : undefined;
    running.flush();
    // A file that fails is tried again wherever it is needed, so keep one problem per path.
    const problems = [...new Map(running.problems.map((problem) => [problem.path, problem])).values()];
    return { groups: bySaving(groups), folders, searched: files.length, problems };
  } finally {
    running.close();
  }
}

/** Warns if the files that will be read are kept online. A search by content never opens a file with a unique size. */
async function warnOfDownloads(files: readonly Candidate[], running: DuplicateSearch): Promise<void> {
  const { search, pace } = running;
  const groups = search.by === 'content' ? [...groupBy(files, ({ size }) => size).values()] : [files];
  const toBeRead = groups.flatMap((group) => (group.length > 1 ? group.map(({ path }) => path) : []));
  const areOnline = running.isSlow ? await running.measurePaths('online-only', toBeRead) : undefined;
  const likely = toBeRead.filter((_, at) => areOnline?.[at] !== 0);
  const { warning } = await announceDownloads(() => likely, search.paths[0] ?? '', pace);
  if (warning) running.problems.push(warning);
}

function memberOf({ file, similarity, quality, excerpt, damaged }: MatchedFile): Member {
  const { path, size, modified, inode, linked } = file;
  const member = { path, size, modified, inode, similarity };
  if (!quality && !excerpt && !damaged && !linked) return member;
  return {
    ...member,
    ...(quality && { quality }),
    ...(excerpt && { excerpt }),
    ...(damaged && { damaged }),
    ...(linked && { linked }),
  };
}

/** Returns the bytes that are freed if only the largest file stays. */
function leastSavingOf(group: Group): number {
  let all = 0;
  let largest = 0;
  for (let at = 0; at < group.length; at++) {
    const { size } = group[at]!;
    all += size;
    largest = Math.max(largest, size);
  }
  return all - largest;
}

/** Sorts the groups, the largest saving first. */
export function bySaving(groups: readonly Group[], savingOf = leastSavingOf): Group[] {
  const keyed = groups.map((group) => ({ group, saving: savingOf(group), path: group[0]!.path }));
  keyed.sort((one, other) => other.saving - one.saving || (one.path < other.path ? -1 : 1));
  return keyed.map(({ group }) => group);
}
