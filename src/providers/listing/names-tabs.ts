/** The read-only tabs that show a listing's names while its columns are read. */
import * as vscode from 'vscode';
import { lineOfName, type NamesTab } from '../../listing/behind-names';
import { openTabs } from '../host/locations';

const SCHEME = 'tagline-names';
/** A tab that is dragged to another group is closed and opened again. */
const MOVE_MS = 100;

const texts = new Map<string, string>();
let count = 0;

export interface ShownNames extends NamesTab {
  /** Shows the listing in the tab's place, at the same file. If the user has left the tab, it opens behind theirs. */
  replace(listing: vscode.Uri, rows: string): Promise<void>;
}

export function registerNamesTabs(): vscode.Disposable {
  const gone = vscode.l10n.t('The window was reloaded while the columns were being read. Open the folder again.');
  const provideTextDocumentContent = ({ query }: vscode.Uri): string => texts.get(query) ?? gone;
  return vscode.workspace.registerTextDocumentContentProvider(SCHEME, { provideTextDocumentContent });
}

export async function showNames(
  listing: vscode.Uri,
  text: string,
  show: vscode.TextDocumentShowOptions | undefined,
  onClosed: () => void,
): Promise<ShownNames> {
  const { window } = vscode;
  const query = `${Date.now()}-${++count}`;
  const path = `${vscode.l10n.t('{0} (reading columns)', listing.path.replace(/\.tagline$/, ''))}.tagline`;
  const uri = vscode.Uri.from({ scheme: SCHEME, path, query });
  texts.set(query, text);
  const isOurs = (other: vscode.Uri): boolean => other.scheme === SCHEME && other.query === query;
  const tabs = (): vscode.Tab[] => openTabs().flatMap(({ tab, uri: other }) => (isOurs(other) ? tab : []));
  // The tab is on screen, and can be closed, before `showTextDocument` answers.
  const watching = window.tabGroups.onDidChangeTabs(({ closed }) => {
    if (closed.some(({ input }) => input instanceof vscode.TabInputText && isOurs(input.uri)))
      setTimeout(() => texts.has(query) && tabs().length === 0 && onClosed(), MOVE_MS);
  });
  // It fails if the user turns to another tab at that moment, which does no harm.
  await Promise.allSettled([window.showTextDocument(uri, { ...show, preview: false })]);

  const close = async (): Promise<void> => {
    watching.dispose();
    texts.delete(query);
    await window.tabGroups.close(tabs(), true);
  };
  const open = async (target: vscode.Uri, rows: string): Promise<void> => {
    const names = window.visibleTextEditors.find(({ document }) => isOurs(document.uri));
    if (names) return openOver(names, target, rows, show?.preserveFocus === true || names !== window.activeTextEditor);
    const viewColumn = tabs()[0]?.group.viewColumn;
    await vscode.workspace.openTextDocument(target);
    await vscode.commands.executeCommand('vscode.open', target, {
      viewColumn,
      preview: false,
      preserveFocus: true,
      background: true,
    });
  };
  return { close, replace: (target, rows) => open(target, rows).finally(close) };
}

async function openOver(
  names: vscode.TextEditor,
  listing: vscode.Uri,
  rows: string,
  preserveFocus: boolean,
): Promise<void> {
  const {
    document,
    viewColumn,
    selection: { active },
    visibleRanges,
  } = names;
  const { text } = document.lineAt(active.line);
  const line = active.line === 0 ? 0 : lineOfName(text, rows);
  const editor = await vscode.window.showTextDocument(listing, { viewColumn, preview: false, preserveFocus });
  if (line < 0) return;
  const cursor = new vscode.Position(line, Math.min(active.character, Math.max(0, text.indexOf('\t'))));
  // The user may have clicked in the listing already.
  if (editor.selection.active.isEqual(new vscode.Position(0, 0)))
    editor.selection = new vscode.Selection(cursor, cursor);
  const top = Math.max(0, (visibleRanges[0]?.start.line ?? 0) + line - active.line);
  editor.revealRange(new vscode.Range(top, 0, top, 0), vscode.TextEditorRevealType.AtTop);
}
