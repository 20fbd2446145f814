/** Runs a step over many files: in slices, each under a time limit, with the facts that it asks for read in between. */
import vm from 'node:vm';
import { groupBy } from '../../files/groups';
import { ProblemError } from '../../files/problem';
import { isWorthOverlapping, readOverlapped } from '../../files/threads/readings';
import { isTooLarge } from '../../text/search';
import type { FileStep } from '../catalog/declarations';
import { AVERAGE_TIME_LIMIT_MS } from '../limits';
import type { RuleBatch } from './batch';
import { warnOfDownloads } from './downloads';
import type { DraftFile } from './draft-file';
import { factJob, type Fact } from './facts';
import { FACT_NEEDED, LeftAlone } from './interruptions';
import type { RuleOrigin } from './settings';

type Need = NonNullable<RuleBatch['need']>;

const SLICE_MS = 50;
const MOST_WAITING = 1024;
const PASSING_WEIGHT = 64;
const READS_AT_ONCE = 4;
/** So many files in a row that need the same fact show that the others of their type will too. */
const ENOUGH_TO_FORESEE = 256;
const DOWNLOADING = 'Downloading files from the cloud';

/**
 * Runs a step on each file that is not left alone. A file that waits for a fact runs after later ones. `foresees` is for
 * a step that asks the same of every file: a fact is then read before the step asks, which spares an aborted attempt.
 */
export async function runStep(
  batch: RuleBatch,
  files: readonly DraftFile[],
  step: FileStep,
  origin: RuleOrigin,
  { foresees = false } = {},
): Promise<void> {
  batch.tagEditsBeforeRule = batch.tagEdits;
  await new StepRun(batch, origin, files).through(files, step, foresees);
}

/** Reads a fact that a step is sure to ask of each of these files. */
export async function readFacts(batch: RuleBatch, files: readonly DraftFile[], fact: Fact<unknown>): Promise<void> {
  await new StepRun(batch, { path: batch.root }, files).read(files.map((file) => ({ fact, file })));
}

/** Runs a test on each file, and returns those that pass. */
export async function runTest(
  batch: RuleBatch,
  files: readonly DraftFile[],
  test: (file: DraftFile) => boolean,
  origin: RuleOrigin,
): Promise<Set<DraftFile>> {
  const passed = new Set<DraftFile>();
  const step: FileStep = (file) => {
    if (test(file)) passed.add(file);
  };
  await runStep(batch, files, step, origin);
  return passed;
}

/**
 * Runs a step that keeps state, and so must see each file once and in order. When it needs a fact, that is read for
 * all the files, and `start` makes a fresh step, which begins again.
 */
export async function runInOrder(
  batch: RuleBatch,
  files: readonly DraftFile[],
  start: () => Promise<FileStep>,
  origin: RuleOrigin,
): Promise<void> {
  batch.tagEditsBeforeRule = batch.tagEdits;
  for (;;) {
    const run = new StepRun(batch, origin, files);
    const need = await run.untilNeed(files, await start());
    if (!need) return;
    const everyFile = [need.file, ...(need.all ?? []), ...files.flatMap((file) => file.pair ?? file)];
    await run.read(everyFile.map((file) => ({ fact: need.fact, file })));
  }
}

/** Turns the needs that are about many files into one for each. Many files may wait for the same list. */
function eachNeed(needs: readonly Need[]): Need[] {
  const lists = new Map(needs.flatMap(({ fact, all }) => (all ? [[all, fact] as const] : [])));
  return [...needs, ...[...lists].flatMap(([all, fact]) => all.map((file) => ({ fact, file })))];
}

/** The needs of the files from `next` on, judged by the `needs` of all files just before. */
function foreseen(needs: readonly Need[], files: readonly DraftFile[], next: number): Need[] {
  const { fact } = needs[0]!;
  if (needs.length < ENOUGH_TO_FORESEE || !fact.address || needs.some((need) => need.fact !== fact)) return [];
  const extensions = new Set(needs.map(({ file }) => file.oldExt));
  const alike = files.slice(next).filter(({ kind, oldExt }) => kind === 'file' && extensions.has(oldExt));
  return alike.map((file) => ({ fact, file }));
}

class StepRun {
  private overlaps?: boolean;
  private done = 0;
  private spentMs = 0;
  private current: DraftFile | undefined;

  constructor(
    private readonly batch: RuleBatch,
    private readonly origin: RuleOrigin,
    private readonly files: readonly DraftFile[],
  ) {}

  private get total(): number {
    return this.files.length;
  }

  async through(files: readonly DraftFile[], step: FileStep, foresees = false): Promise<void> {
    for (let next = 0; next < files.length;) {
      const first = next;
      const waiting = new Map<DraftFile, Need>();
      next = await this.slice(files, next, step, waiting, MOST_WAITING);
      if (waiting.size === 0) continue;
      // Threads take time to start, so they get the needs of all files at once.
      while (next < files.length && this.isForThreads(this.batch.need!.fact))
        next = await this.slice(files, next, step, waiting, MOST_WAITING);
      const needs = [...waiting.values()];
      const further = foresees && needs.length === next - first ? foreseen(needs, files, next) : [];
      await this.read(eachNeed(needs).concat(further));
      await this.through([...waiting.keys()], step);
      for (const { fact, file } of waiting.values()) if (fact.passing) this.batch.cache.forget(file.path, fact);
    }
  }

