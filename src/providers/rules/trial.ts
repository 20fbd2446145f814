import { randomInt } from 'node:crypto';
import * as vscode from 'vscode';
import type { Preview, PreviewFailure, PriorEdit } from '../../language/preview/messages';
import { mergeAttachments } from '../../listing/draft/attachments';
import type { ListedFile, Snapshot } from '../../listing/snapshot';
import type { TaskWorker } from '../../worker/client';
import type { Listing } from '../listing/listing';
import { differingCells } from './cells';
import { LineWriter } from './line-writer';
import { filesForWorker, filesInLines, removedFiles } from './listed-files';
import { priorEdits } from './prior-edits';
import { RuledRows } from './ruled-rows';

/** While it is tried, and once it is kept. */
const TRIAL_OWNER = 'rules-tried';
const KEPT_OWNER = 'rules-kept';

/** One rule, tried on a listing as it stands. Kept, it is an edit like any other; otherwise it leaves no trace. */
export class Trial {
  readonly files: readonly ListedFile[];
  private readonly snapshot: Snapshot;
  private readonly before: ReadonlyMap<number, string>;
  private readonly edits: readonly PriorEdit[];
  private readonly writer: LineWriter;
  private readonly fixed = { now: Date.now(), seed: randomInt(2 ** 31) };
  private readonly wasDirty: boolean;
  private running: AbortController | undefined;

  constructor(
    private readonly worker: TaskWorker,
    private readonly listing: Listing,
  ) {
    const { draft, snapshot } = listing;
    this.snapshot = snapshot;
    this.files = filesInLines(draft);
    this.before = new Map(listing.lines.map(({ file, text }) => [file, text]));
    const lineOf = ({ id, row }: ListedFile) => {
      const text = this.before.get(id)!;
      return text === row ? undefined : { text, cells: new Set(differingCells(text, row, snapshot.columns)) };
    };
    this.edits = priorEdits(draft, this.files, { owner: TRIAL_OWNER, pinned: false, lineOf });
    this.writer = new LineWriter(listing, TRIAL_OWNER);
    this.wasDirty = listing.text.document?.isDirty ?? false;
  }

  /** The line of a file before the rule. */
  textBefore(index: number): string {
    return this.before.get(this.files[index]!.id)!;
  }

  /** Rejects as cancelled when another is shown meanwhile. With an error, the lines stay as the last one left them. */
  async show(
    rule: string,
    within: readonly number[] | undefined,
    options: { urgent?: boolean; onResult(result: Preview | PreviewFailure): void },
  ): Promise<Preview | PreviewFailure> {
    const { listing, snapshot, files } = this;
    const { signal } = this.restart();
    const request = {
      ...this.fixed,
      files: filesForWorker(snapshot, files),
      source: { path: '-e', text: rule, folder: snapshot.root },
      trusted: vscode.workspace.isTrusted,
      keepOrder: false,
      edits: this.edits,
      within,
      untouchable: removedFiles(listing.draft, files),
    };
    const result = await this.worker.run('previewRules', request, { signal });
    options.onResult(result);
    if (result.kind !== 'ready') return result;
    const rows = new RuledRows(files, result, snapshot);
    const done = await this.writer.write({
      urgent: options.urgent ?? false,
      isCurrent: () => !signal.aborted && listing.snapshot === snapshot,
      textOf: (id, current) => rows.textOf(id, this.before.get(id)) ?? current,
    });
    signal.throwIfAborted();
    if (!done) throw new Error(vscode.l10n.t('The listing was read anew meanwhile. Try again.'));
    listing.attach(TRIAL_OWNER, rows.attachments(listing.draft.owners.get(TRIAL_OWNER)?.files.keys()));
    return result;
  }

  /** Call it after the last `show` has finished. Its warnings have been seen, and go. */
  keep({ changes, options }: Preview): void {
    const { listing } = this;
    const tried = [...(listing.draft.owners.get(TRIAL_OWNER)?.files ?? [])];
    const kept = tried.flatMap(([id, whole]) => {
      const { problems: _, ...attachment } = whole;
      const merged = mergeAttachments(listing.attachment(KEPT_OWNER, id) ?? {}, attachment);
      return Object.keys(attachment).length > 0 ? [[id, merged] as const] : [];
    });
    listing.detach(TRIAL_OWNER);
    if (kept.length > 0) listing.attach(KEPT_OWNER, kept);
    const earlier = listing.draft.owners.get(KEPT_OWNER)?.batch;
    const set = Object.entries(options).filter(([key, value]) =>
      Array.isArray(value) ? value.length > 0 : value || key === 'playlists',
    );
    if (changes.length + set.length === 0) return;
    listing.attachToBatch(KEPT_OWNER, {
      options: { ...earlier?.options, ...Object.fromEntries(set) },
      changes: [...(earlier?.changes ?? []), ...changes],
    });
  }

  async takeBack(): Promise<void> {
    const { listing } = this;
    const { signal } = this.restart();
    // The others go back to their rows, which may have been read anew meanwhile.
    const edited = new Set(this.files.filter(({ id, row }) => this.before.get(id) !== row).map(({ id }) => id));
    listing.detach(TRIAL_OWNER);
    await this.writer.write({
      urgent: true,
      isCurrent: () => !signal.aborted,
      textOf: (id, current) => (edited.has(id) ? this.before.get(id) : listing.draft.file(id)?.row) ?? current,
    });
    if (!this.wasDirty && !signal.aborted) await listing.text.saveQuietly();
  }

  private restart(): AbortController {
    this.running?.abort();
    return (this.running = new AbortController());
  }
}
