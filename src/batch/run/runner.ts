/** Takes the phases of a journal forward or back, marking the one that is under way. */
import { Pace, type Control } from '../../files/control';
import { ProblemError, type Problem } from '../../files/problem';
import { causeOf, errorCode } from '../../files/system-error';
import { mapThroughPairs } from '../drives/drive';
import { DriveAbsentError, type DriveWatch } from '../drives/watch';
import type { ApplyOptions } from '../results';
import type { Phase, RewriteStep, Step } from '../step';
import type { ContentStore } from '../store/content-store';
import type { Journal } from '../store/journal';
import { StepBlockedError, type StepProgress, type RunContext } from './context';
import { copy, discard, dropCopy, restoreDiscarded } from './copies';
import { PendingFlushes } from './flush';
import { PatchGuard } from './guard';
import { makeFolder, move, moveBack, removeFolder, restoreFolder } from './moves';
import { restoreProperties, setProperties } from './properties';
import { rewrite, rewriteBack } from './rewrites';
import { removeStrays } from './strays';
import { movesInside, withinFolder } from './working-folder';

/** A phase with fewer steps gains nothing noticeable from paths relative to the root. */
const WORTH_ENTERING_THE_ROOT = 500;

export interface Failure {
  /** Absent where no one file is to blame. */
  readonly step?: Step;
  readonly error: unknown;
}

const WORDS: Readonly<Record<Step['op'], readonly [activity: string, verb: string]>> = {
  move: ['Renaming', 'move it'],
  'make-folder': ['Renaming', 'make this folder'],
  'remove-folder': ['Removing folders', 'remove this folder'],
  copy: ['Copying', 'copy it'],
  discard: ['Cleaning up', 'remove it'],
  rewrite: ['Writing', 'write to it'],
  properties: ['Setting times', 'set its times or attributes'],
};

export function problemOf({ step, error }: Failure, root: string): Problem {
  if (error instanceof ProblemError) return error.problem;
  const named = error instanceof Error && 'path' in error && typeof error.path === 'string' ? error.path : root;
  const path = step?.subject ?? step?.path ?? named;
  if (error instanceof StepBlockedError) return { severity: 'error', code: error.code, path, message: error.message };
  const verb = step ? WORDS[step.op][1] : 'go on with the batch';
  const code = errorCode(error) === 'ENOENT' && step?.op === 'move' ? 'missing' : 'failed';
  return { severity: 'error', code, path, message: `Cannot ${verb}: ${causeOf(error)}.` };
}

export class PhaseRunner {
  readonly warnings: Problem[] = [];
  private readonly context: RunContext;
  private readonly total: number;
  private pace: Pace;
  private activity = '';
  private done = 0;
  /** What this process knows of the phase under way; nothing after a crash. */
  private progress?: { tried: number; failures: ReadonlyMap<Step, unknown> };
  /** The first phase that this process took itself. */
  private firstOwn = Infinity;
  /** The steps that may have made something since the drives were last seen, and the number of warnings by then. */
  private unchecked: Step[] = [];
  private checkedWarnings = 0;

  constructor(
    private readonly journal: Journal,
    private readonly phases: readonly Phase[],
    store: ContentStore,
    private readonly watch: DriveWatch,
    private readonly options: Control & Pick<ApplyOptions, 'mover' | 'ownsProcess'>,
  ) {
    this.pace = new Pace(options);
    this.total = phases.reduce((sum, phase) => sum + phase.length, 0);
    this.done = phases.slice(0, journal.phase).reduce((sum, phase) => sum + phase.length, 0);
    this.context = {
      mover: options.mover,
      unflushed: new PendingFlushes(),
      guard: new PatchGuard(journal.guardPath),
      warnings: this.warnings,
      content: () => store.read(),
      breathe: async () => {
        if (this.pace.due()) await this.pace.breathe(this.activity, this.done, this.total);
      },
    };
  }

  /** Runs from the marked phase on. A failure stops it at once, or with `keepGoing` at the end of that phase. */
  async forward(keepGoing: boolean): Promise<Failure[]> {
    this.pace = new Pace(this.options);
    this.firstOwn = this.journal.phase;
    try {
      for (let index = this.journal.phase; index < this.phases.length; index++) {
        if (index !== this.journal.phase) {
          this.progress = undefined;
          this.journal.mark(index);
        }
        this.checkDrives();
        const failures = await this.advance(index, keepGoing);
        if (failures.size === 0) await this.context.unflushed.flush();
        this.checkDrives();
        if (failures.size > 0) return [...failures].map(([step, error]) => ({ step, error }));
      }
      return [];
    } catch (error) {
      return [await this.blame({ error })];
    }
  }

  /** Rolls back to the start of phase `until`. It cannot be cancelled, and stops at a failure or an absent drive. */
  async back(until = 0): Promise<Failure | undefined> {
    this.pace = new Pace({ onProgress: this.options.onProgress });
    this.activity = 'Rolling back';
    const first = this.journal.phase;
    try {
      // What is unflushed is about to be taken back, so only its descriptors matter.
      await this.context.unflushed.flushFiles().catch(() => undefined);
      for (let index = first; index >= until; index--) {
        this.checkDrives();
        this.watch.checkAnchors();
        // Marks the phase even if it seems marked, since a mark that failed may still have reached the disk.
        if (index !== first || this.firstOwn !== Infinity) this.journal.mark(index);
        const failure = await this.retreat(index, index === first);
        if (failure) return await this.blame(failure);
        await this.context.unflushed.flush();
      }
      this.checkDrives();
      this.watch.checkAnchors();
      return undefined;
    } catch (error) {
      return await this.blame({ error });
    } finally {
      this.progress = undefined;
      await this.context.unflushed.flushFiles().catch(() => undefined);
    }
  }

