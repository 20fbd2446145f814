import { randomInt } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { Outlook, Preview, PreviewFailure, PreviewRequest } from '../../language/preview/messages';
import { presetName } from '../../language/preset-library';
import { isReordered } from '../../listing/draft/rebase';
import type { ListedFile, Snapshot } from '../../listing/snapshot';
import type { TaskWorker } from '../../worker/client';
import { isCancellation, type Host } from '../host';
import type { Listing, ListingChange } from '../listing/listing';
import { HandEdits, type StoredHandEdits } from './hand-edits';
import { Inclusion, type Scans } from './inclusion';
import { LineWriter, type Writing } from './line-writer';
import { filesForWorker, filesInLines, removedFiles, sameOrder, sortedBy } from './listed-files';
import { sourceOf } from './preset-documents';
import { priorEdits } from './prior-edits';
import { RuledRows } from './ruled-rows';

export const RULES_OWNER = 'rules';
/** Edits of the listing seldom change other lines, so the rules wait for a pause. */
const AFTER_EDIT_MS = 150;
/** With more files, those on screen are worked out first, and all of them once the typing pauses. */
const MANY_FILES = 1000;
const AFTER_GLANCE_MS = 200;

export interface StoredSession {
  readonly version: 1;
  readonly preset: string;
  readonly text: string;
  readonly now: number;
  readonly seed: number;
  readonly handEdits: StoredHandEdits;
  readonly handOrder: boolean;
  readonly scans?: Scans | undefined;
}

export interface SessionHost extends Pick<Host, 'log' | 'report'> {
  readonly worker: TaskWorker;
  onUpdate(): void;
}

/** The listing as it stood when the rules set out. */
interface Run {
  readonly request: PreviewRequest;
  readonly snapshot: Snapshot;
  /** In the order of the request. */
  readonly files: readonly ListedFile[];
  readonly inLines: readonly ListedFile[];
  readonly signal: AbortSignal;
  readonly urgent: boolean;
}

/** One preset, previewed in one listing. */
export class Session {
  preset: vscode.Uri;
  text: string;
  readonly hand: HandEdits;
  /** The last one that worked, which the listing shows. */
  shown: { readonly request: PreviewRequest; readonly preview: Preview } | undefined;
  failure: PreviewFailure | undefined;
  handOrder: boolean;
  /** The lines' order as the rules left it. */
  private order: readonly ListedFile[];
  private readonly inclusion: Inclusion;
  private readonly fixed: Pick<StoredSession, 'now' | 'seed'>;
  private readonly writer: LineWriter;
  private running: AbortController | undefined;
  private timer: NodeJS.Timeout | undefined;
  private ended = false;
  private logged = '';

  constructor(
    private readonly host: SessionHost,
    readonly listing: Listing,
    start: { preset: vscode.Uri; text: string; stored?: StoredSession },
  ) {
    const { stored } = start;
    this.preset = start.preset;
    this.text = start.text;
    this.hand = new HandEdits(listing.draft, stored?.handEdits);
    this.handOrder = stored?.handOrder ?? isReordered(listing.draft);
    this.order = this.handOrder ? listing.snapshot.files : filesInLines(listing.draft);
    this.inclusion = new Inclusion(listing, stored?.scans);
    this.fixed = { now: stored?.now ?? Date.now(), seed: stored?.seed ?? randomInt(2 ** 31) };
    this.writer = new LineWriter(listing, RULES_OWNER);
    this.store();
  }

  get name(): string {
    return this.preset.scheme === 'untitled' ? vscode.l10n.t('New rules') : presetName(this.preset.path);
  }

  get busy(): boolean {
    return this.running !== undefined;
  }

  follow(preset: vscode.Uri, text: string): void {
    this.preset = preset;
    this.text = text;
    this.runSoon(0);
  }

  /** Whether the preview goes on. */
  notice({ kind, origin, files, moved }: ListingChange): boolean {
    const { hand, listing } = this;
    if (origin === RULES_OWNER) {
      if (kind === 'lines') hand.notice(files, 'rules');
      return true;
    }
    if (kind === 'files') {
      hand.rebase();
      this.handOrder &&= isReordered(listing.draft);
      if (!this.handOrder) this.order = filesInLines(listing.draft);
    } else if (kind === 'lines') {
      hand.notice(files, origin === 'undo' ? 'undo' : 'person');
      if (origin === 'reset') hand.reset(listing.selectedFiles().map(({ id }) => id));
      if (moved) this.handOrder = !this.standsInOrder();
      if (origin === 'undo' && hand.rulesAreUndone()) return false;
    }
    this.store();
    // Writing again at once would make Undo useless. The lines catch up at the next edit, or before Apply.
    // A run that is under way starts anew, as it counts on an edit that may be undone by now.
    if (origin !== 'undo' || moved || this.busy) this.runSoon(AFTER_EDIT_MS);
    return true;
  }

  /** Takes back these files' edits by hand, or all of them and the order too. */
  resetHandEdits(ids?: readonly number[]): void {
    this.hand.reset(ids ?? this.hand.ids);
    if (!ids) this.handOrder = false;
    this.runSoon(0);
  }

  runSoon(delay: number): void {
    this.cancel();
    const start = (): void => void this.run().catch(this.host.report);
    if (delay === 0) start();
    else this.timer = setTimeout(start, delay);
  }

