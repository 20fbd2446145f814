import * as vscode from 'vscode';
import type { Page } from '../../library/types';
import { PlayCounter } from '../../player/play-counter';
import { isStream } from '../../player/track';
import { onDidRecordRenames } from '../batches/editor-renames';
import { givenPaths } from '../listing/command-targets';
import { chooseFolders } from '../listing/open-commands';
import type { Services } from '../listing/services';
import type { PlayerController } from '../player/controller';
import { onDidChangeSyncDevices } from '../sync/register';
import { albumsPanel } from './albums-panel';
import { AutoDj } from './auto-dj';
import { deviceCommands, deviceRoots } from './devices-view';
import { diskUsePanel, listBySize } from './disk-use-panel';
import { fileCommands } from './file-commands';
import { healthCommands, healthRoots } from './health-view';
import { Library, type Commands } from './library';
import { playingCommands } from './playing';
import { playlistCommands, playlistRoots } from './playlists-view';
import type { PanelName, TreeName } from './register';
import { searchCommand } from './search';
import { selectByList } from './song-lists';
import { mayHaveLibrary } from './state';
import { statisticsPanel } from './statistics-panel';
import { queryOf } from './subjects';
import { arrangingCommands, trackRoots } from './tracks-view';
import type { Children, PagedTree } from './tree';
import { LibraryScans } from './updates';
import { userDataCommands } from './user-data-commands';

export interface StartedLibrary {
  readonly roots: Readonly<Record<TreeName, (page: Page) => Promise<Children>>>;
  readonly commands: Commands;
  readonly panels: Readonly<Record<PanelName, { restore(tab: vscode.WebviewPanel, state: unknown): void }>>;
  follow(deck: PlayerController): void;
}

export function startLibrary(services: Services, trees: Readonly<Record<TreeName, PagedTree>>): StartedLibrary {
  const library = new Library(services, trees);
  const [updates, autoDj] = [new LibraryScans(library), new AutoDj(library)];
  const panels = { albums: albumsPanel(library), statistics: statisticsPanel(library), diskUse: diskUsePanel(library) };

  let hasOpened = false;
  /** Catches up with what changed while Tagline was not running, such as a rename in the Explorer. */
  const updateOnOpen = (): void => {
    if (hasOpened) return;
    hasOpened = true;
    if (!vscode.workspace.getConfiguration('tagline.library').get<boolean>('updateOnOpen')) return;
    library
      .status()
      .then(({ devices }) => (devices.length > 0 ? updates.update({}, true) : undefined))
      .catch((error: unknown) => services.log.warn(String(error)));
  };
  /** Wraps a command that shows tracks of the library. */
  const opening = (command: (given: unknown) => unknown): Commands[string] =>
    library.ifFilled((given) => {
      updateOnOpen();
      return command(given);
    });
  services.context.subscriptions.push(
    services.batches.onDidFinish(({ outcome }) => outcome.status === 'done' && library.refresh()),
    vscode.window.onDidChangeActiveTextEditor((editor) => editor && (library.editorUsedAt = performance.now())),
    vscode.window.onDidChangeTextEditorSelection(({ kind }) => kind && (library.editorUsedAt = performance.now())),
    onDidRecordRenames(() => library.refresh()),
    onDidChangeSyncDevices(() => trees.devices.refresh()),
    // Meanwhile a drive may have been plugged in or out, or the command line or another window changed the library.
    vscode.window.onDidChangeWindowState(({ focused }) => library.noteFocus(focused)),
    trees.tracks.view.onDidChangeVisibility(({ visible }) => visible && library.refresh()),
    vscode.workspace.onDidChangeConfiguration(
      (change) => change.affectsConfiguration('tagline.library') && trees.tracks.refresh(),
    ),
  );

  return {
    panels,
    roots: {
      tracks(page) {
        updateOnOpen();
        return trackRoots(library, page);
      },
      playlists: () => playlistRoots(library),
      devices: () => deviceRoots(library),
      health: healthRoots(library),
    },
    commands: {
      ...arrangingCommands(library),
      ...deviceCommands(library, updates),
      ...playingCommands(library),
      ...fileCommands(library),
      ...userDataCommands(library),
      ...playlistCommands(library),
      ...healthCommands(library),
      selectByList: opening((given) => selectByList(library, given)),
      search: opening(searchCommand(library)),
      startAutoDj: opening((given) => autoDj.start(queryOf(given))),
      stopAutoDj: () => autoDj.stop(),
      showAlbums: opening((given) => panels.albums.show(queryOf(given) ?? library.shown)),
      showStatistics: opening((given) => panels.statistics.show(queryOf(given) ?? library.shown)),
      listBySize: (given) =>
        Promise.all((givenPaths(given, undefined) ?? []).map((path) => listBySize(services, path))),
      async showDiskUse(given) {
        const clicked = queryOf(given)?.query.folder ?? givenPaths(given, undefined)?.[0];
        const folder = clicked ?? (await chooseFolders(vscode.l10n.t('Folder to measure')))[0];
        if (folder !== undefined) panels.diskUse.show({ folder });
      },
    },
    follow(deck) {
      autoDj.follow(deck);
      logPlays(library, deck, () => panels.statistics.post({ kind: 'stale' }));
    },
  };
}

function logPlays(library: Library, deck: PlayerController, onLogged: () => void): void {
  const { context, log } = library.services;
  const listening = new PlayCounter();
  const note = async (): Promise<void> => {
    const { entry, position } = deck.player;
    const heard = entry && !deck.isPreviewing && !isStream(entry) ? entry : undefined;
    if (!listening.completesPlay(heard, position) || !heard || !mayHaveLibrary()) return;
    const track = { path: heard.path, from: heard.from };
    if (!(await library.worker.run('logPlay', { track }))) return;
    library.trees.playlists.refresh();
    onLogged();
  };
  context.subscriptions.push(deck.onDidChange(() => note().catch((error: unknown) => log.warn(String(error)))));
}
