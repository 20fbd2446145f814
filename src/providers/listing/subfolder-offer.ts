import * as vscode from 'vscode';
import { readFolder } from '../../files/folder-reader';
import { nameOf } from '../../files/paths';
import { isHiddenName } from '../../files/scan';
import { orNothing } from '../../files/system-error';
import { plainText } from '../host/text';
import type { Listing } from './listing';

export function stepsChangeNothing({ draft }: Listing): boolean {
  const { rows, files } = draft.layers.result;
  return files.size === 0 && rows.every((row) => row === undefined);
}

/**
 * Offers to list the subfolders, if there is one that `isTidy` does not rule out. They are not listed from the start, as
 * sorting them would break up tidy folders.
 */
export async function offerSubfolders(listing: Listing, isTidy = (_name: string) => false): Promise<void> {
  const { l10n, window } = vscode;
  const { root, options } = listing.snapshot;
  if (options.subfolders || !options.selection.folders?.includes(root)) return;
  const entries = [...(orNothing(() => readFolder(root)) ?? [])];
  if (!entries.some(([name, kind]) => kind === 'folder' && !isHiddenName(name) && !isTidy(name))) return;
  const message = l10n.t('The files in the subfolders of {0} are not included.', plainText(nameOf(root)));
  if (await window.showInformationMessage(message, l10n.t('Include Subfolders')))
    await listing.refresh({ subfolders: true });
}
