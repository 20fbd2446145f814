import fs from 'node:fs';
import * as vscode from 'vscode';
import { nameOf } from '../../files/paths';
import { rootOfSelection, selectionOf } from '../../files/scan';
import { presetName } from '../../language/preset-library';
import { pathOf } from '../host/locations';
import { createTreeView } from '../host/tree-view';
import type { Listing } from '../listing/listing';
import { chooseFolders } from '../listing/open-commands';
import type { Services } from '../listing/services';
import { offerSubfolders, stepsChangeNothing } from '../listing/subfolder-offer';
import { BUILT_IN_SCHEME, isPreset, presetPath, STEP_SCHEME } from '../rules/preset-documents';
import { showBeside } from '../rules/preview-commands';
import type { StepDocuments } from '../rules/step-documents';
import type { ListedPreset } from './preset-list';
import { choosePreset } from './preset-picker';
import { PresetsView } from './presets-view';
import { saveSteps } from './save-steps';
import { createUserPreset, deleteUserPreset } from './user-presets';

const { l10n, window, workspace } = vscode;

function isListedPreset(given: unknown): given is ListedPreset {
  return typeof given === 'object' && given !== null && 'place' in given;
}

/** The listing to run a preset on: of the items clicked in the Explorer, else the active one, else of the workspace. */
async function listingFor({ listings }: Services, given: unknown, selected: unknown): Promise<Listing | undefined> {
  const clicked = (Array.isArray(selected) && selected.length > 0 ? selected : [given]).filter(
    (item): item is vscode.Uri => item instanceof vscode.Uri && item.scheme === 'file',
  );
  if (clicked.length === 0 && listings.active) {
    const listing = listings.require(given);
    if (listing.editors.length === 0) await window.showTextDocument(listing.uri, { preview: false });
    return listing;
  }
  const paths = clicked.length > 0 ? clicked.map(pathOf) : await chooseFolders(l10n.t('Folder to run the preset on'));
  if (paths.length === 0) return undefined;
  const selection = selectionOf(paths);
  const name = l10n.t('{0} (selection)', nameOf(rootOfSelection(selection)));
  return listings.open(selection, selection.items?.length ? { name } : {});
}

export function registerPresets(services: Services, documents: StepDocuments): void {
  const { context, listings, command } = services;
  const view = new PresetsView();
  createTreeView(services, 'tagline.presets', { treeDataProvider: view });
  const show = (uri: vscode.Uri): Thenable<unknown> =>
    listings.active?.editors.length ? showBeside(listings.active, uri) : window.showTextDocument(uri);
  const create = async (text: string, suggestion?: string, copied?: vscode.Uri): Promise<void> => {
    const uri = await createUserPreset(text, suggestion);
    view.refresh();
    if (uri) await show(uri);
    if (uri && copied) await documents.handOver(copied, uri);
  };

  command('tagline.runPreset', async (given?: unknown, selected?: unknown) => {
    const wording = {
      title: l10n.t('Run Preset'),
      placeHolder: l10n.t('The listing shows what it would do; nothing changes until you apply'),
    };
    const name = typeof given === 'string' ? given : undefined;
    const preset = isListedPreset(given) ? given : await choosePreset(name, wording);
    const listing = preset && (await listingFor(services, given, selected));
    if (!listing) return;
    await documents.tie(listing, await workspace.openTextDocument(preset.uri));
    if (stepsChangeNothing(listing)) offerSubfolders(listing).catch(services.report);
  });
  command('tagline.openPreset', (given?: unknown) => isListedPreset(given) && show(given.uri));
  command('tagline.newPreset', () => create(`# ${l10n.t('What this preset does, in one line.')}\n`));
  command('tagline.saveAsPreset', async (given?: unknown) => {
    const uri = isListedPreset(given)
      ? given.uri
      : given instanceof vscode.Uri
        ? given
        : window.activeTextEditor?.document.uri;
    const document = uri && (await workspace.openTextDocument(uri));
    if (!document || !isPreset(document))
      throw new Error(l10n.t('Open a preset first: a file whose name ends in .rename.'));
    const isNew = document.isUntitled || uri.scheme === STEP_SCHEME;
    await create(document.getText(), isNew ? 'my-rules' : `my-${presetName(uri.path)}`, isNew ? uri : undefined);
  });
  command('tagline.saveStepsAsPreset', (given?: unknown) =>
    saveSteps(services, listings.require(given), (text) => create(text, 'my-steps')),
  );
  command('tagline.deletePreset', async (given?: unknown) => {
    if (isListedPreset(given)) await deleteUserPreset(given);
    view.refresh();
  });
  command('tagline.refreshPresets', () => view.refresh());

  context.subscriptions.push(
    view,
    workspace.registerTextDocumentContentProvider(BUILT_IN_SCHEME, {
      provideTextDocumentContent: (uri) => fs.promises.readFile(presetPath(uri), 'utf8'),
    }),
  );
}
