import * as vscode from 'vscode';
import { nameOf } from '../../files/paths';
import type { Problem } from '../../files/problem';
import type { LibraryStatus } from '../../library/types';
import type { NamedQuery } from '../../webview/library/query';
import type { TaskWorker } from '../../worker/client';
import { showView } from '../host/hidden-views';
import { plainText } from '../host/text';
import type { Services } from '../listing/services';
import type { TreeName } from './register';
import { setContext } from './state';
import type { PagedTree } from './tree';

/** Handlers by command id without `tagline.library.`. A menu passes the clicked item, then all selected ones. */
export type Commands = Readonly<Record<string, (given: unknown, selected: unknown) => unknown>>;

/** What the library's views and commands share. */
export class Library {
  /** The worker for quick tasks that the user waits for: searching, and opening a node. */
  readonly worker: TaskWorker;
  /** The worker for tasks that read every track, and for covers. */
  readonly slowWorker: TaskWorker;
  /** The search or filter that the tree of tracks shows. */
  narrowed?: NamedQuery;
  /** When the user last entered a text editor or moved its cursor, by `performance.now`. */
  editorUsedAt = 0;
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private isFocused = vscode.window.state.focused;
  private known?: Promise<LibraryStatus>;

  constructor(
    readonly services: Services,
    readonly trees: Readonly<Record<TreeName, PagedTree>>,
  ) {
    this.worker = services.createWorker();
    this.slowWorker = services.createWorker();
  }

  /** The library's status, cached until the next refresh. */
  status(): Promise<LibraryStatus> {
    if (this.known) return this.known;
    const known = this.worker.run('libraryStatus', {}).then((status) => {
      setContext('state', status.devices.length > 0 ? 'filled' : 'empty');
      this.warn(status.problems);
      return status;
    });
    known.catch(() => (this.known = undefined));
    return (this.known = known);
  }

  /** The query that the tree of tracks shows. */
  get shown(): NamedQuery {
    return this.narrowed ?? { name: vscode.l10n.t('Library'), query: {} };
  }

  refreshStatus(): void {
    this.known = undefined;
  }

  /** Refreshes when the window gains the focus. The state event that VS Code sends when the user idles is ignored. */
  noteFocus(isFocused: boolean): void {
    if (isFocused && !this.isFocused) this.refresh();
    this.isFocused = isFocused;
  }

  /** Wraps a command so that it offers to add a folder instead if the library is empty. */
  ifFilled(command: (given: unknown) => unknown): (given: unknown) => Promise<unknown> {
    return async (given) => {
      this.refreshStatus();
      return (await this.status()).devices.length > 0 ? command(given) : this.offerToAdd();
    };
  }

  private async offerToAdd(): Promise<void> {
    const add = vscode.l10n.t('Add Folder');
    if (await vscode.window.showInformationMessage(vscode.l10n.t('The library is empty.'), add))
      await vscode.commands.executeCommand('tagline.library.addFolder');
  }

  /** Refreshes all views. A hidden view reads nothing until it is shown. */
  refresh(): void {
    this.refreshStatus();
    // Listeners drop what they know before the trees ask them again.
    this.changed.fire();
    for (const tree of Object.values(this.trees)) tree.refresh();
  }

  async narrow(narrowed: NamedQuery | undefined): Promise<void> {
    this.narrowed = narrowed;
    setContext('isNarrowed', narrowed !== undefined);
    this.trees.tracks.refresh();
    if (narrowed) await showView('library');
  }

  /** Logs all problems, and shows the first in a notification. */
  warn(problems: readonly Problem[]): void {
    for (const { path, message } of problems) this.services.log.warn(`${path}: ${message}`);
    const [first] = problems;
    if (!first) return;
    const more = problems.length > 1 ? ` ${vscode.l10n.t('The log has {0} more.', problems.length - 1)}` : '';
    const showLog = vscode.l10n.t('Show Log');
    void vscode.window
      .showWarningMessage(plainText(`${nameOf(first.path) || first.path}: ${first.message}${more}`), showLog)
      .then((answer) => answer && this.services.log.show());
  }
}

export function showStatusMessage(message: string): void {
  vscode.window.setStatusBarMessage(plainText(message), 5000);
}
