/** Runs one step of rules: gives the evaluator the state after the earlier steps, and adds its result to that. */
import { joinPath, nameOf, parentOf, relativePath } from '../../files/paths';
import type { Problem } from '../../files/problem';
import type { ScanOptions } from '../../files/scan';
import { isEmptyTagEdit, isScrubbed, type TagEdit, type TagValues } from '../../metadata/tag-edit';
import { clockSettingsOf } from '../catalog/shots/date-taken';
import type { Compilation } from '../compile/preset';
import type { EarlierEdit } from '../evaluate/conclusion';
import type { DraftFile } from '../evaluate/draft-file';
import type { Evaluation, EvaluationOptions } from '../evaluate/evaluate';
import { groupOf } from '../evaluate/results';
import type { FileDetails, FileValues, PreviewRequest, RulesRequest } from './messages';
import { mergeDetails, withPath, type PreviewStage } from './stage';

/** What was typed or looked up after a step, by the index of the file. */
export interface LaterValues {
  /** The rules read these, so that a name follows a corrected title. */
  readonly fields: ReadonlyMap<number, TagValues>;
  /** The files keep these paths. Their sidecars follow, and no other file is given one. */
  readonly paths: ReadonlyMap<number, string>;
}

export function valuesAfter({ steps, typed }: PreviewRequest, step: number): LaterValues {
  const fields = new Map<number, TagValues>();
  const paths = new Map<number, string>();
  let isNext = true;
  for (const later of [...steps.slice(step + 1), { kind: 'values', files: typed } as const]) {
    if (later.kind === 'rules') isNext = false;
    for (const [index, { to, tags }] of later.kind === 'values' ? later.files : []) {
      if (tags?.fields) fields.set(index, { ...fields.get(index), ...tags.fields });
      if (isNext && to !== undefined) paths.set(index, to);
    }
  }
  return { fields, paths };
}

export function evaluationOptions(
  stage: PreviewStage,
  request: PreviewRequest,
  { now, seed, within, without = [] }: Pick<RulesRequest, 'now' | 'seed' | 'within' | 'without'>,
  later: LaterValues,
): EvaluationOptions {
  const { root, entries, listed, order } = stage;
  const pathAt = (index: number): string => entries[index]!.path;
  const startFrom = new Map<string, EarlierEdit>();
  stage.files.forEach((values, index) => values && startFrom.set(pathAt(index), values));
  for (const [index, fields] of later.fields) startFrom.set(pathAt(index), { ...stage.files[index], fields });
  const [chosen, leftOut] = [within && new Set(within), new Set(without)];
  const takesAll = !order && !chosen && leftOut.size === 0 && entries.length === listed;
  const isCandidate = (index: number): boolean => index < listed && !leftOut.has(index) && (chosen?.has(index) ?? true);
  return {
    root,
    entries,
    now,
    seed,
    keepOrder: request.keepOrder,
    candidates: takesAll ? undefined : (order ?? [...entries.keys()]).filter(isCandidate),
    untouchable: new Set([...request.untouchable, ...without.map(pathAt)]),
    startFrom,
    continues: true,
    earlierClocks: stage.clocks,
    handEdits: new Map(Array.from(later.paths, ([index, to]) => [pathAt(index), to])),
  };
}

/** Returns the file's tag edit without the fields that the rules only read; `earlier` itself if they added nothing. */
function tagsAfter({ edit }: DraftFile, earlier: TagEdit | undefined, shown: TagValues = {}): TagEdit | undefined {
  if (!edit) return earlier;
  const { fields: all = {}, ...rest } = edit;
  const { fields: before = {}, ...restBefore } = earlier ?? {};
  const own = Object.entries(all).filter(([name, values]) => values !== (shown[name] ?? before[name]));
  const kept = Object.entries(before).filter(
    ([name]) => !(rest.clearAll || isScrubbed(name, rest.scrub)) || name in all,
  );
  const sameRest = Object.entries(rest).every(([key, part]) => sameItems(part, restBefore[key as keyof typeof rest]));
  if (own.length === 0 && kept.length === Object.keys(before).length && sameRest) return earlier;
  const fields = Object.fromEntries([...kept, ...own]);
  const tags = { ...restBefore, ...rest, ...(kept.length + own.length > 0 && { fields }) };
  return isEmptyTagEdit(tags) ? undefined : tags;
}

/** Compares two values one level deep. */
function sameItems(one: unknown, other: unknown): boolean {
  if (typeof one !== 'object' || typeof other !== 'object' || !one || !other) return one === other;
  const [items, otherItems]: unknown[][] = [Object.values(one), Object.values(other)];
  return items!.length === otherItems!.length && items!.every((item, at) => item === otherItems![at]);
}

function pathAfter(file: DraftFile, { files }: PreviewStage): string {
  const { leader } = file;
  const before = files[file.id]?.to;
  // An earlier step may have put the members of a pair into folders of their own.
  const staysApart =
    before !== undefined &&
    leader !== file &&
    !file.handEdited &&
    leader.newFolder === parentOf(files[leader.id]?.to ?? leader.path);
  return staysApart ? joinPath(parentOf(before), file.fullName) : file.newPath;
}

/** Returns what the rules changed apart from the path; `undefined` if nothing. */
function detailsAfter(file: DraftFile, earlier: FileValues | undefined, shown?: TagValues): FileDetails | undefined {
  const { times, attributes, replaces, extras } = file;
  const tags = tagsAfter(file, earlier?.tags, shown);
  const copy = file.destination?.copy ?? false;
  let details: FileDetails | undefined;
  if (tags && tags !== earlier?.tags) details = { tags };
  if (times && !sameItems(times, earlier?.times)) details = { ...details, times };
  if (attributes && !sameItems(attributes, earlier?.attributes)) details = { ...details, attributes };
  if (copy !== (earlier?.copy ?? false)) details = { ...details, copy };
  if (replaces) details = { ...details, replace: true };
  if (extras) details = { ...details, companions: [...(earlier?.companions ?? []), ...extras] };
  return details;
}

