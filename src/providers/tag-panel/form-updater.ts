import { nameOf } from '../../files/paths';
import { handTags } from '../../listing/steps/hand-edits';
import { earlyCounts, MOST_SUBJECTS, type DetailName } from '../../tagging/sheet';
import type { TagPanelFile } from '../../tagging/subject';
import { MOST_STEPS_AHEAD, type FromPage, type SheetMessage, type ToPage } from '../../webview/tags/messages';
import { isCancellation } from '../host/host';
import type { WebviewHost } from '../webview/frame';
import type { TagPanelParts } from './panel';
import type { PendingTexts } from './pending-texts';
import { listingOf, subjectsOf, type Selection } from './selection';
import { filesBeside } from './stepping';

/** The delay before reading, since a held arrow key passes many lines and only the last matters. */
const PAUSE_MS = 30;
/** For more files than this, details are read only on request, since covers and streams take seconds. */
const MOST_READ_UNASKED = 300;

/** Drops pending pictures, whose bytes only the covers need. They would be copied to the worker at every keystroke. */
export function withoutPictures(files: readonly TagPanelFile[]): TagPanelFile[] {
  return files.map((file) => (file.edit?.pictures ? { ...file, edit: { ...file.edit, pictures: undefined } } : file));
}

/** Keeps one page up to date with the selected files. */
export class TagFormUpdater {
  /** The details whose sections are open. */
  details: readonly DetailName[] = [];
  /** The key of the selection whose details the user has asked for, however many files it has. */
  readsAnyway?: string;
  private shown?: string;
  /** The key of the selection whose whole sheet the page has. */
  private complete?: string;
  private pictures: readonly string[] = [];
  private timer?: NodeJS.Timeout;
  private reading?: AbortController;

  constructor(
    private readonly panel: TagPanelParts,
    private readonly frame: WebviewHost<FromPage, ToPage>,
    private readonly unentered: PendingTexts,
  ) {}

  /** The files that the page is to show. */
  get selection(): Selection | undefined {
    return this.unentered.typingIn ?? this.panel.selections.current();
  }

  /** Sends everything again, including picture bytes, for a page that has dropped a message. */
  resend(): void {
    this.pictures = [];
    this.complete = undefined;
    this.update(true);
  }

  /** Schedules sending the tags to the page. Without `always`, only if the selection has changed. */
  update(always: boolean): void {
    if (!always && !this.timer && this.selection?.key === this.shown) return;
    this.dispose();
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.read((this.reading = new AbortController()).signal).catch((error: unknown) => {
        if (isCancellation(error)) return;
        this.shown = undefined;
        this.frame.post({ kind: 'idle', reason: 'no-files' });
        this.panel.services.report(error);
      });
    }, PAUSE_MS);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.reading?.abort();
  }

  private async read(signal: AbortSignal): Promise<void> {
    const { worker } = this.panel;
    const { selection } = this;
    const post = this.frame.poster();
    const isOther = selection?.key !== this.shown;
    this.shown = selection?.key;
    if (isOther) this.complete = undefined;
    if (!selection) return post({ kind: 'idle', reason: 'no-listing' });
    const { chosen, key } = selection;
    if ('ids' in chosen && chosen.ids.length > MOST_SUBJECTS) return post({ kind: 'idle', reason: 'too-many' });
    const { files } = subjectsOf(chosen);
    if (files.length === 0) return post({ kind: 'idle', reason: 'no-files' });
    if (isOther) post({ kind: 'reading', selection: key });

    const about = this.about(selection, files);
    for (const read of this.complete === key ? [] : earlyCounts(files.length)) {
      const first = await worker.run('summarizeFirstTags', withoutPictures(files.slice(0, read)), { signal });
      signal.throwIfAborted();
      post({ ...about, sheet: first, unread: files.length - read });
    }
    const sheet = await worker.run('summarizeTags', withoutPictures(files), { signal });
    signal.throwIfAborted();
    post({ ...about, sheet });
    this.complete = key;
    for (const name of this.details) {
      if (files.length > MOST_READ_UNASKED && name !== 'timed' && this.readsAnyway !== key) {
        post({ kind: 'deferred', name });
        continue;
      }
      const input = {
        name,
        files: name === 'facts' || name === 'timed' ? withoutPictures(files) : files,
        known: this.pictures,
      };
      const detail = await worker.run('summarizeTagDetail', input, { signal });
      signal.throwIfAborted();
      if (detail.name === 'pictures') this.pictures = detail.sheet.pictures.map(({ id }) => id);
      post({ kind: 'detail', detail });
    }
  }

  private about(selection: Selection, files: readonly TagPanelFile[]): Omit<SheetMessage, 'sheet'> {
    const listing = listingOf(selection);
    const own = files.flatMap(({ id }) => (listing ? handTags(listing.draft, id) : []));
    const { chosen } = selection;
    // A file that is in no listing has unknown neighbours until Page Up or Down opens one, so allow the most.
    const stepsOf = (by: 1 | -1): number =>
      'ids' in chosen ? filesBeside(chosen, by, MOST_STEPS_AHEAD).length : MOST_STEPS_AHEAD;
    return {
      kind: 'sheet',
      selection: selection.key,
      steps: { up: stepsOf(-1), down: stepsOf(1) },
      unentered: this.unentered.textsFor(selection),
      name: files.length === 1 ? nameOf(files[0]!.to ?? files[0]!.path) : undefined,
      files: files.length,
      columns: listing?.snapshot.columns.flatMap(({ field }) => field ?? []) ?? [],
      edited: {
        pictures: own.some((edit) => edit?.pictures),
        chapters: own.some((edit) => edit?.chapters),
        frames: own.some((edit) => edit?.raw ?? edit?.strip),
        listing: listing !== undefined && !listing.draft.isClean(),
      },
      inListing: listing !== undefined,
    };
  }
}
