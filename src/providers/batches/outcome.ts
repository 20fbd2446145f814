import * as vscode from 'vscode';
import { describeEffects } from '../../batch/counts';
import type { Outcome } from '../../batch/results';
import { isError } from '../../files/problem';
import { describeProblem } from '../../listing/review-text';
import type { BatchJob, Recovery } from '../../worker/tasks/batch';
import type { Host } from '../host/host';
import { countErrors, plainText } from '../host/text';
import type { Reviews } from './reviews';

const MOST_LOGGED = 1000;

/** Tells how a batch ended, with the next step as a button. */
export async function announce(
  { log }: Host,
  reviews: Reviews,
  kind: (BatchJob | Recovery)['kind'],
  outcome: Outcome,
): Promise<void> {
  const { l10n, window, commands } = vscode;
  const { status, root, id, problems } = outcome;
  const counts = describeEffects(outcome.effects);
  log.info(`${kind} in ${root}: ${status}, ${counts}`);
  for (const problem of problems.slice(0, MOST_LOGGED)) log.warn(describeProblem(problem, root));
  const errors = problems.filter(isError);
  const absence = problems.find(({ code }) => code === 'drive-absent');
  // The message about a drive names it already.
  const [first] = errors;
  const cause = first ? plainText(first === absence ? first.message : describeProblem(first, root)) : '';
  const isRecovery = kind === 'roll-back' || kind === 'finish';
  const details = l10n.t('Show Details');

  let answer: string | undefined;
  if (status === 'rolled-back' && kind === 'roll-back' && absence)
    await window.showWarningMessage(l10n.t('The batch is given up. {0}', plainText(absence.message)));
  else if (status === 'done' || (status === 'rolled-back' && kind === 'roll-back')) {
    const reverse = kind === 'undo' ? l10n.t('Redo') : l10n.t('Undo');
    const message = {
      apply: l10n.t('Done: {0}.', counts),
      undo: l10n.t('Undone: {0}.', counts),
      redo: l10n.t('Redone: {0}.', counts),
      finish: l10n.t('The interrupted batch is finished.'),
      'roll-back': l10n.t('The interrupted batch is rolled back.'),
    }[kind];
    const buttons = isRecovery ? [] : [reverse];
    answer = await (errors.length > 0
      ? window.showWarningMessage(
          l10n.t('{0} Skipped: {1}. {2}', message, countErrors(errors.length), cause),
          ...buttons,
          details,
        )
      : window.showInformationMessage(message, ...buttons));
    if (answer === reverse) await commands.executeCommand(`tagline.${kind === 'undo' ? 'redo' : 'undo'}Batch`, { id });
  } else if (status === 'interrupted' || (isRecovery && errors.length > 0)) {
    const recover = l10n.t('Recover…');
    const message =
      status === 'interrupted'
        ? l10n.t('The batch stopped halfway. {0}', cause)
        : l10n.t('Nothing was changed. {0}', cause);
    answer = await window.showErrorMessage(message, recover, details);
    if (answer === recover) await commands.executeCommand('tagline.recoverBatch');
  } else if (errors.length > 0)
    answer = await window.showErrorMessage(l10n.t('Nothing was changed. {0}', cause), details);
  else if (status === 'cancelled')
    await window.showInformationMessage(l10n.t('Cancelled. All files are as they were.'));
  if (answer === details) await reviews.show(outcome, l10n.t('Problems of the Batch'));
}
