import * as vscode from 'vscode';
import type { Draft } from '../../listing/draft/draft';
import type { DraftStore } from '../../listing/draft/draft-store';
import { NO_FILE, type Line } from '../../listing/identity/line';
import type { Step } from '../../listing/identity/line-history';
import type { ListingOptions, Snapshot } from '../../listing/snapshot';
import type { Host } from '../host';
import { ListingSelection } from './listing-selection';
import { applyEdits, editorsOf, editsBetween } from './text-writer';

export interface Rewrite {
  readonly lines: readonly Line[];
  /** The files that the new lines stand for, if they were read anew. */
  readonly snapshot?: Snapshot;
}

export interface RewriteOptions {
  /** Told to listeners, so that a feature knows its own edits. */
  readonly origin?: string;
  /** Joins the edit to the one before for Undo, as a live preview wants. */
  readonly joinUndo?: boolean;
}

export type OnSteps = (steps: readonly Step<ListingOptions>[], origin: string, snapshotChanged: boolean) => void;

/** Sooner than VS Code backs up an unsaved text. */
const STORE_MS = 250;
/** A draft with very many edits takes a while to store, and is stored less often so that typing stays smooth. */
const STORE_SHARE = 0.05;
const ATTEMPTS = 20;

/** Keeps a draft, its text document and its stored copy in step. */
export class ListingDocument {
  document?: vscode.TextDocument;
  readonly selection: ListingSelection;
  /** Set while Tagline itself saves, which must not open the confirmation. */
  savesQuietly = false;
  private expected?: Rewrite & { origin: string; met?: boolean };
  private queue: Promise<unknown> = Promise.resolve();
  private timer?: NodeJS.Timeout;
  private attachmentsChanged = false;
  private storeMs = STORE_MS;
  private warned = false;

  constructor(
    private readonly host: Host,
    private readonly draft: Draft,
    private readonly store: DraftStore,
    private saved: readonly Line[],
    private readonly onSteps: OnSteps,
  ) {
    this.selection = new ListingSelection(draft, () => editorsOf(this.document));
  }

  /**
   * After a reload the editor has the saved text or its own backup, and both may be older than the draft, which alone
   * knows the files. Returns a promise only if the text must be brought up to date.
   */
  bind(document: vscode.TextDocument): Promise<void> | undefined {
    this.document = document;
    const texts = document.getText().split(/\r?\n/);
    const { tracker } = this.draft;
    if (hasTexts(tracker.lines, texts)) return undefined;
    const lines = tracker.lines.slice();
    if (hasTexts(this.saved, texts)) tracker.set(this.saved);
    else {
      // By way of an empty text, so that each line gets a file by its path or none, and never by its place.
      tracker.replaceAll(['']);
      tracker.replaceAll(texts);
    }
    return this.rewrite(() => ({ lines }), { origin: 'undo' });
  }

  /** The editor reads the document when it opens it, and to revert it. */
  read(): Uint8Array {
    if (this.document && !this.expected) this.expected = { lines: this.saved, origin: 'undo' };
    return Buffer.from(this.saved.map((line) => line.text).join('\n'));
  }

  /** Never fails. */
  save(): void {
    this.saved = this.draft.lines.slice();
    this.flush();
  }

  async saveQuietly(): Promise<void> {
    this.savesQuietly = true;
    try {
      if (this.document?.isDirty) await this.document.save();
    } finally {
      this.savesQuietly = false;
    }
  }

  follow({ contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    if (contentChanges.length === 0) return;
    const { expected, draft } = this;
    this.expected = undefined;
    if (reason !== undefined) {
      const direction = reason === vscode.TextDocumentChangeReason.Undo ? 'undo' : 'redo';
      this.changed(draft.tracker.travel(direction, contentChanges), 'undo');
    } else if (expected && hasTexts(expected.lines, draft.tracker.textsAfter(contentChanges))) {
      expected.met = true;
      this.commit(expected, expected.origin);
    } else this.changed([draft.tracker.edit(contentChanges)], 'user');
  }

  /** Sets text and identity together. `compute` is called again if the user types before its result is in. */
  rewrite(compute: () => Rewrite | undefined, { origin = 'user', joinUndo }: RewriteOptions = {}): Promise<void> {
    const done = this.queue.then(async () => {
      for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
        const computed = compute();
        if (!computed) return;
        const target = computed.lines.length > 0 ? computed : { ...computed, lines: [{ text: '', file: NO_FILE }] };
        // Closing a tab and choosing Save applies the draft, whose stored copy must then follow.
        if (!this.document || this.document.isClosed) return this.commit(target, origin);
        const edits = editsBetween(this.draft.lines, target.lines);
        const reselect = this.selection.follow(target.lines);
        if (edits.length === 0) this.commit(target, origin);
        else {
          const expected: ListingDocument['expected'] = (this.expected = { ...target, origin });
          await applyEdits(this.document, edits, !joinUndo);
          this.expected = undefined;
          if (!expected.met) continue;
        }
        return reselect?.();
      }
      throw new Error(vscode.l10n.t('The listing could not be changed while it was being edited. Try again.'));
    });
    this.queue = done.catch(() => undefined);
    return done;
  }

  storeSoon(attachmentsChanged = false): void {
    this.attachmentsChanged ||= attachmentsChanged;
    this.timer ??= setTimeout(() => this.flush(), this.storeMs);
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    try {
      const start = performance.now();
      const withFiles = this.store.writeLines(this.draft, this.saved);
      this.storeMs = Math.max(STORE_MS, withFiles ? 0 : (performance.now() - start) / STORE_SHARE);
      if (this.attachmentsChanged) this.store.writeAttachments(this.draft);
      this.attachmentsChanged = false;
    } catch (error) {
      this.host.log.error(error instanceof Error ? error : String(error));
      if (this.warned) return;
      this.warned = true;
      void vscode.window.showWarningMessage(
        vscode.l10n.t('Tagline cannot store this draft, so it will not outlast the window. The log has the cause.'),
      );
    }
  }

  private commit({ lines, snapshot }: Rewrite, origin: string): void {
    const before = this.draft.snapshot.options;
    if (snapshot) {
      this.draft.snapshot = snapshot;
      // The saved text would be read by the wrong columns.
      this.saved = lines;
      for (const { files } of this.draft.owners.values()) {
        for (const id of files.keys()) if (!this.draft.file(id)) this.attachmentsChanged = files.delete(id);
      }
    }
    const relaid = snapshot && origin === 'layout';
    const step = this.draft.tracker.set(lines, relaid ? [before, snapshot.options] : undefined);
    this.changed([step], origin, snapshot !== undefined);
  }

  private changed(steps: readonly Step<ListingOptions>[], origin: string, snapshotChanged = false): void {
    this.storeSoon();
    this.onSteps(steps, origin, snapshotChanged);
  }
}

function hasTexts(lines: readonly Line[], texts: readonly string[]): boolean {
  return lines.length === texts.length && lines.every((line, at) => line.text === texts[at]);
}
