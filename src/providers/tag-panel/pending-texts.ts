import * as vscode from 'vscode';
import { nameOf } from '../../files/paths';
import { causeOf } from '../../files/system-error';
import { boxKeyOf, boxLabelOf, typedTextOf, type TextAction, type UnenteredText } from '../../tagging/typed-text';
import { pathOf } from '../host/locations';
import { countFiles, plainText } from '../host/text';
import type { Listing } from '../listing/listing';
import type { TagPanelParts } from './panel';
import { digestOf, listingOf, pathsOf, type Selection } from './selection';
import { TextStore, type StoredText } from './text-store';

const { l10n, window } = vscode;
const LONGEST_QUOTE = 200;

interface Held {
  text: StoredText;
  /** Absent after a reload, until its files are found again. */
  selection?: Selection | undefined;
  isEntering?: boolean;
  isAnnounced?: boolean;
}

export interface Display {
  /** The files whose form is on screen. */
  readonly shown: () => Selection | undefined;
  readonly redraw: () => void;
  readonly reveal: () => Promise<void>;
}

/**
 * Holds text typed in the tag panel until it is in the draft or the user cancels it. The page cannot hold it, since VS
 * Code discards a page whenever it is hidden.
 */
export class PendingTexts {
  /** The files for which a text is being typed. The panel stays on them, so that no text is split between two. */
  typingIn?: Selection | undefined;
  private held: Held[];
  private readonly file: TextStore;
  /** Texts that were entered because the page was hidden. The page's last message may still arrive and repeat one. */
  private readonly enteredForPage = new Set<string>();

  constructor(
    private readonly panel: TagPanelParts,
    private readonly display: Display,
  ) {
    const { context, listings, report } = panel.services;
    this.file = new TextStore(pathOf((context.storageUri ?? context.globalStorageUri).fsPath), panel.services);
    this.held = this.file.read().map((text) => ({ text }));
    context.subscriptions.push(
      listings.onDidOpen((listing) => this.resume(listing).catch(report)),
      listings.onDidClose((listing) => this.drop(this.inListing(listing))),
      listings.onDidChange(({ listing, origin }) => origin === 'discard' && this.drop(this.inListing(listing))),
    );
  }

  /** The pending texts to show in the boxes of these files. */
  textsFor(selection: Selection): UnenteredText[] {
    return this.ofFiles(selection)
      .filter(({ isEntering }) => !isEntering)
      .map(({ text: { action, fault, mayBePlain } }) => ({ action, fault, mayBePlain }));
  }

  noteTyping(selection: Selection, action: TextAction): void {
    this.enteredForPage.clear();
    this.typingIn = selection;
    this.hold(selection, action);
  }

  takeBack(selection: Selection, action: TextAction): void {
    this.typingIn = undefined;
    this.drop(this.inBox(selection, action));
  }

  async enter(selection: Selection, action: TextAction): Promise<void> {
    this.typingIn = undefined;
    if (!this.enteredForPage.delete(identityOf(selection, action))) await this.attempt(this.hold(selection, action));
  }

  /** Enters all pending texts into the draft, for a page that can no longer do so. */
  async enterAll(): Promise<void> {
    this.typingIn = undefined;
    const waiting = this.held.filter(({ text, selection, isEntering }) => selection && !isEntering && !text.fault);
    for (const { selection, text } of waiting) this.enteredForPage.add(identityOf(selection!, text.action));
    await Promise.all(waiting.map((held) => this.attempt(held)));
  }

  /** Shows a notification for each refused text whose box, which shows the reason, is no longer on screen. */
  announceHidden(): void {
    const refused = this.held.filter(({ text, selection, isAnnounced }) => text.fault && selection && !isAnnounced);
    const shown = refused.length > 0 ? this.display.shown() : undefined;
    const inSight = shown ? this.ofFiles(shown) : [];
    for (const held of refused) if (!inSight.includes(held)) this.announce(held).catch(this.panel.services.report);
  }