  /** Replaces a failure with `DriveAbsentError` if a drive has gone, and drops the warnings that its absence caused. */
  private async blame(failure: Failure): Promise<Failure> {
    try {
      this.watch.check();
      this.watch.checkAnchors();
    } catch (error) {
      if (!(error instanceof DriveAbsentError)) return failure;
      this.warnings.splice(this.checkedWarnings);
      await this.context.unflushed.flushFiles().catch(() => undefined);
      await removeStrays(this.unchecked.splice(0), this.watch);
      return { error };
    }
    return failure;
  }

  /** Throws `DriveAbsentError` if a drive has gone. Otherwise every step so far is known to have run on the right drives. */
  private checkDrives(): void {
    this.watch.check();
    this.unchecked = [];
    this.checkedWarnings = this.warnings.length;
  }

  private async advance(index: number, keepGoing: boolean): Promise<ReadonlyMap<Step, unknown>> {
    const phase = this.phases[index]!;
    const failures = new Map<Step, unknown>();
    const progress = (this.progress = { tried: 0, failures });
    this.activity = WORDS[phase[0]!.op][0];
    if (isRewrites(phase)) {
      this.unchecked = [...phase];
      for (const [step, error] of await rewrite(phase, index, keepGoing, this.context)) failures.set(step, error);
      this.done += phase.length;
      return failures;
    }
    while (progress.tried < phase.length) {
      if (this.pace.due()) await this.context.breathe();
      try {
        const pending = this.takeNext(phase, progress);
        if (pending) await pending;
      } catch (error) {
        failures.set(phase[progress.tried - 1]!, error);
        // Every move that needs a copy instead is found in one go.
        if (this.options.signal?.aborted || (!keepGoing && errorCode(error) !== 'EXDEV')) break;
      }
      // A rename that has worked needs no check, which would cost as much again.
      if (this.unchecked.length > 0 || failures.size > 0) this.checkDrives();
    }
    return failures;
  }

  private async retreat(index: number, isFirst: boolean): Promise<Failure | undefined> {
    const phase = this.phases[index]!;
    const progress = isFirst ? this.progress : undefined;
    const failures = progress?.failures ?? new Map<Step, unknown>();
    const untouched = new Set(
      [...failures].filter(([, error]) => error instanceof StepBlockedError).map(([step]) => step),
    );
    if (isRewrites(phase)) {
      this.done = Math.max(0, this.done - phase.length);
      this.unchecked = [...phase];
      const [failure] = await rewriteBack(phase, index, untouched, this.context);
      return failure && { step: failure[0], error: failure[1] };
    }
    const known = index >= this.firstOwn ? 'taken' : isFirst ? 'unknown' : 'recorded';
    for (let at = (progress?.tried ?? phase.length) - 1; at >= 0; at--) {
      const step = phase[at]!;
      if (this.pace.due()) await this.context.breathe();
      this.done = Math.max(0, this.done - 1);
      if (untouched.has(step) && step.op !== 'copy') continue;
      this.checkDrives();
      this.unchecked.push(step);
      try {
        const pending = this.takeBack(step, failures.has(step) ? 'failed' : known);
        if (pending) await pending;
      } catch (error) {
        return { step, error };
      }
    }
    return undefined;
  }

  /** Runs the next step, or a series of moves within the root until one must wait. A failure is the last one tried. */
  private takeNext(phase: Phase, progress: { tried: number }): Promise<void> | void {
    const { next, moves } = this.journal.header;
    const root = moves ? mapThroughPairs(next.root, moves) : next.root;
    const begin = (): void => {
      progress.tried++;
      this.done++;
    };
    const first = phase[progress.tried]!;
    begin();
    const mayEnter = this.options.ownsProcess && phase.length >= WORTH_ENTERING_THE_ROOT;
    if (!mayEnter || !movesInside(first, root)) return this.take(first);
    return withinFolder(root, (cut) => {
      let pending = move(first, this.context, cut);
      for (let step; !pending && movesInside((step = phase[progress.tried]), root) && !this.pace.due();) {
        begin();
        pending = move(step, this.context, cut);
      }
      return pending;
    });
  }

  private take(step: Step): Promise<void> | void {
    const { context } = this;
    if (step.op !== 'move') this.unchecked.push(step);
    switch (step.op) {
      case 'move':
        return move(step, context);
      case 'make-folder':
        return makeFolder(step, context);
      case 'remove-folder':
        return removeFolder(step, context);
      case 'copy':
        return copy(step, context);
      case 'discard':
        return discard(step, this.journal.isResumed, context);
      case 'properties':
        return setProperties(step.path, step.after, context);
      case 'rewrite':
        throw new Error('a rewrite stands among other steps');
    }
  }

  private takeBack(step: Step, known: StepProgress): Promise<void> | void {
    const { context } = this;
    switch (step.op) {
      case 'move':
        return moveBack(step, known, context);
      case 'make-folder':
        return removeFolder(step, context);
      case 'remove-folder':
        return restoreFolder(step, context);
      case 'copy':
        return dropCopy(step, known, context);
      case 'discard':
        return restoreDiscarded(step, context);
      case 'properties':
        return restoreProperties(step.path, step.before, context);
      case 'rewrite':
        throw new Error('a rewrite stands among other steps');
    }
  }
}

function isRewrites(phase: Phase): phase is readonly RewriteStep[] {
  return phase[0]?.op === 'rewrite';
}
