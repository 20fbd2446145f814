/** Without an id, undo takes the batch that was applied last, and redo the one that was undone last. */
import { Pace } from '../files/control';
import type { Problem } from '../files/problem';
import { absenceOf, DriveLocations } from './drives/locations';
import { DriveAbsentError, DriveWatch } from './drives/watch';
import { emptyOutcome, execute, refusal, underLock, type Attempt } from './execute';
import { requireRecord } from './history';
import { planFully, type FullPlan } from './plan/plan';
import { withoutBlocked } from './replay/blockers';
import { replayOrders, type ReplayDirection, type Replay } from './replay/orders';
import type { ApplyOptions, Outcome, Plan, PlanOptions } from './results';
import { undoneTest } from './settle';
import { batchIds, contentFile, readContents, readRecord, type BatchRecord } from './store/batch-store';
import { ContentStore } from './store/content-store';
import { journalIds } from './store/journal';
import { checkNotInterrupted, UnfinishedRun } from './unfinished';

export function undoBatch(id?: number, options: ApplyOptions = {}): Promise<Outcome> {
  return replay('undo', id, options);
}

export function redoBatch(id?: number, options: ApplyOptions = {}): Promise<Outcome> {
  return replay('redo', id, options);
}

export function planUndo(id?: number, options: PlanOptions = {}): Promise<Plan & { readonly id?: number }> {
  return planReplay('undo', id, options);
}

export function planRedo(id?: number, options: PlanOptions = {}): Promise<Plan & { readonly id?: number }> {
  return planReplay('redo', id, options);
}

async function planReplay(
  direction: ReplayDirection,
  id: number | undefined,
  options: PlanOptions,
): Promise<Plan & { id?: number }> {
  return refusing(async () => {
    const record = choose(direction, id);
    if (!record) return emptyOutcome('', 'nothing');
    const problems: Problem[] = [];
    const store = new ContentStore(() => contentFile(record.id));
    try {
      const { drives } = findDrives(record, direction, options);
      const { plan } = await planFully(await ordersFor(record, direction, drives, options, problems), options, store);
      return { ...plan, problems: [...problems, ...plan.problems], id: record.id };
    } finally {
      store.close();
    }
  });
}

function replay(direction: ReplayDirection, id: number | undefined, options: ApplyOptions): Promise<Outcome> {
  return refusing(async () => {
    const chosen = choose(direction, id);
    if (!chosen) return emptyOutcome('', 'nothing');
    const { drives, watch } = findDrives(chosen, direction, options);
    const scope = chosen.scope.map(drives.relocate);
    const outcome = await underLock(drives.relocate(chosen.root), scope, options, async () => {
      checkNotInterrupted(scope);
      const previous = requireRecord(chosen.id);
      const problems: Problem[] = [];
      const orders = await ordersFor(previous, direction, drives, options, problems);
      const moves = drives.moves.length > 0 ? drives.moves : undefined;
      const begin = (): Attempt => ({
        store: new ContentStore(() => contentFile(previous.id)),
        watch,
        record: (planned) => ({ direction, previous, next: advanced(previous, direction, orders, planned), moves }),
      });
      return execute(orders, begin, options, problems);
    });
    return { ...outcome, id: chosen.id };
  });
}

async function refusing<Result extends Plan>(work: () => Promise<Result | Outcome>): Promise<Result | Outcome> {
  try {
    return await work();
  } catch (error) {
    return refusal('', error);
  }
}

function choose(direction: ReplayDirection, id: number | undefined): BatchRecord | undefined {
  // An unfinished batch is the latest, and its refusal says what to do. Undoing an older one instead would surprise.
  const unfinished = journalIds().find((running) => id === undefined || running === id);
  if (unfinished !== undefined) throw new UnfinishedRun(unfinished).refusal();
  if (id !== undefined) return requireRecord(id);
  const time = (record: BatchRecord): number => (direction === 'undo' ? record.appliedAt : (record.undoneAt ?? 0));
  const open = ({ undone }: BatchRecord): boolean => (direction === 'undo' ? undone !== 'all' : undone.length > 0);
  const unreadable = new Map<number, unknown>();
  const [latest] = readRecords(unreadable)
    .filter(open)
    .sort((a, b) => time(b) - time(a));
  for (const [other, error] of unreadable) if (other > (latest?.id ?? 0)) throw error;
  return latest;
}

function readRecords(unreadable?: Map<number, unknown>): BatchRecord[] {
  return batchIds().flatMap((id) => {
    try {
      return readRecord(id) ?? [];
    } catch (error) {
      unreadable?.set(id, error);
      return [];
    }
  });
}

/** Locates the batch's drives, and throws if one that the run would change is absent. A copy's source may be absent. */
function findDrives(
  record: BatchRecord,
  direction: ReplayDirection,
  options: PlanOptions,
): { drives: DriveLocations; watch: DriveWatch } {
  const drives = new DriveLocations(record.places ?? {});
  const advice = `${direction} batch ${record.id}`;
  let given = options.drive;
  const isUndone = undoneTest(record);
  const entries = drives.absent.length > 0 ? readContents(record).entries : [];
  for (const [index, { action, from, to }] of entries.entries()) {
    if (isUndone(index) === (direction === 'undo')) continue;
    for (const path of action === 'copy' && direction === 'undo' ? [to] : [from, to]) {
      const absent = drives.absentUnder(path);
      if (!absent) continue;
      if (given === undefined) throw new DriveAbsentError(absenceOf(absent, advice));
      drives.assume(absent, given);
      given = undefined;
    }
  }
  return { drives, watch: new DriveWatch(drives.present, advice) };
}

async function ordersFor(
  record: BatchRecord,
  direction: ReplayDirection,
  drives: DriveLocations,
  options: PlanOptions,
  problems: Problem[],
): Promise<Replay> {
  const pace = new Pace(options);
  const store = new ContentStore(() => contentFile(record.id));
  const comparing = {
    content: () => store.read(),
    breathe: async () => (pace.due() ? pace.breathe('Comparing copies', 0, 0) : undefined),
  };
  try {
    const orders = await replayOrders(record, direction, drives, comparing, options, problems);
    return { ...orders, changes: withoutBlocked(orders.changes, record, readRecords(), direction, problems) };
  } finally {
    store.close();
  }
}

/** The record once the planned entries are undone or redone. */
function advanced(
  previous: BatchRecord,
  direction: ReplayDirection,
  { entryCount }: Replay,
  planned: FullPlan,
): BatchRecord {
  const taken = new Set(planned.accepted().map((order) => order.entry));
  const wasUndone = undoneTest(previous);
  const undone: number[] = [];
  for (let entry = 0; entry < entryCount; entry++) {
    if (taken.has(entry) ? direction === 'undo' : wasUndone(entry)) undone.push(entry);
  }
  return {
    ...previous,
    runs: previous.runs + 1,
    undone: undone.length === entryCount ? 'all' : undone,
    [direction === 'undo' ? 'undoneAt' : 'appliedAt']: Date.now(),
  };
}
