/** What the commands for playlist files do. */
import * as vscode from 'vscode';
import { formatOfName, isPlaylistFormat, PLAYLIST_FORMATS } from '../../export/request';
import { commonFolder, joinPath, nameOf, parentOf } from '../../files/paths';
import { isError, type Problem } from '../../files/problem';
import { safeValue, withoutExtension } from '../../language/text/file-names';
import type { PathStyle } from '../../player/playlist-files/write';
import { chooseAudio, givenPaths } from '../analysis/targets';
import { pickPaths } from '../listing/open-commands';
import { pathOf } from '../locations';
import { withProgress } from '../progress';
import { formatCount, plainText } from '../text';
import { collect } from './finding';
import type { Commands, Parts } from './parts';
import { playlistPrefixes } from './settings';

const { l10n, window } = vscode;

export function fileCommands({ services, deck, view }: Parts): Commands {
  const { worker, batches } = services;
  const { lists } = deck;
  const diagnostics = vscode.languages.createDiagnosticCollection('tagline-playlists');
  services.context.subscriptions.push(
    diagnostics,
    vscode.workspace.onDidSaveTextDocument(({ uri }) => diagnostics.delete(uri)),
  );

  const check = async (path: string): Promise<Problem[]> => {
    const input = { path, prefixes: playlistPrefixes() };
    const { problems } = await withProgress(l10n.t('Checking the playlist'), (control) =>
      worker.run('checkPlaylist', input, control),
    );
    diagnostics.set(vscode.Uri.file(path), problems.map(diagnosticOf));
    return problems.filter(isError);
  };
  const repair = async (path: string): Promise<void> => {
    const [search] = await pickPaths('folders', l10n.t('Where to look for the missing tracks'), parentOf(path));
    if (search === undefined) return;
    const input = { path, search, prefixes: playlistPrefixes() };
    const { change, repairs, problems } = await withProgress(l10n.t('Looking for missing tracks'), (control) =>
      worker.run('checkPlaylist', input, control),
    );
    diagnostics.set(vscode.Uri.file(path), problems.map(diagnosticOf));
    if (!change) return void window.showWarningMessage(l10n.t('None of the missing tracks was found there.'));
    const items = repairs.map(({ from, to, by }) => ({
      label: plainText(to),
      description: by === 'name' ? l10n.t('by name') : l10n.t('by tags'),
      detail: plainText(from),
    }));
    const title = l10n.t(
      'Found {0} of {1} missing tracks',
      formatCount(repairs.length),
      formatCount(repairs.length + problems.filter(isError).length),
    );
    if (
      !(await window.showQuickPick(items, {
        title,
        placeHolder: l10n.t('Press Enter to put all of these in the playlist'),
      }))
    )
      return;
    await batches.apply({
      request: { root: parentOf(path), title: 'Repair playlist', changes: [change], playlists: false },
    });
    await check(path);
  };

  return {
    async 'player.importPlaylist'(given, selected) {
      for (const path of givenPaths(given, selected) ?? (await pickPaths('files', l10n.t('Playlists to import')))) {
        const found = await collect(services, { paths: [path] });
        if (!found) continue;
        const list = lists.add(withoutExtension(nameOf(path)));
        deck.edit(list, () => list.reset(list.name, found.tracks));
        lists.show(list);
        await view.reveal(true);
      }
    },
    async 'player.savePlaylist'() {
      const { name, entries: tracks } = lists.shown;
      if (tracks.length === 0) return void window.showInformationMessage(l10n.t('This list is empty.'));
      const folder = tracks.map(({ path }) => parentOf(path)).reduce(commonFolder);
      const defaultUri = vscode.Uri.file(joinPath(folder, `${safeValue(name, '_')}.m3u8`));
      const uri = await window.showSaveDialog({
        defaultUri,
        filters: Object.fromEntries(PLAYLIST_FORMATS.map((each) => [each.toUpperCase(), [each]])),
      });
      if (!uri) return;
      const output = pathOf(uri);
      const format = formatOfName(output);
      if (!format || !isPlaylistFormat(format))
        throw new Error(l10n.t("End the playlist's name in .m3u8, .m3u, .pls or .xspf."));
      const style = await pickStyle(folder);
      if (!style) return;
      const { change, problems } = await worker.run('proposePlaylist', { output, format, style, tracks });
      await batches.apply({
        request: { root: parentOf(output), title: 'Save playlist', changes: [change], playlists: false },
        problems,
      });
    },
    async writePlaylists(given, selected) {
      const title = l10n.t('Write Playlists');
      const found = await chooseAudio(services, title, given, selected);
      const groups = [
        { label: l10n.t('One for Each Folder'), per: 'folder' as const, name: '' },
        { label: l10n.t('One for Each Album'), per: 'album' as const, name: '%album%' },
      ];
      const group = found && (await window.showQuickPick(groups, { title }));
      const prompt = l10n.t("A template for the playlists' names. Leave it empty for the name of the folder or album.");
      const name =
        group &&
        (await window.showInputBox({ title, prompt, value: group.name, placeHolder: '%albumartist% - %album%' }));
      const format =
        name !== undefined &&
        (await window.showQuickPick(
          PLAYLIST_FORMATS.map((each) => ({ label: each.toUpperCase(), each })),
          { title },
        ));
      const style = format && (await pickStyle(found!.root));
      if (!style) return;
      const wanted = { ...found!, per: group!.per, name, format: format.each, style };
      const propose = (replace: boolean): ReturnType<typeof worker.run<'proposePlaylists'>> =>
        withProgress(title, (control) => worker.run('proposePlaylists', { ...wanted, replace }, control));
      const proposal = await propose(false);
      const existing = proposal.problems.filter(({ code }) => code === 'exists').length;
      const [keep, replace] = [l10n.t('Keep Them'), l10n.t('Replace Them')];
      const answer =
        existing === 0
          ? keep
          : await window.showWarningMessage(
              l10n.t('Playlists that are there already: {0}.', formatCount(existing)),
              { modal: true },
              keep,
              replace,
            );
      if (answer) await batches.apply(answer === keep ? proposal : await propose(true));
    },
    async checkPlaylist(given, selected) {
      const open = window.activeTextEditor?.document.uri;
      const [path] =
        givenPaths(given ?? (/\.(?:m3u8?|pls|xspf|cue)$/i.test(open?.path ?? '') ? open : undefined), selected) ??
        (await pickPaths('files', l10n.t('Playlist to check')));
      if (path === undefined) return;
      const { length } = await check(path);
      if (length === 0)
        return void window.showInformationMessage(plainText(l10n.t('Every file of {0} is there.', nameOf(path))));
      await vscode.commands.executeCommand('workbench.panel.markers.view.focus', { preserveFocus: true });
      const message = plainText(l10n.t('Missing from {0}: {1}.', nameOf(path), formatCount(length)));
      if (await window.showWarningMessage(message, l10n.t('Repair…'))) await repair(path);
    },
  };
}

