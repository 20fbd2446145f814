/** Asks whether to roll back or finish an interrupted batch. If its drive is absent, asks for that first. */
import * as vscode from 'vscode';
import { describeCounts } from '../../batch/counts';
import type { BatchSummary } from '../../batch/results';
import type { Recovery } from '../../worker/tasks/batch';
import { askForDrive } from '../batches/absent-drive';
import { plainText } from '../host/text';

/** `reread` returns the batch's current state, or `undefined` if it is no longer interrupted. */
export async function askForRecovery(
  first: BatchSummary,
  modal: boolean,
  reread: () => Promise<BatchSummary | undefined>,
): Promise<Recovery | undefined> {
  const { l10n, window } = vscode;
  const { id } = first;
  const counts = describeCounts(first.counts);
  let batch: BatchSummary | undefined = first;
  let drive: string | undefined;
  while (batch?.absentDrives && drive === undefined) {
    const drives = plainText(batch.absentDrives.join(', '));
    const message = l10n.t(
      'Batch {0} stopped halfway. Plug in {2} to roll it back or finish it. The whole batch: {1}.',
      id,
      counts,
      drives,
    );
    const lost = l10n.t('The Drive Is Lost…');
    const answer = await askForDrive(message, modal, lost);
    if (answer === undefined) return undefined;
    if (answer === 'other')
      return (await confirmLoss(drives)) ? { kind: 'roll-back', id, withoutDrive: true } : undefined;
    if (answer === 'again') batch = await reread();
    else drive = answer.drive;
  }
  if (!batch) return undefined;
  const [rollBack, finish] = [l10n.t('Roll Back'), l10n.t('Finish')];
  const message = l10n.t(
    'Batch {0} stopped halfway. Roll it back to have the files as they were, or finish it. The whole batch: {1}, in {2}.',
    id,
    counts,
    plainText(drive ?? batch.root),
  );
  const answer = await window.showWarningMessage(message, { modal }, rollBack, finish);
  return answer === undefined ? undefined : { kind: answer === finish ? 'finish' : 'roll-back', id, drive };
}

async function confirmLoss(drives: string): Promise<boolean> {
  const { l10n, window } = vscode;
  const detail = l10n.t(
    'Files on other drives are put back. Those on this drive stay as they are, perhaps under temporary names or in its .tagline-trash, and Tagline cannot put them back later.',
  );
  const question = l10n.t('Roll the batch back without {0}?', drives);
  return (
    (await window.showWarningMessage(question, { modal: true, detail }, l10n.t('Roll Back Without It'))) !== undefined
  );
}
