import * as vscode from 'vscode';
import { typeOfPath } from '../../files/file-types';
import { FolderReader } from '../../files/folder-reader';
import { nameOf, parentOf } from '../../files/paths';
import { ProblemError } from '../../files/problem';
import { rootOfSelection, selectionOf } from '../../files/scan';
import { splitColumns } from '../../listing/columns';
import { pathOf } from '../host/locations';
import { plainText } from '../host/text';
import type { Listing } from './listing';
import type { OpenOptions } from './listings';
import type { Services } from './services';

/** What a key binding may pass. The Explorer passes the clicked URI, then all that are selected. */
interface OpenArguments extends Pick<OpenOptions, 'subfolders' | 'hidden' | 'include' | 'masks' | 'sort'> {
  readonly folder?: string;
  readonly columns?: string | readonly string[];
}

type Given = vscode.Uri | string | OpenArguments | undefined;

function pathsOf(given: Given, selected: unknown): string[] {
  const uris = Array.isArray(selected) ? selected.filter((item) => item instanceof vscode.Uri) : [];
  if (uris.length > 0) return uris.map(pathOf);
  const place = typeof given === 'string' || given instanceof vscode.Uri ? given : given?.folder;
  return place === undefined ? [] : [pathOf(place)];
}

function optionsOf(given: Given): OpenOptions {
  if (!given || typeof given === 'string' || given instanceof vscode.Uri) return {};
  const { subfolders, hidden, include, masks, sort } = given;
  const columns = typeof given.columns === 'string' ? splitColumns(given.columns) : given.columns;
  const options = { subfolders, hidden, include, masks: masks && [masks].flat(), sort, columns };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

export async function pickPaths(kind: 'files' | 'folders', title: string, near?: string): Promise<string[]> {
  const picked = await vscode.window.showOpenDialog({
    title,
    defaultUri: near === undefined ? undefined : vscode.Uri.file(near),
    canSelectFiles: kind === 'files',
    canSelectFolders: kind === 'folders',
    canSelectMany: true,
  });
  return picked?.map(pathOf) ?? [];
}

/** Returns the workspace folder, and asks only if there are several or none. */
export async function chooseFolders(title: string): Promise<string[]> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (folders.length === 0) return pickPaths('folders', title);
  const folder =
    folders.length === 1 ? folders[0] : await vscode.window.showWorkspaceFolderPick({ placeHolder: title });
  return folder ? [pathOf(folder.uri)] : [];
}

/** A folder with more files than this is no album with its tracks in disc folders. */
const MOST_EXTRAS = 100;

/** Shows the subfolders of an album that has all its tracks in disc folders, which would else list only its cover. */
export async function showDiscFolders(listing: Listing): Promise<void> {
  const { files, options } = listing.snapshot;
  if (options.subfolders || files.length > MOST_EXTRAS || files.some(({ path }) => typeOfPath(path) === 'audio'))
    return;
  const { tracksIn } = await import('../../sets/release-folders');
  const reader = new FolderReader();
  const isInDiscFolder = (folder: string): boolean =>
    tracksIn(folder, reader).some((path) => parentOf(path) !== folder);
  if (options.selection.folders.some(isInDiscFolder)) await listing.refresh({ subfolders: true });
}

export function registerOpenCommands({ listings, worker, command }: Services): void {
  const { l10n } = vscode;
  const orAsk = (paths: string[], ask: () => Promise<string[]>): Promise<string[]> =>
    paths.length > 0 ? Promise.resolve(paths) : ask();

  const openFolders = async (paths: string[], options?: OpenOptions): Promise<void> => {
    const selection = selectionOf(paths);
    if (paths.length === 1 && selection.folders.length === 0) {
      throw new ProblemError('missing', paths[0]!, l10n.t('There is no such folder. Check its path.'));
    }
    if (paths.length === 0) return;
    const listing = await listings.open(selection, options);
    if (options?.subfolders === undefined) await showDiscFolders(listing);
  };
  command('tagline.batchRenameFolder', async (given: Given, selected: unknown) => {
    const paths = await orAsk(pathsOf(given, selected), () => chooseFolders(l10n.t('Folder to rename in')));
    await openFolders(paths, optionsOf(given));
  });
  // The History view's title bar passes its selected batch, which names no folder and no option.
  command('tagline.openFolder', async (given: Given) => {
    const paths = await orAsk(pathsOf(given, undefined), () => pickPaths('folders', l10n.t('Folder to rename in')));
    await openFolders(paths, optionsOf(given));
  });

  command('tagline.batchRenameFiles', async (given: Given, selected: unknown) => {
    const items = await orAsk(pathsOf(given, selected), () => pickPaths('files', l10n.t('Files to rename')));
    if (items.length === 0) return;
    const selection = { folders: [], items };
    await listings.open(selection, {
      name: l10n.t('{0} (selection)', nameOf(rootOfSelection(selection))),
      ...optionsOf(given),
    });
  });

  command('tagline.openPlaylist', async (given: Given) => {
    const [path] = await orAsk(pathsOf(given, undefined), () =>
      pickPaths('files', l10n.t('Playlist or list of paths')),
    );
    if (path === undefined) return;
    const { paths: items, warnings } = await worker.run('readPlaylist', path);
    if (items.length === 0) throw new ProblemError('empty-list', path, l10n.t('It names no file on this machine.'));
    if (warnings[0]) void vscode.window.showWarningMessage(plainText(`${nameOf(path)}: ${warnings[0].message}`));
    await listings.open(
      { folders: [], items },
      { name: nameOf(path), playlist: path, sort: { by: 'given' }, ...optionsOf(given) },
    );
  });
}