export function widerScan(earlier: ScanOptions | undefined, later: ScanOptions | undefined): ScanOptions | undefined {
  if (!earlier || !later) return earlier ?? later;
  return {
    include: earlier.include === later.include ? later.include : 'both',
    subfolders: earlier.subfolders || later.subfolders,
    hidden: earlier.hidden || later.hidden,
    ...((earlier.tracked || later.tracked) && { tracked: true }),
  };
}

/** Advice about a placeholder is of no use to someone who has only edited a line. */
export function inTermsOfExamples(evaluation: Evaluation): Evaluation {
  const message = 'Left unchanged: it fits no example. Edit its line if it should change.';
  const problems = evaluation.problems.map((each) => (each.code === 'missing-value' ? { ...each, message } : each));
  return Object.assign(evaluation, { problems });
}

export function afterRules(
  stage: PreviewStage,
  evaluation: Evaluation,
  compilation: Compilation,
  later: LaterValues,
): PreviewStage {
  const { root } = stage;
  const { active, selected } = evaluation;
  const known = active[0]?.batch.files ?? selected[0]?.batch.files ?? [];
  const adopted = known.slice(stage.entries.length).map(({ relativePath: path, kind }) => ({ path, kind }));
  const files = stage.files.concat(adopted.map(() => undefined));
  const leaders = new Map(stage.leaders);
  let sample: [string, string] | undefined;
  let changed = 0;

  for (const file of active) {
    const { id, pair, leader } = file;
    const earlier = files[id];
    const [from, to] = [earlier?.to ?? file.path, earlier || file.moves ? pathAfter(file, stage) : file.path];
    const details = detailsAfter(file, earlier, later.fields.get(id));
    const group = to === file.path ? undefined : groupOf(file);
    if (to !== from || details?.copy) files[id] = withPath(earlier, to);
    if (details || group) files[id] = { ...files[id], ...details, ...(group && { group }) };
    if (pair && (leader === file || !file.handEdited || nameOf(to).startsWith(leader.name))) leaders.set(id, leader.id);
    else if (pair || to !== from) leaders.delete(id);
    const renamed = to !== from && !later.paths.has(id);
    if (id < stage.listed && (renamed || details)) changed++;
    if (renamed) sample ??= [relativePath(root, from), relativePath(root, to)];
  }

  const indexes = new Map(evaluation.problems.length === 0 ? [] : selected.map(({ path, id }) => [path, id]));
  const problems: Problem[] = [...stage.problems];
  for (const problem of evaluation.problems) {
    const { severity, code, message, path } = problem;
    const index = indexes.get(path);
    if (index === undefined) problems.push(problem);
    else files[index] = mergeDetails(files[index] ?? {}, { problems: [{ severity, code, message }] });
  }

  const { scan, sort, sortsLater } = compilation.preset!.settings;
  const report = {
    selected: selected.length,
    changed,
    sample,
    problemCount: evaluation.problems.length,
    firstProblem: evaluation.problems[0]?.message,
    counts: evaluation.trace?.counts() ?? [],
    presets: compilation.paths,
  };
  return {
    ...stage,
    entries: adopted.length > 0 ? stage.entries.concat(adopted) : stage.entries,
    files,
    leaders,
    clocks: clocksAfter(stage.clocks, selected),
    order: sort.length > 0 || sortsLater ? orderAfter(stage, selected) : stage.order,
    options: optionsAfter(stage.options, evaluation.options),
    problems,
    scan: widerScan(stage.scan, scan),
    reports: [...stage.reports, report],
    log: [...stage.log, ...evaluation.log],
  };
}

function clocksAfter(earlier: PreviewStage['clocks'], selected: readonly DraftFile[]): PreviewStage['clocks'] {
  const { zone, videoClock } = selected[0]?.batch.settings.clocks ?? {};
  const named = zone || videoClock ? selected : selected.filter((file) => file.clocks);
  if (named.length === 0) return earlier;
  const clocks = new Map(earlier);
  for (const file of named.flatMap((each) => each.pair ?? each)) clocks.set(file.id, clockSettingsOf(file));
  return clocks;
}

/** Returns the order of all files, with the selected ones sorted among the positions that they held. */
function orderAfter({ order, listed }: PreviewStage, selected: readonly DraftFile[]): number[] {
  // A companion that is listed but not selected moves with its main file.
  const ids = selected.flatMap((file) => file.pair?.map(({ id }) => id) ?? file.id);
  const sorted = new Set(ids.filter((id) => id < listed));
  const inOrder = [...sorted];
  let next = 0;
  return (order ?? [...new Array<never>(listed).keys()]).map((id) => (sorted.has(id) ? inOrder[next++]! : id));
}

/** Merges two steps' options. What one step has switched on applies to the whole batch. */
function optionsAfter(earlier: PreviewStage['options'], later: PreviewStage['options']): PreviewStage['options'] {
  const targets = [...new Set([...(earlier.targets ?? []), ...(later.targets ?? [])])];
  return {
    ...earlier,
    ...(targets.length > 0 && { targets }),
    ...(later.removeEmptyFolders && { removeEmptyFolders: true }),
    ...(later.keepTimes && { keepTimes: true }),
    ...(later.playlists === false && { playlists: false }),
  };
}
