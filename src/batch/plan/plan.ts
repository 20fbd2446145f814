/** Works out the whole final state of a batch without touching anything. */
import { Pace, type Control } from '../../files/control';
import { FolderReader } from '../../files/folder-reader';
import { announceDownloads } from '../../files/online-only';
import { nameOf } from '../../files/paths';
import { isError, type Problem } from '../../files/problem';
import { MOST_FILES } from '../../files/scan';
import type { BatchRequest } from '../change';
import { watchDrives, type WatchedPlaces } from '../drives/of-plan';
import type { RecordedEffect } from '../entry';
import type { Plan, PlanOptions } from '../results';
import { rootsOf } from '../roots';
import type { Phase } from '../step';
import type { ContentStore } from '../store/content-store';
import { RenamePairs } from '../store/lines-file';
import { albumExtrasWarnings } from './album-extras';
import { planCarrying } from './carrying';
import { leftBehindWarnings } from './companion-warnings';
import { withCompanions } from './companions';
import { ContentPlanner } from './content';
import { describe } from './describe';
import { DiskCache } from './disk';
import { filesToBeRead } from './downloads';
import { inUseWarnings } from './files-in-use';
import { withForks, withoutForkEchoes } from './forks';
import { ignoredFolderWarning } from './ignored-folders';
import { inspect } from './inspect';
import type { EngineChange, EngineRequest } from './item';
import { checkSets, foldersLeft } from './left-behind';
import { lookAhead, readFoldersAhead } from './look-ahead';
import { withInnermostFolders } from './new-folders';
import { place, type PlanLayout } from './place';
import { plainSteps, planPlainRenames } from './plain';
import { findPlaylists, mayBePlayed, repairPlaylists } from './playlists';
import { repeatedShiftWarning } from './repeated-shift';
import { repairPages } from './saved-pages';
import { sequence } from './sequence';
import { withSidecars } from './sidecars';

type EntryPlan = Plan & { readonly effects: readonly RecordedEffect[] };

export interface FullPlan {
  readonly plan: EntryPlan;
  /** The changes that can be carried out. */
  accepted(): readonly EngineChange[];
  /** Returns the steps, in phases. `openPaths` are the files that the editor has open. */
  phases(openPaths: readonly string[]): Phase[];
  watchDrives(): WatchedPlaces;
  /** Set if the effects and the steps are the same plain renames, in which no file leaves its folder. */
  readonly pairs?: RenamePairs;
}

export async function planBatch(request: BatchRequest, options: PlanOptions = {}): Promise<Plan> {
  const { reader = new FolderReader() } = options;
  return (await planFully(await withFollowers(request, reader, options), { ...options, reader })).plan;
}

/** Adds the changes of the files that follow others: companions if asked for, photos' sidecars, and macOS's forks. */
export async function withFollowers(
  request: BatchRequest,
  reader: FolderReader,
  control: Control,
): Promise<BatchRequest> {
  await readFoldersAhead(request, reader, control);
  const pace = new Pace(control);
  return withForks(await withSidecars(await withCompanions(request, reader, pace), reader, pace), reader);
}

/** Plans a batch. With a `store`, new content goes into it as deltas, or comes from it for undo and redo. */
export async function planFully(orders: EngineRequest, options: PlanOptions, store?: ContentStore): Promise<FullPlan> {
  const { reader = new FolderReader() } = options;
  const full = await planChanges(orders, await lookAhead(orders, reader, options), options, store);
  // Only undo and redo name emptied folders, and their batch has had its warnings.
  if (orders.emptied) return full;
  const [accepted, pace] = [full.accepted(), new Pace(options)];
  const folders = foldersLeft(accepted);
  const sets = await checkSets(accepted, reader, pace, folders);
  const problems = [
    ...full.plan.problems,
    ...(await ignoredFolderWarning(orders.root, accepted, pace)),
    ...inUseWarnings(accepted, folders, reader),
    ...repeatedShiftWarning(orders.root, full.plan.effects),
    ...leftBehindWarnings(sets?.leftBehind ?? [], orders.root),
    ...(full.pairs ? [] : await albumExtrasWarnings(accepted, sets?.leftBehind ?? [], reader, pace)),
  ];
  return { ...full, plan: { ...full.plan, problems, ...(sets && { sets }) } };
}

