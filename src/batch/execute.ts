/** What apply, undo and redo share: plan under the lock, journal, run, and settle or roll back. */
import { isError, ProblemError, type Problem } from '../files/problem';
import { errorCode } from '../files/system-error';
import { systemCalls } from '../files/system/calls';
import { mapThroughPairs, type DrivesAndLinks } from './drives/drive';
import { anchorsOfRun, drivesOfRun } from './drives/of-run';
import { DriveAbsentError, type DriveWatch } from './drives/watch';
import { withLock } from './lock';
import type { EngineRequest } from './plan/item';
import { planFully, type FullPlan } from './plan/plan';
import type { ApplyOptions, Outcome, Plan } from './results';
import { problemOf, PhaseRunner, type Failure } from './run/runner';
import { abandon, settle } from './settle';
import type { Phase } from './step';
import type { ContentStore } from './store/content-store';
import { Journal, type RunHeader } from './store/journal';
import type { RenamePairs } from './store/lines-file';

/** The limit on how often a run starts over without the files that failed. */
const MOST_ATTEMPTS = 20;

/** One try at a run, with the part of the history that it writes. */
export interface Attempt {
  readonly store: ContentStore;
  /** The drives as they were before planning, so that the plan cannot mistake an empty mount point for one. */
  readonly watch?: DriveWatch;
  /** Writes what the history needs before the first step. */
  record(planned: FullPlan, places: DrivesAndLinks | undefined): RunHeader;
  /** Removes what it wrote, once nothing is left on the user's disk. */
  forget?(): void;
}

export function emptyOutcome(root: string, status: Outcome['status'], problems: readonly Problem[] = []): Outcome {
  return { root, status, problems, effects: [], madeFolders: [], removedFolders: [] };
}

/** Runs `work` under the lock. An error that stops it becomes a `refused` or `cancelled` outcome. */
export async function underLock(
  root: string,
  scope: readonly string[],
  options: ApplyOptions,
  work: () => Promise<Outcome>,
): Promise<Outcome> {
  try {
    return await withLock(scope, work);
  } catch (error) {
    return options.signal?.aborted ? emptyOutcome(root, 'cancelled') : refusal(root, error);
  }
}

/** Turns an error into a `refused` outcome. A programming error is rethrown. */
export function refusal(root: string, error: unknown): Outcome {
  if (!(error instanceof ProblemError) && !errorCode(error)) throw error;
  return emptyOutcome(root, 'refused', [problemOf({ error }, root)]);
}

export async function execute(
  first: EngineRequest,
  begin: () => Attempt,
  options: ApplyOptions,
  known: readonly Problem[] = [],
): Promise<Outcome> {
  let orders = first;
  let problems = known;
  for (let count = 1; ; count++) {
    const attempt = begin();
    const { outcome, failures } = await tryOnce(
      orders,
      attempt,
      count === 1 ? options : { ...options, reader: undefined },
      problems,
    );
    const failed = failures.map((failure) => problemOf(failure, orders.root));
    const next = outcome.status === 'rolled-back' && count < MOST_ATTEMPTS && retry(orders, failures, options);
    if (!next) return { ...outcome, problems: [...outcome.problems, ...failed] };
    problems = [...problems, ...failed.filter(({ path }) => !next.crossing?.has(path) || orders.crossing?.has(path))];
    orders = next;
  }
}

/** Returns the request for another attempt, if these failures allow one. */
function retry(
  orders: EngineRequest,
  failures: readonly Failure[],
  { skipErrors }: ApplyOptions,
): EngineRequest | undefined {
  // Two mounts of one device look alike until a rename between them is refused.
  const crosses = ({ error }: Failure): boolean => errorCode(error) === 'EXDEV';
  const subjects = (some: readonly Failure[]): string[] => some.flatMap(({ step }) => step?.subject ?? []);
  const crossing = new Set([...(orders.crossing ?? []), ...subjects(failures.filter(crosses))]);
  const findsCrossings = crossing.size > (orders.crossing?.size ?? 0);
  if (!findsCrossings && !skipErrors) return undefined;
  const skipped = new Set(findsCrossings ? [] : subjects(failures));
  const changes = orders.changes
    .filter(({ path }) => !skipped.has(path))
    // A file that was rewritten and restored is a new file to the system.
    .map((change) => (change.expected ? { ...change, expected: { ...change.expected, inode: undefined } } : change));
  const broken = orders.changes.flatMap(({ path, group }) => (skipped.has(path) && group) || []);
  const brokenGroups = [...(orders.brokenGroups ?? []), ...broken];
  const next = { ...orders, changes, crossing, brokenGroups };
  return findsCrossings || changes.length < orders.changes.length ? next : undefined;
}

