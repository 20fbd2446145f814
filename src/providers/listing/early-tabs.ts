import * as vscode from 'vscode';
import type { PackedSnapshot } from '../../listing/packed-snapshot';
import { openTabs } from '../host/locations';

/**
 * Opens the tab of a long listing while its names are still being sorted. `showTextDocument` would start only after
 * that, and would draw nothing until the whole text had gone back to the extension host and its draft was built.
 */
export class EarlyTabs {
  private readonly tabs = new Map<string, { text: Promise<string>; opened: Promise<unknown> }>();

  /** If the reading fails or is cancelled, the tab closes again. */
  open(
    uri: vscode.Uri,
    reading: Promise<{ found: PackedSnapshot }>,
    show: vscode.TextDocumentShowOptions | undefined,
  ): void {
    const key = uri.toString();
    if (this.tabs.has(key)) return;
    const text = reading.then(({ found: { rows } }) => rows && `${rows}\n`);
    const opening = vscode.commands.executeCommand('vscode.openWith', uri, 'default', { preview: false, ...show });
    // Opening the document reports a failure too, and with its cause.
    this.tabs.set(key, { text, opened: Promise.allSettled([opening]) });
    text.catch(() => {
      this.tabs.delete(key);
      const tabs = openTabs().flatMap(({ tab, uri: other }) => (other.toString() === key ? tab : []));
      void vscode.window.tabGroups.close(tabs, true);
    });
  }

  /** The text that a tab is waiting for. */
  textOf(uri: vscode.Uri): Promise<string> | undefined {
    return this.tabs.get(uri.toString())?.text;
  }

  /** Call it once the listing is read. Resolves when it is shown, or returns `undefined` if it has no early tab. */
  finish(uri: vscode.Uri): Promise<unknown> | undefined {
    const tab = this.tabs.get(uri.toString());
    this.tabs.delete(uri.toString());
    // This also keeps the document for a while after its tab is closed, as `showTextDocument` does.
    return tab && Promise.all([tab.opened, vscode.workspace.openTextDocument(uri)]);
  }
}