  async untilNeed(files: readonly DraftFile[], step: FileStep): Promise<Need | undefined> {
    const waiting = new Map<DraftFile, Need>();
    for (let next = 0; next < files.length && waiting.size === 0;)
      next = await this.slice(files, next, step, waiting, 1);
    return [...waiting.values()][0];
  }

  async read(needs: readonly Need[]): Promise<void> {
    const { cache, pace } = this.batch;
    const readers = new Map<Fact<unknown>, Awaited<ReturnType<Fact<unknown>['reader']>>>();
    const running = new Set<Promise<unknown>>();
    let activity = 'Reading files';
    await this.readOnThreads(needs);
    for (const [index, { fact, file }] of needs.entries()) {
      if (!this.isUnread(fact, file)) continue;
      if (!readers.has(fact)) {
        readers.set(fact, await fact.reader());
        if (await warnOfDownloads(this.batch, this.files, fact)) activity = DOWNLOADING;
      }
      const reading: Promise<unknown> | undefined = cache
        .read(fact, readers.get(fact)!, file.path, file.kind, pace.signal)
        ?.then(() => running.delete(reading!));
      if (reading && running.add(reading).size >= READS_AT_ONCE) await Promise.race(running);
      if (pace.due()) await pace.breathe(activity, Math.min(this.total, this.done + index), this.total);
    }
    await Promise.all(running);
    pace.throwIfCancelled();
  }

  private isUnread(fact: Fact<unknown>, { path, kind }: DraftFile): boolean {
    return !this.batch.cache.get(fact, path) && (kind === 'file' || fact.ofAnyEntry);
  }

  private isForThreads({ address }: Fact<unknown>): boolean {
    return address !== undefined && (this.overlaps ??= isWorthOverlapping(this.files));
  }

  /** On a slow drive, reads the facts that have an address. */
  private async readOnThreads(needs: readonly Need[]): Promise<void> {
    const { batch } = this;
    const unread = needs.filter(({ fact, file }) => this.isForThreads(fact) && this.isUnread(fact, file));
    for (const [fact, ofFact] of groupBy(unread, (need) => need.fact)) {
      const address = fact.address!;
      const files = [...new Set(ofFact.map(({ file }) => file))].map(({ path, kind }) => ({ address, path, kind }));
      const activity = (await warnOfDownloads(batch, this.files, fact)) ? DOWNLOADING : 'Reading files';
      await readOverlapped(
        factJob(() => fact),
        files,
        { ...batch.pace.control, activity },
        (result, at) => batch.cache.set(fact, files[at]!.path, result),
      );
    }
  }

  /** Runs the step for one slice of time, and returns the index at which to go on. */
  private async slice(
    files: readonly DraftFile[],
    from: number,
    step: FileStep,
    waiting: Map<DraftFile, Need>,
    mostWaiting: number,
  ): Promise<number> {
    const { pace, timeLimitMs } = this.batch;
    const started = performance.now();
    let next = from;
    let room = mostWaiting;
    const finished = withinTime(timeLimitMs, () => {
      do {
        const file = (this.current = files[next++]!);
        if (file.leftAlone || this.attempt(file, step)) this.done++;
        else {
          waiting.set(file, this.batch.need!);
          room -= this.batch.need!.fact.passing ? PASSING_WEIGHT : 1;
        }
      } while (next < files.length && room > 0 && performance.now() - started < SLICE_MS);
    });
    this.spentMs += performance.now() - started;
    if (!finished || this.spentMs > timeLimitMs + this.done * AVERAGE_TIME_LIMIT_MS) {
      throw this.stop(
        'time-limit',
        'took too much time',
        'Look for a pattern that can match in many ways, or an endless loop.',
      );
    }
    if (pace.due()) await pace.breathe('Running rules', this.done, this.total);
    return next;
  }

  /** Runs the step on one file. Returns false if the step needs a fact first. */
  private attempt(file: DraftFile, step: FileStep): boolean {
    try {
      step(file);
    } catch (error) {
      if (error === FACT_NEEDED) return false;
      if (error instanceof RangeError) throw this.stop('limit', 'made too long a text', 'Check what it inserts.');
      if (isTooLarge(error)) throw this.stop('limit', 'searched for too large a text or pattern', 'Make it simpler.');
      if (!(error instanceof LeftAlone)) throw error;
      const { path } = file;
      file.leftAlone = { severity: error.severity, code: error.code, path, message: error.messageFor(path) };
    }
    return true;
  }

  private stop(code: string, fault: string, advice: string): ProblemError {
    const message = `${this.origin.line ? 'This rule' : 'The template'} ${fault} on "${this.current?.relativePath}", so nothing was changed. ${advice}`;
    return new ProblemError(code, this.origin.path, message, this.origin.line);
  }
}

let watched: { readonly context: vm.Context; readonly script: vm.Script } | undefined;

/** Runs `work` under V8's timeout, which alone stops a running regex. That skips `finally`, so open no file in it. */
function withinTime(timeout: number, work: () => void): boolean {
  if (timeout === Infinity) {
    work();
    return true;
  }
  watched ??= { context: vm.createContext(), script: new vm.Script('work()') };
  watched.context.work = work;
  try {
    watched.script.runInContext(watched.context, { timeout, displayErrors: false });
    return true;
  } catch (error) {
    // The timeout error comes from the other context, so `instanceof Error` does not work.
    if ((error as { code?: unknown } | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return false;
    throw error;
  } finally {
    watched.context.work = undefined;
  }
}
