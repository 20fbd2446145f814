import * as vscode from 'vscode';
import { joinPath } from '../../files/paths';
import { TRASH_FOLDER } from '../../files/scan';
import { statEntry } from '../../files/stamp';
import { chooseFolders } from '../listing/open-commands';
import type { Services } from '../services';
import { plainText } from '../text';

/** Hands the listed folder's trash to the system's, and deletes for good only after a question of its own. */
export async function emptyTrashCommand({ listings, log }: Services): Promise<void> {
  const { l10n, window } = vscode;
  const root = listings.active?.snapshot.root ?? (await chooseFolders(l10n.t('Folder whose trash to empty')))[0];
  if (root === undefined) return;
  const trash = joinPath(root, TRASH_FOLDER);
  if (!statEntry(trash))
    return void window.showInformationMessage(plainText(l10n.t('The trash of {0} is empty.', root)));

  const { emptyTrash } = await import('../../batch/trash');
  const ask = (question: string, detail: string, button: string): Thenable<string | undefined> =>
    window.showWarningMessage(question, { modal: true, detail }, button);
  const consequence = l10n.t('The batches that removed these files can then no longer be undone.');
  // A remote host has no trash that the editor can reach.
  if (vscode.env.remoteName === undefined) {
    if (
      !(await ask(l10n.t("Move the contents of {0} to the system's trash?", trash), consequence, l10n.t('Empty Trash')))
    )
      return;
    try {
      await emptyTrash(root, async (path) =>
        vscode.workspace.fs.delete(vscode.Uri.file(path), { recursive: true, useTrash: true }),
      );
      return;
    } catch (error) {
      log.warn(String(error));
    }
  }
  const detail = `${l10n.t("The system's trash cannot take them.")} ${consequence}`;
  if (await ask(l10n.t('Delete the contents of {0} for good?', trash), detail, l10n.t('Delete for Good')))
    await emptyTrash(root);
}
