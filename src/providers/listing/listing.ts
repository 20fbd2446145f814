import type * as vscode from 'vscode';
import type { Attachment, BatchAttachment } from '../../listing/draft/attachments';
import type { Draft } from '../../listing/draft/draft';
import type { DraftStore } from '../../listing/draft/draft-store';
import { reorderLines, updateLines, type LineUpdate } from '../../listing/draft/line-edits';
import { NO_FILE, type Line } from '../../listing/identity/line';
import type { Step } from '../../listing/identity/line-history';
import type { ListedFile, ListingOptions, Snapshot } from '../../listing/snapshot';
import type { Host } from '../host';
import { ListingDocument, type RewriteOptions } from './listing-document';
import { ListingReader } from './listing-reader';
import { editorsOf } from './text-writer';

export interface ListingChange {
  readonly listing: Listing;
  /** `files`: the snapshot was read anew, and the lines with it. */
  readonly kind: 'lines' | 'files' | 'attachments';
  /**
   * `user`, `undo` (redo and revert too), `refresh`, `layout` (other columns, order or options), `apply` (its own
   * draft was applied), `discard`, or the name that a feature gave.
   */
  readonly origin: string;
  /** The ids of the files whose line or attachment changed, came or went. */
  readonly files: ReadonlySet<number>;
  /** Whether lines came, went or changed places. */
  readonly moved: boolean;
}

/** One open listing, as features see it. Files are named by `ListedFile.id`, and lines are counted from 0. */
export class Listing {
  readonly text: ListingDocument;
  readonly reader: ListingReader;
  /** It was read from the store, so the disk may have moved on. */
  readonly restored: boolean;
  private rewritesInParts = 0;

  constructor(
    host: Host,
    readonly uri: vscode.Uri,
    readonly draft: Draft,
    stored: { store: DraftStore; saved: readonly Line[] },
    private readonly fire: (change: ListingChange) => void,
  ) {
    this.restored = stored.store.hasContent;
    this.text = new ListingDocument(host, draft, stored.store, stored.saved, (...given) => this.onSteps(...given));
    this.reader = new ListingReader(host, draft, this.text);
  }

  /** Root, options, columns and files, as they were last read from the disk. */
  get snapshot(): Snapshot {
    return this.draft.snapshot;
  }

  /** Live: copy it to keep it across an `await`. */
  get lines(): readonly Line[] {
    return this.draft.lines;
  }

  get editors(): vscode.TextEditor[] {
    return editorsOf(this.text.document);
  }

  /** The files that have a line, in the order of the lines. */
  files(): ListedFile[] {
    return this.filesAt(this.lines.keys());
  }

  filesAt(lines: Iterable<number>): ListedFile[] {
    return Array.from(lines, (at) => this.draft.fileAt(at)).filter((file) => file !== undefined);
  }

  /** -1 if the file has none. Searches all lines. */
  lineOf(id: number): number {
    return this.draft.tracker.shows(id) ? this.lines.findIndex((line) => line.file === id) : -1;
  }

  /** The lines with a cursor or a selection, also while the listing is hidden. */
  selectedLines(): number[] {
    return this.text.selection.lines();
  }

  selectedFiles(): ListedFile[] {
    return this.filesAt(this.selectedLines());
  }

  /** Selects these files' lines and scrolls to the first, without taking the focus. */
  select(ids: Iterable<number>): void {
    this.text.selection.select(ids);
  }

  /** Changes the text of these files' lines. Each stays its file. */
  update(updates: ReadonlyMap<number, LineUpdate>, options?: RewriteOptions): Promise<void> {
    return this.rewrite(() => updateLines(this.draft, updates), options);
  }

  /** Puts these files' lines in this order, in the places that they have between them. */
  reorder(ids: readonly number[], options?: RewriteOptions): Promise<void> {
    return this.rewrite(() => reorderLines(this.lines, ids), options);
  }

  /** Replaces all lines. `compute` may be called again, and must give no file two lines. */
  rewrite(compute: () => readonly Line[], options?: RewriteOptions): Promise<void> {
    return this.text.rewrite(() => ({ lines: compute() }), options);
  }

  /** The lines on screen may have changed, and the others not yet. */
  get isHalfRewritten(): boolean {
    return this.rewritesInParts > 0;
  }

  /** For `work` that rewrites the lines in several goes. */
  async inParts<Result>(work: () => Promise<Result>): Promise<Result> {
    this.rewritesInParts++;
    try {
      return await work();
    } finally {
      this.rewritesInParts--;
    }
  }

  /** Reads the disk again, with other options if some are given. Edits are kept. */
  refresh(options?: Partial<ListingOptions>): Promise<void> {
    return this.reader.refresh({ options });
  }

  attachment(owner: string, id: number): Attachment | undefined {
    return this.draft.owners.get(owner)?.files.get(id);
  }

  /** Sets what `owner` attaches to these files; `undefined` takes it off. It is dropped once it has been applied. */
  attach(owner: string, attachments: Iterable<readonly [id: number, attachment: Attachment | undefined]>): void {
    const { files } = this.draft.partsOf(owner);
    const changed = new Set<number>();
    for (const [id, attachment] of attachments) {
      if (attachment === files.get(id)) continue;
      if (attachment) files.set(id, attachment);
      else files.delete(id);
      changed.add(id);
    }
    if (changed.size > 0) this.attachmentsChanged(owner, changed);
  }

  attachToBatch(owner: string, attachment: BatchAttachment | undefined): void {
    this.draft.partsOf(owner).batch = attachment;
    this.attachmentsChanged(owner, new Set());
  }

  /** Takes off all that `owner` has attached, and its state. */
  detach(owner: string): void {
    const parts = this.draft.owners.get(owner);
    if (parts && this.draft.owners.delete(owner)) this.attachmentsChanged(owner, new Set(parts.files.keys()));
  }

  state(owner: string): unknown {
    return this.draft.owners.get(owner)?.state;
  }

  /** Stored with the draft. It must survive JSON, and should carry a version. */
  setState(owner: string, state: unknown): void {
    this.draft.partsOf(owner).state = state;
    this.text.storeSoon(true);
  }

  private attachmentsChanged(origin: string, files: ReadonlySet<number>): void {
    this.text.storeSoon(true);
    this.fire({ listing: this, kind: 'attachments', origin, files, moved: false });
  }

  private onSteps(steps: readonly Step<ListingOptions>[], origin: string, snapshotChanged: boolean): void {
    const files = new Set<number>();
    let moved = snapshotChanged;
    for (const { before, after } of steps.flatMap((step) => step.splices)) {
      const texts = new Map(before.map(({ file, text }) => [file, text]));
      moved ||= before.length !== after.length || after.some((line, at) => line.file !== before[at]!.file);
      for (const { file, text } of after) {
        if (texts.get(file) !== text) files.add(file);
        if (texts.get(file) === '' || text === '') moved = true;
        texts.delete(file);
      }
      for (const file of texts.keys()) files.add(file);
    }
    files.delete(NO_FILE);
    const layout = origin === 'undo' ? steps.findLast((step) => step.layouts)?.layouts?.[1] : undefined;
    if (layout) this.reader.readFor(layout);
    this.fire({ listing: this, kind: snapshotChanged ? 'files' : 'lines', origin, files, moved });
  }
}