async function planChanges(
  orders: EngineRequest,
  disk: DiskCache,
  options: PlanOptions,
  store?: ContentStore,
): Promise<FullPlan> {
  const mayBePlain = orders.changes.length <= MOST_FILES && !orders.markdown;
  const plain = mayBePlain && (await planPlainly(orders, disk, new Pace(options)));
  if (plain) return plain;
  const { plan, layout } = await planAsTree(orders, options, store, disk);
  return {
    plan,
    accepted: () => layout.nodes.map((node) => node.item!.order),
    phases: (openPaths) => sequence(layout, orders, openPaths),
    watchDrives: () => watchDrives(layout.tree.disk),
  };
}

async function planPlainly(orders: EngineRequest, disk: DiskCache, pace: Pace): Promise<FullPlan | undefined> {
  const effects = await planPlainRenames(orders, disk, pace);
  if (!effects?.length) return undefined;
  const problems: Problem[] = [];
  const deep = effects.some(({ from }) => mayBePlayed(nameOf(from)));
  if ((await findPlaylists(orders, deep, disk, pace, problems)).size > 0) return undefined;
  return {
    plan: { root: orders.root, effects, madeFolders: [], removedFolders: [], problems },
    accepted: () => orders.changes,
    phases: (openPaths) => [plainSteps(effects, openPaths)],
    watchDrives: () => watchDrives(disk),
    pairs: new RenamePairs(effects),
  };
}

export async function planAsTree(
  given: EngineRequest,
  options: PlanOptions,
  store?: ContentStore,
  disk = new DiskCache(options.reader),
): Promise<{ plan: EntryPlan; layout: PlanLayout }> {
  const orders = withInnermostFolders(given);
  const { root } = orders;
  const pace = new Pace(options);
  const problems: Problem[] = [];
  let { changes } = orders;
  if (changes.length > MOST_FILES) {
    const message = 'A batch holds at most 2,000,000 changes. Take one subfolder at a time.';
    problems.push({ severity: 'error', code: 'limit', path: root, message });
    changes = [];
  }
  const downloads = await announceDownloads(() => filesToBeRead(changes, root), root, pace);
  if (downloads.warning) problems.push(downloads.warning);
  const contents = new ContentPlanner(store, orders.keepTimes === true, problems, downloads.paths);
  const items = await inspect(changes, disk, contents, pace, problems);
  let layout = await place(orders, items, disk, pace, problems);
  const playlists = await repairPlaylists(orders, layout, contents, pace, problems);
  const pages = await repairPages(orders, layout, contents, problems);
  const markdown = orders.markdown
    ? await (await import('./markdown')).repairMarkdown(orders.markdown, layout, contents, pace, problems)
    : [];
  const repaired = playlists.concat(pages, markdown);
  const { tree, nodes, madeFolders, removedFolders, crossing } = layout;
  if (repaired.length > 0) layout = { tree, madeFolders, removedFolders, crossing, nodes: nodes.concat(repaired) };

  contents.warnOfOtherNames();
  await planCarrying(layout, store !== undefined, pace, problems);

  const refused = new Set(problems.filter(isError).map(({ path }) => path));
  const plan = {
    root,
    effects: describe(layout, rootsOf(orders)),
    madeFolders: madeFolders.map((folder) => tree.finalPath(folder)),
    removedFolders: removedFolders.map((folder) => folder.path),
    problems: withoutForkEchoes(problems).filter((problem) => isError(problem) || !refused.has(problem.path)),
  };
  return { plan, layout };
}
