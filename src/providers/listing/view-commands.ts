/** The commands that choose what a listing shows. All of them keep its edits. */
import * as vscode from 'vscode';
import { extensionOf } from '../../files/file-names';
import { typeOfPath } from '../../files/file-types';
import { nameOf } from '../../files/paths';
import type { ListedFile, ListingOptions, SortOrder } from '../../listing/snapshot';
import { isPlaylistName } from '../../playlists/kinds';
import { plainText } from '../host/text';
import { chooseColumns, saveColumnSet } from './column-picker';
import type { Listing } from './listing';
import { pickPaths } from './open-commands';
import type { Services } from './services';

const TOGGLES: Readonly<Record<string, Partial<ListingOptions>>> = {
  showSubfolders: { subfolders: true },
  hideSubfolders: { subfolders: false },
  showFolders: { include: 'both' },
  showOnlyFolders: { include: 'folders' },
  hideFolders: { include: 'files' },
  showHiddenFiles: { hidden: true },
  hideHiddenFiles: { hidden: false },
};

async function setMask(listing: Listing, given: unknown): Promise<void> {
  const typed =
    typeof given === 'string'
      ? given
      : await vscode.window.showInputBox({
          title: vscode.l10n.t('Filter by Mask'),
          prompt: vscode.l10n.t('Separate masks with a semicolon. Leave it empty to list all files.'),
          placeHolder: '*.mp3; *.flac',
          value: listing.snapshot.options.masks?.join('; '),
        });
  // People also type `*.jpg, *.png` and `*.jpg *.png`.
  const masks = typed?.split(/;|[, ]+(?=\*\.)(?![^{]*\})/).map((mask) => mask.trim());
  if (masks) await listing.refresh({ masks: masks.filter((mask) => mask !== '') });
}

async function sortBy(listing: Listing): Promise<void> {
  const { l10n } = vscode;
  const { columns, options } = listing.snapshot;
  const current = options.sort ?? { by: 'name' };
  const orders: [string, SortOrder][] = [
    [l10n.t('Name'), { by: 'name' }],
    [l10n.t('Extension'), { by: 'extension' }],
    [l10n.t('Size'), { by: 'size' }],
    [l10n.t('Date Modified'), { by: 'modified' }],
    [l10n.t('Date Created'), { by: 'created' }],
    ...columns.map(({ title, source }): [string, SortOrder] => [plainText(title), { by: 'column', column: source }]),
  ];
  if (options.selection.items?.length) orders.push([l10n.t('As Chosen'), { by: 'given' }]);
  const items = orders.map(([label, sort]) => {
    if (sort.by !== current.by || sort.column !== current.column) return { label, sort };
    const description = current.descending
      ? l10n.t('descending; choose to reverse')
      : l10n.t('ascending; choose to reverse');
    return { label, description, sort: { ...sort, descending: !current.descending } };
  });
  const picked = await vscode.window.showQuickPick(items, { title: l10n.t('Sort By') });
  if (picked) await listing.reader.refresh({ options: { sort: picked.sort }, resort: true });
}

async function add(listing: Listing, kind: 'files' | 'folders'): Promise<void> {
  const title = kind === 'files' ? vscode.l10n.t('Add Files') : vscode.l10n.t('Add Folder');
  const paths = await pickPaths(kind, title, listing.snapshot.root);
  if (paths.length === 0) return;
  const { folders, items = [] } = listing.snapshot.options.selection;
  const selection =
    kind === 'files' ? { folders, items: [...items, ...paths] } : { folders: [...folders, ...paths], items };
  await listing.refresh({ selection });
}

/** Leaves out each file that has the kind and the extension of the one before it, as most of a long listing do. */
function withoutRuns(files: readonly ListedFile[]): ListedFile[] {
  let [kind, ending] = ['', ''];
  return files.filter((file) => {
    if (file.kind === kind && file.path.endsWith(ending)) return false;
    [kind, ending] = [file.kind, `.${extensionOf(nameOf(file.path))}`];
    return true;
  });
}

/** Guesses from the name, for showing menu items. The commands check the content, and are always in the palette. */
function mayHoldSound({ path, kind }: ListedFile): boolean {
  const type = typeOfPath(path);
  return type === 'audio' || type === 'video' || kind === 'folder' || isPlaylistName(path);
}

export function registerViewCommands({ context, listings, command }: Services): void {
  for (const [name, options] of Object.entries(TOGGLES)) {
    command(`tagline.${name}`, (uri?: unknown) => listings.require(uri).refresh(options));
  }
  command('tagline.refresh', (uri?: unknown) => listings.require(uri).refresh());
  command('tagline.setMask', (given?: unknown) => setMask(listings.require(given), given));
  command('tagline.sortBy', (uri?: unknown) => sortBy(listings.require(uri)));
  command('tagline.chooseColumns', (given?: unknown) => chooseColumns(listings.require(given), given));
  command('tagline.saveColumnSet', (uri?: unknown) => saveColumnSet(listings.require(uri)));
  command('tagline.addFiles', (uri?: unknown) => add(listings.require(uri), 'files'));
  command('tagline.addFolder', (uri?: unknown) => add(listings.require(uri), 'folders'));

  const updateContext = (): void => {
    const {
      subfolders = false,
      hidden = false,
      include = 'files',
      columns = [],
    } = listings.active?.snapshot.options ?? {};
    const samples = withoutRuns(listings.active?.snapshot.files ?? []);
    const keys = {
      listingOpen: listings.active !== undefined,
      hasColumns: columns.length > 0,
      hasSound: samples.some(mayHoldSound),
      hasShots: samples.some(({ path }) => /image|video/.test(typeOfPath(path))),
      subfolders,
      hidden,
      include,
    };
    for (const [key, value] of Object.entries(keys))
      void vscode.commands.executeCommand('setContext', `tagline.${key}`, value);
  };
  context.subscriptions.push(
    listings.onDidChangeActive(updateContext),
    listings.onDidChange(({ kind }) => kind === 'files' && updateContext()),
  );
}