  /** Asks whether to review or apply without the refused texts. Throws a cancellation unless the user agrees. */
  async confirmRefused(listing: Listing): Promise<void> {
    const refused = this.inListing(listing).filter(({ text }) => text.fault);
    if (refused.length === 0) return;
    const answer = await window.showWarningMessage(
      l10n.t('Some text in the tag panel was refused, and is not among the changes.'),
      { modal: true, detail: refused.map(({ text }) => sentenceOf(text)).join('\n') },
      l10n.t('Go On Without It'),
    );
    if (!answer) throw new vscode.CancellationError();
    this.drop(refused);
  }

  private hold(selection: Selection, action: TextAction): Held {
    const { chosen } = selection;
    const paths = pathsOf(chosen);
    const name = paths.length === 1 ? nameOf(paths[0]!) : countFiles(paths.length);
    const place = 'ids' in chosen ? { listing: chosen.listing.uri.query, ids: chosen.ids } : {};
    const held = { selection, text: { action, name, files: digestOf(chosen), ...place } };
    const replaced = this.inBox(selection, action);
    this.held = [...this.held.filter((other) => !replaced.includes(other)), held];
    this.store();
    return held;
  }

  private async attempt(held: Held): Promise<void> {
    held.isEntering = true;
    const refusal = await this.panel.editing
      .attempt(held.selection!, held.text.action)
      .catch((error: unknown) => ({ fault: causeOf(error) }));
    held.isEntering = false;
    if (!refusal) return this.drop([held]);
    // The first edit of an unlisted file opens a listing, so record its key.
    held.text = { ...held.text, ...refusal, listing: listingOf(held.selection)?.uri.query };
    this.store();
    this.announceHidden();
    this.display.redraw();
  }

  /** Enters the texts that were pending for a listing, when it is restored after a reload. */
  private async resume(listing: Listing): Promise<void> {
    const waiting = this.inListing(listing).filter(({ selection }) => !selection);
    if (waiting.length > 0) await listing.reader.settled();
    for (const held of waiting.filter((one) => this.held.includes(one))) {
      const chosen = { listing, ids: held.text.ids ?? [] };
      if (digestOf(chosen) !== held.text.files) {
        const fault = held.text.fault ?? l10n.t('The files of the listing have changed since it was typed.');
        void window.showWarningMessage(plainText(sentenceOf({ ...held.text, fault })));
        this.drop([held]);
        continue;
      }
      held.selection = { key: '', chosen };
      held.isAnnounced = held.text.fault !== undefined;
      if (!held.text.fault) await this.attempt(held);
    }
  }

  private async announce(held: Held): Promise<void> {
    held.isAnnounced = true;
    const paths = pathsOf(held.selection!.chosen);
    const buttons = paths.length > 0 ? [l10n.t('Correct It')] : [];
    if (paths.length === 0) this.drop([held]);
    if (!(await window.showWarningMessage(plainText(sentenceOf(held.text)), ...buttons))) return;
    await this.panel.selections.show(paths);
    await this.display.reveal();
  }

  /** The texts held for these files. After a reload, a listing's texts are left out until `resume` has found them. */
  private ofFiles(selection: Selection): Held[] {
    if (this.held.length === 0) return [];
    const files = digestOf(selection.chosen);
    return this.held.filter(({ text, selection: found }) => text.files === files && (found ?? !text.listing));
  }

  private inBox(selection: Selection, action: TextAction): Held[] {
    return this.ofFiles(selection).filter(({ text }) => boxKeyOf(text.action) === boxKeyOf(action));
  }

  private inListing(listing: Listing): Held[] {
    return this.held.filter(({ text }) => text.listing === listing.uri.query);
  }

  private drop(dropped: readonly Held[]): void {
    if (dropped.length === 0) return;
    this.held = this.held.filter((held) => !dropped.includes(held));
    this.store();
    this.display.redraw();
  }

  private store(): void {
    this.file.write(this.held.map(({ text }) => text));
  }
}

function identityOf(selection: Selection, action: TextAction): string {
  return JSON.stringify([selection.key, boxKeyOf(action), typedTextOf(action)]);
}

function sentenceOf({ name, action, fault = '' }: StoredText): string {
  const quote = typedTextOf(action).slice(0, LONGEST_QUOTE);
  return l10n.t('{0}: {1} "{2}" was not entered. {3}', name, l10n.t(boxLabelOf(action)), quote, fault);
}