  /** Brings the listing up to date. False if another run took over, or the user cancelled. */
  async run(urgent?: { signal: AbortSignal }): Promise<boolean> {
    this.cancel();
    if (this.ended) return true;
    const running = (this.running = new AbortController());
    const signal = urgent ? AbortSignal.any([running.signal, urgent.signal]) : running.signal;
    try {
      return await this.update(signal, urgent !== undefined);
    } catch (error) {
      if (signal.aborted || isCancellation(error)) return false;
      throw error;
    } finally {
      if (this.running === running) this.running = undefined;
      this.host.onUpdate();
    }
  }

  /** Leaves the listing as it is. */
  end(): void {
    this.ended = true;
    this.cancel();
  }

  /** Takes all that the rules did out of the listing. Edits by hand stay. */
  async takeBack(): Promise<void> {
    const { listing, hand } = this;
    this.end();
    listing.detach(RULES_OWNER);
    await this.writer.write({
      urgent: true,
      order: this.handOrder ? undefined : listing.snapshot.files.map(({ id }) => id),
      isCurrent: () => true,
      textOf: (id, current) => hand.merge(id, current, listing.draft.file(id)?.row ?? current),
    });
    await this.inclusion.takeBack();
    if (listing.draft.isClean()) await listing.text.saveQuietly();
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.running?.abort();
    this.running = undefined;
  }

  private async update(signal: AbortSignal, urgent: boolean): Promise<boolean> {
    const { listing, hand } = this;
    await listing.reader.settled();
    signal.throwIfAborted();
    const { draft, snapshot } = listing;
    const inLines = filesInLines(draft);
    const present = inLines.length === snapshot.files.length ? undefined : new Set(inLines);
    const files = this.handOrder
      ? inLines
      : present
        ? snapshot.files.filter((file) => present.has(file))
        : snapshot.files;
    const lineOf = ({ id }: ListedFile) => hand.cellsOf(id) && { text: hand.textOf(id), cells: hand.cellsOf(id)! };
    const request: PreviewRequest = {
      ...this.fixed,
      files: filesForWorker(snapshot, files),
      source: sourceOf(this.preset, this.text, snapshot.root),
      trusted: vscode.workspace.isTrusted,
      keepOrder: this.handOrder,
      edits: priorEdits(draft, files, { owner: RULES_OWNER, pinned: true, lineOf }),
      untouchable: removedFiles(draft, inLines),
    };
    const run = { request, snapshot, files, inLines, signal, urgent };
    const outlook = !urgent && files.length > MANY_FILES && (await this.glance(run));
    if (!outlook) return this.showAll(run);
    return listing.inParts(async () => {
      await this.writer.writeOnScreen(this.writingOf(run, new RuledRows(files, outlook, snapshot)));
      await pause(AFTER_GLANCE_MS, undefined, { signal });
      return this.showAll(run);
    });
  }

  private glance({ request, files, signal }: Run): Promise<Outlook | undefined> {
    const onScreen = this.writer.filesOnScreen();
    const indexes = [...files.keys()].filter((index) => onScreen.has(files[index]!.id));
    return this.host.worker.run('glanceAtRules', { request, indexes }, { signal });
  }

  private writingOf({ snapshot, signal, urgent }: Run, rows: RuledRows): Writing {
    const { listing, hand } = this;
    return {
      urgent,
      // Apply and Discard drop the state before they tell anybody.
      isCurrent: () => !signal.aborted && listing.snapshot === snapshot && listing.state(RULES_OWNER) !== undefined,
      textOf(id, current) {
        const ruled = rows.textOf(id);
        return ruled === undefined ? current : hand.merge(id, current, ruled);
      },
    };
  }

  private async showAll(run: Run): Promise<boolean> {
    const { listing, host } = this;
    const { request, snapshot, files, inLines, signal } = run;
    const result = await host.worker.run('previewRules', request, { signal, onProgress: () => host.onUpdate() });
    if (result.kind !== 'invalid' && (await this.inclusion.follow(result.scan))) return false;
    this.failure = result.kind === 'ready' ? undefined : result;
    if (result.kind !== 'ready') return true;

    const order = this.handOrder ? inLines : sortedBy(result.order, files);
    const rows = new RuledRows(files, result, snapshot);
    const announce = (): void => {
      this.shown = { request, preview: result };
      host.onUpdate();
    };
    const done = await this.writer.write({
      ...this.writingOf(run, rows),
      order: sameOrder(order, inLines) ? undefined : order.map(({ id }) => id),
      onShown: announce,
    });
    if (!done) return false;
    if (!this.handOrder) this.order = order;
    listing.attach(RULES_OWNER, rows.attachments(listing.draft.owners.get(RULES_OWNER)?.files.keys()));
    const { options, changes, problems, log } = result;
    listing.attachToBatch(RULES_OWNER, { options: { ...options, title: this.name }, changes, problems });
    if (log.length > 0 && log.join('\n') !== this.logged) host.log.info((this.logged = log.join('\n')));
    this.store();
    announce();
    return true;
  }

  private standsInOrder(): boolean {
    const { draft } = this.listing;
    const [lines, known] = [filesInLines(draft), new Set(this.order.map(({ id }) => id))];
    const shown = new Set(lines.map(({ id }) => id));
    return sameOrder(
      lines.filter(({ id }) => known.has(id)),
      this.order.filter(({ id }) => shown.has(id)),
    );
  }

  private store(): void {
    const { preset, text, handOrder } = this;
    const state: StoredSession = {
      version: 1,
      preset: preset.toString(),
      text,
      ...this.fixed,
      handEdits: this.hand.store(),
      handOrder,
      scans: this.inclusion.scans,
    };
    this.listing.setState(RULES_OWNER, state);
  }
}
