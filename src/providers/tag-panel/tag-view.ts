import * as vscode from 'vscode';
import { FROM_PAGE, type FromPage, type ToPage } from '../../webview/tags/messages';
import { showView } from '../host/hidden-views';
import type { Listing } from '../listing/listing';
import { WebviewHost } from '../webview/frame';
import { TagBoxCompleter } from './assistant';
import { choosePicture, dropPicture, openPicture, resizePictures, savePicture } from './covers';
import { TagFormUpdater } from './form-updater';
import type { TagPanelParts } from './panel';
import { PendingTexts } from './pending-texts';
import { listingOf, pathsOf, type Selection } from './selection';
import { filesBeside } from './stepping';
import type { TimedDocuments } from './timed-documents';

export const TAG_VIEW = 'tagline.tags';
/** How long to wait for the page to flush its text, since a page that was closed meanwhile never answers. */
const FLUSH_TIMEOUT_MS = 2000;

/** The extension's side of the tag panel. */
export class TagView implements vscode.WebviewViewProvider {
  private view?: vscode.WebviewView;
  private frame?: WebviewHost<FromPage, ToPage>;
  /** Absent until a page has loaded. */
  private sheets?: TagFormUpdater;
  private readonly assistant: TagBoxCompleter;
  private readonly unentered: PendingTexts;
  /** A message to deliver once the view exists. */
  private wanted?: ToPage;
  private readonly flushing: (() => void)[] = [];
  /** The pending move to another file. Later messages wait for it, since they may be for that file. */
  private stepping: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly panel: TagPanelParts,
    private readonly timed: TimedDocuments,
  ) {
    const { services, selections } = panel;
    this.assistant = new TagBoxCompleter(panel, (message) => this.frame?.post(message));
    this.unentered = new PendingTexts(panel, {
      shown: () => (this.view?.visible ? this.sheets?.selection : undefined),
      redraw: () => this.update(true),
      reveal: () => this.reveal('refused'),
    });
    services.context.subscriptions.push(
      selections.onDidChange(() => this.update(false)),
      services.listings.onDidChange(() => this.update(true)),
      services.batches.onDidFinish(() => this.updateAfterBatch().catch(services.report)),
    );
  }

  resolveWebviewView(view: vscode.WebviewView): void {
    const frame: WebviewHost<FromPage, ToPage> = new WebviewHost(this.panel.services, view.webview, {
      name: 'tags',
      title: vscode.l10n.t('Tags'),
      accepts: FROM_PAGE,
      receive: (message) => {
        const done = this.stepping.then(() => this.receive(message, frame));
        if (message.kind === 'step') this.stepping = done.catch(() => undefined);
        return done;
      },
      resend: () => this.view?.visible && this.sheets?.resend(),
    });
    [this.view, this.frame] = [view, frame];
    if (this.wanted) frame.deliver(this.wanted);
    this.wanted = undefined;
    view.onDidChangeVisibility(() => (view.visible ? this.sheets?.resend() : this.onHidden()));
    view.onDidDispose(() => {
      frame.dispose();
      if (this.view !== view) return;
      this.view = this.frame = undefined;
      this.onHidden();
    });
  }

  async reveal(section: (ToPage & { kind: 'reveal' })['section']): Promise<void> {
    await showView('tags');
    if (this.frame) this.frame.deliver({ kind: 'reveal', section });
    else this.wanted = { kind: 'reveal', section };
  }

  /** Resolves once all that has been typed is in the draft, or has been refused. */
  async flush(): Promise<void> {
    if (this.sheets && this.view?.visible) {
      await new Promise<void>((resolve) => {
        this.flushing.push(resolve);
        setTimeout(resolve, FLUSH_TIMEOUT_MS);
        this.frame?.post({ kind: 'flush' });
      });
    }
    await this.stepping;
    await this.unentered.enterAll();
    await this.panel.editing.settled();
  }

  /** Enters all typed text before Review or Apply, and asks about any that was refused. */
  async prepare(listing: Listing): Promise<void> {
    await this.flush();
    await this.unentered.confirmRefused(listing);
  }

  private update(always: boolean): void {
    if (this.view?.visible) this.sheets?.update(always);
    this.unentered.announceHidden();
  }

  /** Until a listing has read its files again, which takes seconds on a NAS, its lines have their old paths. */
  private async updateAfterBatch(): Promise<void> {
    await listingOf(this.panel.selections.current())?.reader.settled();
    this.update(true);
  }

  private onHidden(): void {
    this.sheets?.dispose();
    this.stepping.then(() => this.unentered.enterAll()).catch(this.panel.services.report);
    this.unentered.announceHidden();
  }

  private receive(message: FromPage, frame: WebviewHost<FromPage, ToPage>): unknown {
    const { panel } = this;
    switch (message.kind) {
      case 'ready':
        this.sheets?.dispose();
        this.sheets = new TagFormUpdater(panel, frame, this.unentered);
        this.receive({ ...message, kind: 'watch' }, frame);
        return this.unentered.enterAll();
      case 'watch':
        if (this.sheets) this.sheets.details = message.details;
        return this.update(true);
      case 'focused': {
        const selection = panel.selections.current();
        if (selection && pathsOf(selection.chosen).length > 0)
          frame.post({ kind: 'selected', selection: selection.key });
        return this.update(false);
      }
      case 'flushed':
        return this.flushing.splice(0).map((resolve) => resolve());
      case 'run':
        return vscode.commands.executeCommand(`tagline.${message.command}`, listingOf(panel.selections.current())?.uri);
      default:
        return this.receiveFor(panel.selections.named(message.selection), message);
    }
  }

  private receiveFor(selection: Selection, message: Extract<FromPage, { selection: string }>): unknown {
    const { panel } = this;
    switch (message.kind) {
      case 'read-anyway':
        if (this.sheets) this.sheets.readsAnyway = selection.key;
        return this.update(true);
      case 'act':
        return panel.editing.perform(selection, message.action).finally(() => this.update(true));
      case 'text':
        return this.receiveText(selection, message);
      case 'step':
        return this.step(selection, message).finally(() => this.update(true));
      case 'assist':
        return this.assistant.assist(selection, message);
      case 'suggest':
        return this.assistant.suggest(selection, message);
      case 'edit-timed':
        return this.timed.open(selection, message.part, message.imports);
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

  private async receiveText(selection: Selection, { action, state }: FromPage & { kind: 'text' }): Promise<void> {
    const { unentered } = this;
    if (state === 'begun' || state === 'continued') {
      unentered.noteTyping(selection, action);
      // The last keystrokes can arrive after the page was reported hidden.
      if (!this.view?.visible) await unentered.enterAll();
      return;
    }
    if (state === 'entered') await unentered.enter(selection, action);
    else unentered.takeBack(selection, action);
    this.update(true);
  }

  /** Selects the next or previous file under the key `next`. Past the end it selects none, so typing is refused. */
  private async step(from: Selection, { by, next }: FromPage & { kind: 'step' }): Promise<void> {
    const { selections, editing } = this.panel;
    // An edit that is under way may be opening the listing already.
    if (!listingOf(from)) await editing.settled();
    const listed = await selections.inListing(from);
    await selections.goTo({ ...listed, ids: filesBeside(listed, by, 1).map(({ id }) => id) }, next);
  }
}
