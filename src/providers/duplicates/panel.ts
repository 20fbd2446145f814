import { safeParse } from 'valibot';
import * as vscode from 'vscode';
import type { Method } from '../../duplicates/search';
import type { Progress } from '../../files/control';
import { isWithin } from '../../files/paths';
import { TimeLeft } from '../../text/time-left';
import {
  FORM,
  FROM_PAGE,
  type FolderList,
  type Form,
  type FromPage,
  type Lists,
  type ToPage,
} from '../../webview/duplicates/messages';
import type { TaskWorker } from '../../worker/client';
import type { ReviewContext } from '../../worker/tasks/duplicates';
import type { BatchEvent } from '../batches/batches';
import { audioSettings } from '../host/audio-settings';
import { pathOf } from '../host/locations';
import { pickPaths } from '../listing/open-commands';
import type { Services } from '../listing/services';
import { noteRecent } from '../places/recent';
import { WebviewHost } from '../webview/frame';
import { DuplicateDetailsSender } from './details';
import { InvalidField, searchOf, USUAL_FORM } from './form';
import { readLists, SECTION, textsIn, writeList } from './lists';
import { DuplicateActions } from './outcomes';

export interface DuplicateWorkers {
  /** The worker that holds the search results and the user's marks. */
  readonly review: TaskWorker;
  readonly details: TaskWorker;
}

const FORM_KEY = `${SECTION}.form`;
const SEARCH_REDRAW_MS = 300;

/** Relays messages between the page, which shows a few rows, and the worker, which holds them all. */
export class DuplicatesPanel {
  private readonly frame: WebviewHost<FromPage, ToPage>;
  private readonly state: vscode.Memento;
  private readonly worker: TaskWorker;
  private readonly details: DuplicateDetailsSender;
  private readonly outcomes: DuplicateActions;
  private readonly choicesChanged = new vscode.EventEmitter<void>();
  private form: Form;
  /** The folders from which the page may load a video. */
  private roots: readonly string[];
  /** The keep rules chosen last, until the settings hold them. An earlier, slower write must not take them back. */
  private unsavedRules?: Lists['keep'];
  private look?: FromPage & { kind: 'look' };
  private running?: { readonly controller: AbortController; progress: Progress };
  /** Resolves once no search is running. */
  private searching: Promise<unknown> = Promise.resolve();
  private drawing: 'idle' | 'busy' | 'again' = 'idle';

