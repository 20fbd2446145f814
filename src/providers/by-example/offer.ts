/** One listing's offer: what the other lines would become, if they followed the lines that were edited by hand. */
import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';
import { relativePath } from '../../files/paths';
import type { LearningProblem, NewValues } from '../../learn/examples';
import { lessonOf, type Lesson } from '../../listing/by-example/lesson';
import type { FileOffer, OfferedReading, ReadingSummary } from '../../listing/by-example/offers';
import { isOneOff } from '../../listing/by-example/one-off';
import { rowAfterSteps } from '../../listing/steps/cells';
import type { TaskWorker } from '../../worker/client';
import type { LineOffer, ShownOffer } from '../listing/line-marks';
import type { Listing } from '../listing/listing';
import { alwaysTakesCompanions } from '../listing/listing-steps';

/** With more edited lines than this, the user is working by other means, such as Replace All. */
const MOST_UNASKED = 20;
export const MOST_EXAMPLES = 200;
const AFTER_KEY_MS = 80;
/** Collecting the examples takes longer in a long listing, so it waits for a longer pause. */
const LINES_PER_EXTRA_MS = 200;

export interface Finding {
  readonly lesson: Lesson;
  /** The most likely first. */
  readonly readings: readonly ReadingSummary[];
  readonly problems: readonly LearningProblem[];
}

export class Offer {
  /** The files that the user has said are to stay. They are forgotten with the last example. */
  readonly leftAlone = new Set<number>();
  /** What the faint lines show. It stays while the next search runs, so that they do not flicker. */
  finding: Finding | undefined;
  private searching: AbortController | undefined;
  private drawing: AbortController | undefined;

  constructor(
    private readonly listing: Listing,
    private readonly worker: TaskWorker,
    private readonly onChange: () => void,
  ) {}

  /** Drops the running search, and starts another once the typing pauses. */
  async update(isTyped: boolean): Promise<void> {
    const signal = this.restart();
    const halfExtra = this.listing.lines.length / LINES_PER_EXTRA_MS / 2;
    await pause(halfExtra, undefined, { signal });
    // The process starts during the pause, so that it slows neither the keys nor the offer. The search reports a failure.
    if (isTyped && !this.finding) this.worker.run('loadLearner', undefined).catch(() => undefined);
    await pause(AFTER_KEY_MS + halfExtra, undefined, { signal });
    const lesson = this.listing.draft.layers.result.failure ? undefined : this.lesson(MOST_UNASKED);
    if (!lesson) this.leftAlone.clear();
    if (typeof lesson !== 'object' || isOneOff(this.listing.draft, lesson)) return this.hide();
    const finding = await this.search(lesson, signal);
    this.finding = finding.readings[0]?.changed ? finding : undefined;
    await this.show(lesson, this.finding?.readings ?? []);
  }

  lesson(most: number, selected?: readonly number[]): ReturnType<typeof lessonOf> {
    const { draft, steps } = this.listing;
    const given = { trusted: vscode.workspace.isTrusted, revision: steps.runner.revision };
    const takesCompanions = alwaysTakesCompanions();
    return lessonOf(draft, { ...given, takesCompanions, leftAlone: this.leftAlone, selected }, most);
  }

  /** Learns, and shows the result on screen at once. It resolves when the readings have run over all files. */
  async search(lesson: Lesson, signal: AbortSignal): Promise<Finding> {
    const { request, run, typed } = lesson;
    const indexes = this.indexesOnScreen(lesson);
    const { readings, problems, offers } = await this.worker.run('learnReadings', { request, indexes }, { signal });
    if (readings.length === 0) return { lesson, readings: [], problems };
    if (offers.some(({ values }) => values)) {
      this.drawing?.abort();
      this.draw({ lesson, readings, indexes }, offers);
    }
    const question = { request, readings, indexes: [...typed.keys()].map((id) => run.indexes[id]!) };
    return { lesson, problems, readings: await this.worker.run('summarizeReadings', question, { signal }) };
  }

  /** Shows the first of these readings on the lines on screen, and marks where the others differ. */
  async show(lesson = this.listing.offer?.lesson, readings = this.listing.offer?.readings ?? []): Promise<void> {
    if (!lesson) return;
    const { listing } = this;
    const indexes = this.indexesOnScreen(lesson);
    this.drawing?.abort();
    if (readings.length === 0) listing.offer = undefined;
    if (readings.length === 0 || isShown(listing.offer, lesson, readings, indexes)) return this.onChange();
    listing.offer = { lesson, readings, lines: listing.offer?.lines ?? new Map() };
    const { signal } = (this.drawing = new AbortController());
    const offers = await this.worker.run('readOffers', { request: lesson.request, readings, indexes }, { signal });
    this.draw({ lesson, readings, indexes }, offers);
  }

  hide(): void {
    this.restart();
    if (!this.finding && !this.listing.offer) return;
    this.finding = this.listing.offer = undefined;
    this.onChange();
  }

  /** Cancels whatever runs, and returns the signal for the next search. */
  restart(): AbortSignal {
    this.searching?.abort();
    this.drawing?.abort();
    return (this.searching = new AbortController()).signal;
  }

  private indexesOnScreen({ run, typed }: Lesson): number[] {
    return [...this.listing.steps.filesOnScreen()].flatMap((id) => (typed.has(id) ? [] : (run.indexes[id] ?? [])));
  }

  private draw(shown: Omit<ShownOffer, 'lines'>, offers: readonly FileOffer[]): void {
    const { lesson } = shown;
    const lineOffer = ({ index, values, mark }: FileOffer): [number, LineOffer] => [
      lesson.run.files[index]!.id,
      { row: values && rowOf(lesson, index, values), mark },
    ];
    this.listing.offer = { ...shown, lines: new Map(offers.map(lineOffer)) };
    this.onChange();
  }
}

/** Whether the lines of these readings are already drawn for these files. */
function isShown(
  shown: ShownOffer | undefined,
  lesson: Lesson,
  readings: readonly OfferedReading[],
  indexes: readonly number[],
): boolean {
  const keyOf = (all: readonly OfferedReading[]): string =>
    JSON.stringify(all.map(({ attempt, rules }) => [attempt, rules]));
  return (
    shown?.lesson === lesson && shown.indexes?.join() === indexes.join() && keyOf(shown.readings) === keyOf(readings)
  );
}

/** The line that a file would have with these values. */
export function rowOf({ run }: Lesson, index: number, { path, fields }: NewValues): string {
  const { root, columns } = run.snapshot;
  const file = run.files[index]!;
  const target = path === undefined || path === relativePath(root, file.path) ? '' : path;
  return rowAfterSteps(file.row, target, fields && { tags: { fields } }, columns);
}