async function tryOnce(
  orders: EngineRequest,
  attempt: Attempt,
  options: ApplyOptions,
  known: readonly Problem[],
): Promise<{ outcome: Outcome; failures: readonly Failure[] }> {
  let status: Outcome['status'] = 'refused';
  try {
    const { plan, start } = await prepare(orders, attempt, options, known);
    if (!start) {
      status = plan.problems.some(isError) ? 'refused' : 'nothing';
      return { outcome: { ...plan, status }, failures: [] };
    }
    const journal = await Journal.begin(start.header, start.phases, start.pairs);
    status = 'interrupted';
    const { id } = start.header.next;
    const runner = new PhaseRunner(journal, start.phases, attempt.store, start.watch, options);
    let failures = await runner.forward(options.skipErrors === true);
    if (failures.length === 0)
      failures = await settle(journal, start.watch, (path) => mapThroughPairs(path, start.header.moves)).then(
        () => [],
        (error: unknown) => [{ error }],
      );
    if (failures.length === 0) {
      status = 'done';
      return { outcome: { ...plan, problems: joined(plan.problems, runner.warnings), status, id }, failures };
    }

    const cancelled = options.signal?.aborted === true;
    const stuck =
      (await runner.back()) ??
      (await abandon(journal).then(
        () => undefined,
        (error: unknown) => ({ error }),
      ));
    const problems = joined(plan.problems, runner.warnings);
    if (stuck?.error instanceof DriveAbsentError) {
      problems.push(stuck.error.problem);
      failures = [];
    } else if (stuck) {
      const message = `Batch ${id} could not be rolled back. Fix the cause, then recover it.`;
      problems.push(problemOf(stuck, orders.root), {
        severity: 'error',
        code: 'interrupted',
        path: orders.root,
        message,
      });
    } else status = cancelled ? 'cancelled' : 'rolled-back';
    return { outcome: { ...plan, problems, status, id: stuck && id }, failures: cancelled ? [] : failures };
  } finally {
    try {
      attempt.store.close();
      if (status !== 'done' && status !== 'interrupted') attempt.forget?.();
    } catch {
      // What is left takes a little space until the history is pruned.
    }
  }
}

/** Merges the plan's problems with the run's warnings, without those that the plan had already predicted. */
function joined(planned: readonly Problem[], warnings: readonly Problem[]): Problem[] {
  const keyOf = ({ code, path, message }: Problem): string => [code, path, message].join('\0');
  const known = new Set(warnings.length > 0 ? planned.map(keyOf) : []);
  return [...planned, ...warnings.filter((warning) => !known.has(keyOf(warning)))];
}

/** Plans the run. This is a separate function so that the tree of a large batch can be freed before the run. */
async function prepare(
  orders: EngineRequest,
  attempt: Attempt,
  options: ApplyOptions,
  known: readonly Problem[],
): Promise<{ plan: Plan; start?: { header: RunHeader; phases: Phase[]; pairs?: RenamePairs; watch: DriveWatch } }> {
  const planned = await planFully(orders, options, attempt.store).finally(() => attempt.watch?.check());
  const plan = { ...planned.plan, problems: [...known, ...planned.plan.problems] };
  if (plan.effects.length === 0 || (!options.skipErrors && plan.problems.some(isError))) return { plan };
  options.signal?.throwIfAborted();
  const phases = planned.phases(options.mover?.paths ?? []);
  const { places, watch } = planned.watchDrives();
  const drives = drivesOfRun(places, phases);
  // Self-tests the system calls before the journal exists, so that a crash in one leaves nothing half done.
  systemCalls();
  attempt.store.seal();
  const header = attempt.record(planned, places.drives || places.links ? places : undefined);
  watch.check();
  attempt.watch?.check();
  const anchors = anchorsOfRun(
    header.next.scope.map((folder) => mapThroughPairs(folder, header.moves)),
    places,
    phases,
  );
  return {
    plan,
    start: {
      header: { ...header, anchors, places: drives.length > 0 ? { ...places, drives } : undefined },
      phases,
      pairs: planned.pairs,
      watch: watch.only(drives, `recover batch ${header.next.id}`, anchors),
    },
  };
}