  constructor(
    private readonly services: Services,
    private readonly panel: vscode.WebviewPanel,
    workers: DuplicateWorkers,
  ) {
    this.state = services.context.workspaceState;
    this.worker = workers.review;
    const stored = safeParse(FORM, { ...USUAL_FORM, ...this.state.get<object>(FORM_KEY) });
    this.form = stored.success ? stored.output : USUAL_FORM;
    this.roots = this.foldersToLoadFrom();
    const receive = (message: FromPage): unknown => this.receive(message);
    this.frame = new WebviewHost(services, panel.webview, {
      name: 'duplicates',
      title: panel.title,
      roots: this.roots.map((root) => vscode.Uri.file(root)),
      accepts: FROM_PAGE,
      receive,
      resend: () => this.frame.post({ kind: 'form', form: this.form }),
    });
    this.details = new DuplicateDetailsSender(
      workers.details,
      (message) => this.frame.post(message),
      (path) => this.addressOf(path),
    );
    this.outcomes = new DuplicateActions(services, this.worker, () => this.setting(), this.choicesChanged.event);
    const subscriptions = vscode.Disposable.from(
      this.frame,
      panel.onDidChangeViewState(() => this.redraw()),
      services.batches.onDidFinish((event) => this.follow(event).catch(services.report)),
      vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration(SECTION) && this.showLists()),
    );
    panel.onDidDispose(() => {
      this.look = undefined;
      this.running?.controller.abort();
      subscriptions.dispose();
    });
  }

  /** Sets the folders to search. If a method is given, the search starts at once. */
  async aim(
    paths: readonly string[],
    by: Method | undefined,
    { references, form }: { references?: readonly string[]; form?: object },
  ): Promise<void> {
    if (paths.length > 0) await this.setList('paths', paths);
    if (references) await this.setList('references', references);
    if (!by) return;
    const given = safeParse(FORM, { ...this.form, ...form, by });
    await this.setForm(given.success ? given.output : { ...this.form, by });
    this.frame.post({ kind: 'form', form: this.form });
    await this.stopSearch();
    await this.search();
  }

  /** Checks the results against the disk again, for `paths` or else for all files. */
  async refresh(paths?: readonly string[]): Promise<void> {
    await this.worker.run('refreshDuplicates', { paths });
    this.redraw();
  }

  private receive(message: FromPage): unknown {
    switch (message.kind) {
      case 'ready':
        this.details.forget();
        this.frame.post({ kind: 'form', form: this.form });
        this.frame.post({ kind: 'progress', progress: this.running?.progress });
        this.showLists();
        return this.refresh();
      case 'form':
        return this.setForm(message.form);
      case 'look':
        this.look = message;
        return this.redraw();
      case 'edit':
        return this.edit(message);
      case 'search':
        return this.search();
      case 'cancel':
        return this.running?.controller.abort();
      case 'apply':
      case 'review':
        return this.outcomes.act(message.kind, { kind: this.form.action, copyTags: this.form.copyTags });
      case 'open-listing':
        return this.outcomes.openListing();
      case 'export':
        return this.outcomes.export(this.lists().paths[0]);
      case 'use':
        return this.outcomes.use(message.key, message.column, message.how);
      case 'recent':
        return vscode.commands.executeCommand('tagline.openRecent', { kind: 'duplicates' });
      case 'edit-empty-values':
        return vscode.commands.executeCommand('workbench.action.openSettings', `${SECTION}.emptyValues`);
      case 'keep-rules':
        return this.saveKeepRules(message.rules);
      case 'add-folder':
        return this.addFolders(message.list);
      case 'remove-folder':
      case 'raise-folder': {
        const all = this.lists()[message.list];
        const others = all.filter((path) => path !== message.path);
        const at = all.indexOf(message.path);
        return this.setList(
          message.list,
          message.kind === 'raise-folder' && at >= 0 ? others.toSpliced(Math.max(0, at - 1), 0, message.path) : others,
        );
      }
    }
  }

  private foldersToLoadFrom(): string[] {
    const { paths, references } = this.lists();
    return [...(vscode.workspace.workspaceFolders ?? []).map(({ uri }) => pathOf(uri)), ...paths, ...references];
  }

  /** Letting the page load from another folder reloads it, so that waits until a video there is shown. */
  private addressOf(video: string): string {
    const isIn = (roots: readonly string[]): boolean => roots.some((root) => isWithin(video, root));
    const roots = this.foldersToLoadFrom();
    if (!isIn(this.roots) && isIn(roots)) this.frame.allow((this.roots = roots).map((root) => vscode.Uri.file(root)));
    return this.frame.addressOf(vscode.Uri.file(video.replace(/\p{Cs}/gu, '_')));
  }

  private lists(): Lists {
    const stored = readLists(this.state);
    return { ...stored, keep: this.unsavedRules ?? stored.keep };
  }

  private async saveKeepRules(rules: Lists['keep']): Promise<void> {
    this.unsavedRules = rules;
    try {
      await writeList(this.state, 'keep', rules);
    } finally {
      if (this.unsavedRules === rules) {
        this.unsavedRules = undefined;
        this.showLists();
      }
    }
  }

  private setting(): ReviewContext {
    const { storageUri, globalStorageUri } = this.services.context;
    const { paths, references, ...preferences } = this.lists();
    const folder = vscode.Uri.joinPath(storageUri ?? globalStorageUri, 'duplicates').fsPath.replaceAll('\\', '/');
    return { folder, places: { paths, references }, preferences, filter: this.look?.filter ?? '' };
  }

  private async setForm(form: Form): Promise<void> {
    await this.state.update(FORM_KEY, (this.form = form));
  }

  private async setList(list: FolderList, folders: readonly string[]): Promise<void> {
    const before = JSON.stringify(this.setting().places);
    await writeList(this.state, list, folders);
    this.showLists();
    if (JSON.stringify(this.setting().places) !== before) await this.stopSearch();
  }

  private async stopSearch(): Promise<void> {
    this.running?.controller.abort();
    await this.searching;
  }

  private async addFolders(list: FolderList): Promise<void> {
    const added = await pickPaths('folders', vscode.l10n.t('Add Folders'), this.lists().paths[0]);
    if (added.length > 0) await this.setList(list, [...this.lists()[list], ...added]);
  }

  private showLists(): void {
    this.frame.post({ kind: 'lists', lists: this.lists() });
    this.choicesChanged.fire();
    this.redraw();
  }

  private async edit({ edit }: FromPage & { kind: 'edit' }): Promise<void> {
    const refusal = await this.worker.run('editDuplicates', { ...this.setting(), edit });
    if (refusal) this.frame.post({ kind: 'refused', refusal });
    else this.choicesChanged.fire();
    this.redraw();
  }

  private async search(): Promise<void> {
    if (this.lists().paths.length === 0) await this.addFolders('paths');
    if (this.running || this.lists().paths.length === 0) return;
    const searching = this.runSearch();
    this.searching = searching.catch(() => undefined);
    await searching;
  }

  private async runSearch(): Promise<void> {
    const progress = { activity: 'Listing files', done: 0, total: 0 };
    const running = (this.running = { controller: new AbortController(), progress });
    const timeLeft = new TimeLeft(vscode.env.language);
    const show = (): void => {
      const latest = this.running?.progress;
      this.frame.post({ kind: 'progress', progress: latest, timeLeft: latest && timeLeft.update(latest) });
      this.redraw();
    };
    const timer = setInterval(show, SEARCH_REDRAW_MS);
    try {
      const search = searchOf(this.form, this.lists(), textsIn('emptyValues'));
      this.frame.post({ kind: 'progress', progress });
      this.noteSearch();
      const control = {
        signal: running.controller.signal,
        onProgress: (latest: Progress) => (running.progress = latest),
      };
      await this.worker.run(
        'searchDuplicates',
        { folder: this.setting().folder, search, options: audioSettings() },
        control,
      );
    } catch (error) {
      if (!(error instanceof InvalidField)) throw error;
      this.frame.deliver({ kind: 'invalid', field: error.field, message: error.message });
    } finally {
      clearInterval(timer);
      this.running = undefined;
      this.choicesChanged.fire();
      show();
    }
  }

  /** What to do with the marked files is no part of a search, so opening a recent one leaves that choice alone. */
  private noteSearch(): void {
    const [{ paths, references }, { action: _, copyTags: __, ...form }] = [this.lists(), this.form];
    noteRecent(this.services, { kind: 'duplicates', paths: [...paths], references: [...references], form });
  }

  private async follow({ outcome: { status, effects }, proposal }: BatchEvent): Promise<void> {
    // Only a batch that was applied in one go names all that has changed. Around any other, a drive may have come or gone.
    const checksAll = !proposal || status !== 'done' || effects.some(({ kind }) => kind === 'folder');
    await this.refresh(checksAll ? undefined : effects.flatMap(({ from, to }) => [from, to]));
  }

  /** Sends the page its view. One request runs at a time, and calls in the meantime are merged into one more. */
  private redraw(): void {
    if (!this.look || !this.panel.visible) return;
    if (this.drawing !== 'idle') return void (this.drawing = 'again');
    this.drawing = 'busy';
    const { viewpoint, serial } = this.look;
    void this.worker
      .run('viewDuplicates', { ...this.setting(), viewpoint })
      .catch((error: unknown) => {
        // A running search reports its own failure.
        if (!this.running) this.services.report(error);
        return undefined;
      })
      .then((view) => {
        this.frame.post({ kind: 'view', view, serial });
        const { files = [], folders } = view?.current ?? {};
        this.details.show(folders ? [] : files).catch(this.services.report);
        // The worker may still be ending a cancelled search, so ask again for its final state.
        const isUnsettled = view?.state === 'searching' && !this.running;
        if (isUnsettled) setTimeout(() => this.redraw(), SEARCH_REDRAW_MS);
        const isWanted = this.drawing === 'again';
        this.drawing = 'idle';
        if (isWanted) this.redraw();
      });
  }
}
