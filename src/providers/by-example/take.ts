/** Do the Same to the Rest: learns from the edited lines, lets the user choose a reading, and adds it as a step. */
import * as vscode from 'vscode';
import { nameOf } from '../../files/paths';
import { takeReading, type Lesson } from '../../listing/by-example/lesson';
import type { ReadingSummary } from '../../listing/by-example/offers';
import { differingCells } from '../../listing/steps/cells';
import { untypedRow } from '../../listing/steps/hand-edits';
import { cellsOf } from '../../listing/text/row';
import { withProgress } from '../host/progress';
import { formatCount, plainText } from '../host/text';
import type { Listing } from '../listing/listing';
import { MOST_EXAMPLES, rowOf, type Finding, type Offer } from './offer';

const { l10n, window } = vscode;

export function countLines(count: number): string {
  return count === 1 ? l10n.t('1 line') : l10n.t('{0} lines', formatCount(count));
}

/** Shows a line on which this reading differs from another, as `old → new`. */
function describeSample({ draft }: Listing, lesson: Lesson, { sample }: ReadingSummary): string | undefined {
  if (!sample) return undefined;
  const before = cellsOf(untypedRow(draft, lesson.run.files[sample.index]!.id) ?? '');
  const after = cellsOf(rowOf(lesson, sample.index, sample.values)).filter((cell, at) => cell !== before[at]);
  const name = before[0] ?? '';
  return after.length > 0 ? `${name}  →  ${after.map((cell) => cell || '∅').join(' · ')}` : l10n.t('{0} stays', name);
}

/** The listing shows each reading while it is the active item. */
function chooseReading(listing: Listing, offer: Offer, finding: Finding): Promise<ReadingSummary | undefined> {
  const { lesson, readings } = finding;
  const pick = window.createQuickPick<vscode.QuickPickItem & { reading: ReadingSummary }>();
  pick.title = l10n.t('Do the Same to the Rest');
  pick.placeholder = l10n.t('Several rules fit. Choose one, or press Escape and edit an ambiguous line');
  pick.matchOnDetail = true;
  pick.items = readings.map((reading) => ({
    label: plainText(reading.description),
    description: l10n.t('changes {0}', countLines(reading.changed)),
    detail: plainText(describeSample(listing, lesson, reading) ?? ''),
    reading,
  }));
  pick.onDidChangeActive(([item]) => {
    if (item) offer.show(lesson, [...new Set([item.reading, ...readings])]).catch(() => undefined);
  });
  return new Promise((resolve) => {
    pick.onDidAccept(() => {
      resolve(pick.selectedItems[0]?.reading);
      pick.hide();
    });
    pick.onDidHide(() => {
      resolve(undefined);
      pick.dispose();
    });
    pick.show();
  });
}

function explainFailure({ problems, lesson }: Finding): string {
  const [problem] = problems;
  const names = (problem?.indexes ?? []).slice(0, 3).map((index) => nameOf(lesson.run.files[index]!.path));
  const cause = problem?.message ?? l10n.t('No rule explains these edits.');
  const advice = lesson.typed.size > 1 ? l10n.t('To use only some edits, select them with the lines to change.') : '';
  return `${names.length > 0 ? `${names.join(', ')}: ` : ''}${cause} ${advice}`.trim();
}

/** `selected` are the ids of the only files to change. */
export async function doTheSame(listing: Listing, offer: Offer, selected?: readonly number[]): Promise<void> {
  const tell = (message: string): void => void window.showInformationMessage(plainText(message));
  const { draft } = listing;
  await listing.steps.prepare();
  const lesson = offer.lesson(MOST_EXAMPLES, selected);
  if (lesson === undefined) return tell(l10n.t('Edit a line first, to show what the others should become.'));
  if (lesson === 'too-many')
    return tell(
      l10n.t('More than {0} lines are edited. Select a few of them with the lines to change.', MOST_EXAMPLES),
    );

  // The signal aborts at any change of the draft, which makes the lesson out of date.
  const unchanged = offer.restart();
  const finding = await withProgress(l10n.t('Learning from your edits'), ({ signal }) =>
    offer.search(lesson, AbortSignal.any([signal, unchanged])),
  );
  const { readings, problems } = finding;
  if (readings.length === 0) return void window.showWarningMessage(plainText(explainFailure(finding)));
  if (readings.every(({ changed }) => changed === 0)) return tell(l10n.t('No other line is like the edited ones.'));
  const reading = readings.length > 1 ? await chooseReading(listing, offer, finding) : readings[0];
  if (!reading) return;
  if (unchanged.aborted) return tell(l10n.t('The listing has changed meanwhile. Try again.'));

  await listing.steps.change(() => (unchanged.aborted ? undefined : takeReading(draft, lesson, reading)));
  offer.leftAlone.clear();
  await listing.steps.settled();
  // An earlier step can bend the result, as when it keeps pairs together. What was typed still wins.
  const lost = [...lesson.typed].filter(
    ([id, text]) => differingCells(text, untypedRow(draft, id) ?? text, draft.snapshot.columns).length > 0,
  );
  if (lost.length > 0) await listing.update(new Map(lost.map(([id, text]) => [id, { text }])), { follows: true });

  const changed = l10n.t('Changed {0} more.', countLines(reading.changed));
  const unfit = reading.unfit > 0 ? l10n.t('Left alone, as no example fits: {0}.', countLines(reading.unfit)) : '';
  window.setStatusBarMessage(`${changed} ${unfit}`, 8000);
  if (problems[0]) void window.showWarningMessage(plainText(problems[0].message));
}