async function pickStyle(folder: string): Promise<PathStyle | undefined> {
  const known = Object.entries(playlistPrefixes()).map(([foreign, local]) => ({
    label: plainText(foreign),
    description: plainText(l10n.t('in place of {0}', local)),
    style: { foreign, local: pathOf(local) },
  }));
  const items: (vscode.QuickPickItem & { style?: PathStyle })[] = [
    {
      label: l10n.t('Relative Paths'),
      description: l10n.t('The playlist can move with its tracks'),
      style: 'relative',
    },
    { label: l10n.t('Absolute Paths'), style: 'absolute' },
    ...known,
    { label: l10n.t("Another Machine's Paths…") },
  ];
  const picked = await window.showQuickPick(items, { title: l10n.t('Paths in the Playlist') });
  if (!picked || picked.style) return picked?.style;
  const foreign = await window.showInputBox({
    prompt: plainText(l10n.t('What is {0} called on the other machine?', folder)),
    placeHolder: 'D:\\Music',
  });
  return foreign ? { foreign, local: folder } : undefined;
}

function diagnosticOf({ severity, line = 1, message }: Problem): vscode.Diagnostic {
  const level = severity === 'error' ? vscode.DiagnosticSeverity.Error : vscode.DiagnosticSeverity.Warning;
  return Object.assign(new vscode.Diagnostic(new vscode.Range(line - 1, 0, line - 1, 4096), message, level), {
    source: 'Tagline',
  });
}
