import * as vscode from 'vscode';
import { selectionOf } from '../../files/scan';
import type { Copy } from '../../tagging/actions/copying';
import { MOST_SUBJECTS } from '../../tagging/sheet';
import { pathOf } from '../host/locations';
import { showDiscFolders } from '../listing/open-commands';
import type { Services } from '../listing/services';
import { TagEditQueue, tooMany } from './editing';
import type { TagPanelParts } from './panel';
import { TagSelections, type Selection } from './selection';
import { TAG_VIEW, TagView } from './tag-view';
import { TimedDocuments } from './timed-documents';
import { copyTags, numberTracks, pasteTags, swapFields } from './tools';

export function registerTagPanel(services: Services): TagPanelParts {
  const { context, listings, command } = services;
  const worker = services.createWorker();
  const selections = new TagSelections(services);
  const editing = new TagEditQueue(services, selections, worker);
  const panel: TagPanelParts = { services, selections, editing, worker };
  const timed = new TimedDocuments(panel);
  const view = new TagView(panel, timed);
  context.subscriptions.push(vscode.window.registerWebviewViewProvider(TAG_VIEW, view));
  listings.beforePropose.push((listing) => view.prepare(listing));

  command('tagline.editTags', async (clicked?: unknown, selected?: unknown) => {
    const given = Array.isArray(selected) && selected.length > 0 ? selected : [clicked];
    const paths = given
      .filter((uri) => uri instanceof vscode.Uri)
      .filter((uri) => !listings.get(uri))
      .map(pathOf);
    const { folders, items = [] } = selectionOf(paths);
    if (folders.length > 0) {
      const listing = await listings.open({ folders, items });
      if (listing.files().length === 0) await listing.refresh({ subfolders: true });
      else await showDiscFolders(listing);
      listing.select(listing.files().map(({ id }) => id));
    } else if (items.length > 0) await selections.show(items);
    await view.reveal('fields');
  });
  command('tagline.tagsFromName', () => view.reveal('name'));
  command('tagline.undoTagEdit', () => view.flush().then(() => editing.undo()));

  const onSelection = (id: string, run: (selection: Selection) => Promise<unknown>): void =>
    command(id, async () => {
      await view.flush();
      const selection = selections.current();
      const count = selection && ('ids' in selection.chosen ? selection.chosen.ids.length : 1);
      if (!selection || !count) throw new Error(vscode.l10n.t('Select some lines of a listing first.'));
      if (count > MOST_SUBJECTS) throw new Error(tooMany());
      await run(selection);
    });
  let copy: Copy | undefined;
  onSelection('tagline.copyTags', async (selection) => {
    copy = await copyTags(panel, selection);
    await vscode.commands.executeCommand('setContext', 'tagline.hasCopiedTags', true);
  });
  onSelection('tagline.pasteTags', (selection) => {
    if (!copy) throw new Error(vscode.l10n.t('There is nothing to paste. Run "Copy Tags" first.'));
    return pasteTags(panel, selection, copy);
  });
  onSelection('tagline.numberTracks', (selection) => numberTracks(panel, selection));
  onSelection('tagline.swapFields', (selection) => swapFields(panel, selection));
  onSelection('tagline.editChapters', (selection) => timed.open(selection, 'chapters'));
  onSelection('tagline.editTimedLyrics', (selection) => timed.open(selection, 'lyrics'));
  onSelection('tagline.clearTags', (selection) => editing.perform(selection, { kind: 'clear' }));
  onSelection('tagline.discardTagEdits', (selection) => editing.perform(selection, { kind: 'take-back' }));
  return panel;
}
