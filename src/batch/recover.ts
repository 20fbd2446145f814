import { isWithin } from '../files/paths';
import { ProblemError, type Problem } from '../files/problem';
import { statEntry } from '../files/stamp';
import { driveName, type Drive } from './drives/drive';
import { absenceOf } from './drives/locations';
import { pathsOf } from './drives/of-run';
import { DriveAbsentError, DriveWatch } from './drives/watch';
import { emptyOutcome, refusal, underLock } from './execute';
import { summaryOfRun } from './history';
import { isLocked } from './lock';
import { clearStagingAreas } from './make/staging-area';
import type { ApplyOptions, BatchSummary, Outcome } from './results';
import { problemOf, PhaseRunner, type Failure } from './run/runner';
import { abandon, settle } from './settle';
import { relocateStep, type Phase } from './step';
import { contentFile, readContents, removeBatch } from './store/batch-store';
import { ContentStore } from './store/content-store';
import { journalIds, type Journal } from './store/journal';
import { UnfinishedRun, unfinishedRuns } from './unfinished';

export interface RecoveryOptions extends ApplyOptions {
  /** Rolls back what is on the other drives, and gives up those that are absent. */
  readonly withoutDrive?: boolean;
}

/** Runs whose process has died, the newest first. Throws a ProblemError for a journal that cannot be read. */
export function interruptedBatches(): BatchSummary[] {
  return unfinishedRuns()
    .filter(({ scope }) => !isLocked(scope))
    .map((run) => summaryOfRun(run, 'interrupted'));
}

/**
 * Rolls back or finishes the interrupted run of a batch, be that its apply, undo or redo: the status is then
 * `rolled-back` or `done`. After a failure or Cancel, and while a drive is absent, it is `interrupted`, and both ways
 * stay open.
 */
export async function recoverBatch(
  id: number,
  way: 'roll-back' | 'finish',
  options: RecoveryOptions = {},
): Promise<Outcome> {
  if (!journalIds().includes(id)) return emptyOutcome('', 'nothing');
  const open = (): UnfinishedRun => {
    const run = new UnfinishedRun(id);
    const [absent] = run.drives.absent;
    if (absent && options.drive !== undefined) assumeDrive(run, absent, options.drive);
    return run;
  };
  let outcome;
  try {
    const { root, scope } = open();
    outcome = await underLock(root, scope, options, async () =>
      journalIds().includes(id) ? recover(open(), way, options) : emptyOutcome(root, 'nothing'),
    );
  } catch (error) {
    outcome = refusal('', error);
  }
  await clearStagingAreas();
  return outcome;
}

/**
 * Takes the user's word for where a drive is, unless the folder has none of the run's files. A rollback there would find
 * nothing to take back, and then drop the journal that the real drive needs.
 */
function assumeDrive({ drives, journal }: UnfinishedRun, drive: Drive, folder: string): void {
  const holds = (path: string): boolean => drives.absentUnder(path) === drive;
  const steps = journal.readPhases().flat();
  const paths = steps.flatMap((step) => pathsOf(step).flatMap((path) => (holds(path) ? { path, op: step.op } : [])));
  drives.assume(drive, folder);
  const isThere = ({ path, op }: (typeof paths)[number]): boolean => {
    const stats = statEntry(drives.relocate(path));
    return stats !== undefined && (op === 'move' || stats.isFile());
  };
  // Without sample files, the drive may rightly have none of the run's files yet.
  if (!drive.witnesses?.length || paths.some(isThere)) return;
  const message = `That folder has none of the batch's files. Name the top folder of ${driveName(drive)}, or of a copy of it.`;
  throw new ProblemError('drive-absent', folder, message);
}

async function recover(run: UnfinishedRun, way: 'roll-back' | 'finish', options: RecoveryOptions): Promise<Outcome> {
  const { id, root, journal, drives } = run;
  const advice = `recover batch ${id}`;
  const givesUp = way === 'roll-back' && options.withoutDrive === true;
  const phases = journal.readPhases().map((phase) => {
    // Without its source, a step on another drive can still be taken back, or say what is lost.
    const reachable = givesUp ? phase.filter(({ path }) => !drives.absentUnder(path)) : phase;
    return drives.moves.length > 0 ? reachable.map((step) => relocateStep(step, drives.relocate)) : reachable;
  });
  const absent = givesUp ? [] : drives.absent.map((drive) => absenceOf(drive, advice));
  if (absent.length > 0) return { ...emptyOutcome(root, 'interrupted', absent), id };

  const store = new ContentStore(() => contentFile(id));
  try {
    const finishesApply = way === 'finish' && journal.header.direction === 'apply';
    const effects = finishesApply ? readContents(journal.header.next, run.relocate).entries : [];
    const watch = new DriveWatch(drives.present, advice, givesUp ? [] : anchorsOf(run, phases));
    const runner = new PhaseRunner(journal, phases, store, watch, options);
    const ending =
      way === 'finish'
        ? finish(journal, runner, () => settle(journal, watch, run.relocate))
        : rollBack(journal, runner);
    const failures = await ending.catch((error: unknown) => [{ error }]);
    const lostDrive = failures.some(({ error }) => error instanceof DriveAbsentError);
    const shown = options.signal?.aborted && !lostDrive ? [] : failures.map((failure) => problemOf(failure, root));
    const givenUp = drives.absent.map((drive): Problem => {
      const message = `Nothing was put back on ${driveName(drive)}. If it turns up, check it for names that start with ".tagline-".`;
      return { severity: 'warning', code: 'drive-absent', path: drive.mount, message };
    });
    const status = failures.length > 0 ? 'interrupted' : way === 'finish' ? 'done' : 'rolled-back';
    return { ...emptyOutcome(root, status, [...runner.warnings, ...givenUp, ...shown]), effects, id };
  } finally {
    store.close();
  }
}

/** Returns the run's anchor folders. A version 1 journal has none, so its root serves unless a step affects it. */
function anchorsOf({ root, journal, drives }: UnfinishedRun, phases: readonly Phase[]): string[] {
  const { anchors } = journal.header;
  if (anchors) return anchors.map(drives.relocate);
  return phases.some((phase) => phase.some((step) => pathsOf(step).some((path) => isWithin(root, path)))) ? [] : [root];
}

/** Completes a run. The interrupted phase is rolled back first, so that it runs from a known state. */
async function finish(journal: Journal, runner: PhaseRunner, end: () => Promise<void>): Promise<Failure[]> {
  const stuck = await runner.back(journal.phase);
  const failures = stuck ? [stuck] : await runner.forward(false);
  if (failures.length === 0) await end();
  return failures;
}

async function rollBack(journal: Journal, runner: PhaseRunner): Promise<Failure[]> {
  const stuck = await runner.back();
  if (stuck) return [stuck];
  await abandon(journal);
  try {
    if (!journal.header.previous) removeBatch(journal.header.next.id);
  } catch {
    // The files are as they were; pruning removes the rest.
  }
  return [];
}
