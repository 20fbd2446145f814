import * as vscode from 'vscode';
import { FROM_PAGE, type FromPage, type ToPage } from '../../webview/tags/messages';
import { plainText } from '../text';
import { Frame } from '../webview/frame';
import { Assistant } from './assistant';
import { choosePicture, dropPicture, openPicture, resizePictures, savePicture } from './covers';
import type { Panel } from './panel';
import { listingOf, type Selection } from './selection';
import { Sheets } from './sheets';

export const TAG_VIEW = 'tagline.tags';
/** A page that was closed meanwhile never answers. */
const FLUSH_PATIENCE_MS = 2000;

/** The host's side of the tag panel. */
export class TagView implements vscode.WebviewViewProvider {
  private frame?: Frame<FromPage, ToPage>;
  /** Exists while a page is running. */
  private sheets?: Sheets;
  private readonly assistant: Assistant;
  private wanted?: ToPage;
  private readonly flushing: (() => void)[] = [];

  constructor(private readonly panel: Panel) {
    const { services, selections } = panel;
    this.assistant = new Assistant(panel, (message) => this.frame?.post(message));
    services.context.subscriptions.push(
      selections.onDidChange(() => this.sheets?.update(false)),
      services.listings.onDidChange(() => this.sheets?.update(true)),
      services.batches.onDidFinish(() => this.sheets?.update(true)),
    );
  }

  resolveWebviewView(view: vscode.WebviewView): void {
    const frame = (this.frame = new Frame(this.panel.services, view.webview, {
      name: 'tags',
      title: vscode.l10n.t('Tags'),
      accepts: FROM_PAGE,
      receive: (message) => this.receive(message),
    }));
    view.onDidChangeVisibility(() => view.visible || this.forgetPage());
    view.onDidDispose(() => {
      frame.dispose();
      if (this.frame === frame) this.forgetPage();
    });
  }

  async reveal(section: 'fields' | 'name'): Promise<void> {
    await vscode.commands.executeCommand(`${TAG_VIEW}.focus`);
    if (this.sheets) this.frame?.post({ kind: 'reveal', section });
    else this.wanted = { kind: 'reveal', section };
  }

  /** Resolves once all that has been typed is in the draft. */
  async flush(): Promise<void> {
    if (this.sheets) {
      await new Promise<void>((resolve) => {
        this.flushing.push(resolve);
        setTimeout(resolve, FLUSH_PATIENCE_MS);
        this.frame?.post({ kind: 'flush' });
      });
    }
    await this.panel.editing.settled();
  }

  private forgetPage(): void {
    this.sheets?.dispose();
    this.sheets = undefined;
  }

  private receive(message: FromPage): unknown {
    const { panel, frame } = this;
    switch (message.kind) {
      case 'ready':
        this.forgetPage();
        this.sheets = new Sheets(panel, (update) => frame?.post(update));
        if (this.wanted) frame?.post(this.wanted);
        this.wanted = undefined;
        return this.receive({ ...message, kind: 'watch' });
      case 'watch':
        if (this.sheets) this.sheets.details = message.details;
        return this.sheets?.update(true);
      case 'flushed':
        return this.flushing.splice(0).map((resolve) => resolve());
      case 'step':
        return this.step(message.by);
      case 'run':
        return vscode.commands.executeCommand(`tagline.${message.command}`, listingOf(panel.selections.current())?.uri);
      default: {
        const selection = panel.selections.numbered(message.selection);
        return selection && this.receiveFor(selection, message);
      }
    }
  }

  private receiveFor(selection: Selection, message: Extract<FromPage, { selection: number }>): unknown {
    const { panel } = this;
    switch (message.kind) {
      case 'read-anyway':
        if (this.sheets) this.sheets.readsAnyway = selection.number;
        return this.sheets?.update(true);
      case 'act':
        return this.act(selection, message);
      case 'assist':
        return this.assistant.assist(selection, message);
      case 'suggest':
        return this.assistant.suggest(selection, message);
      case 'choose-picture':
        return choosePicture(panel, selection, message.another);
      case 'drop-picture':
        return dropPicture(panel, selection, message.address);
      case 'open-picture':
        return openPicture(panel, selection, message.id);
      case 'save-picture':
        return savePicture(panel, selection, message.id);
      case 'resize-picture':
        return resizePictures(panel, selection, message.id);
    }
  }

  private async act(selection: Selection, { action, box, serial }: FromPage & { kind: 'act' }): Promise<void> {
    const { sheets } = this;
    try {
      const refusal = await this.panel.editing.attempt(selection, action);
      if (!refusal) return;
      const { fault: message, mayBePlain } = refusal;
      const isShown = this.sheets === sheets && this.panel.selections.current() === selection;
      if (box !== undefined && isShown && 'text' in action)
        this.frame?.post({ kind: 'refused', box, text: action.text, message, mayBePlain });
      else void vscode.window.showErrorMessage(plainText(message));
    } finally {
      if (sheets) sheets.done = serial;
      this.sheets?.update(true);
    }
  }

  /** To the file below or above the selected ones. */
  private async step(by: -1 | 1): Promise<void> {
    const selection = this.panel.selections.current();
    const listing = listingOf(selection);
    if (selection && listing) {
      const ids = new Set('ids' in selection.chosen ? selection.chosen.ids : []);
      const files = listing.files().filter(({ kind }) => kind === 'file');
      const edge = by > 0 ? files.findLastIndex(({ id }) => ids.has(id)) : files.findIndex(({ id }) => ids.has(id));
      const next = files[edge + by] ?? files[edge];
      if (next) await this.panel.selections.show([next.path]);
    }
    this.sheets?.update(true);
  }
}
