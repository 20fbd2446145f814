/** What is drawn on and beside one line. */
import * as vscode from 'vscode';
import type { Change } from '../../batch/change';
import { nameOf } from '../../files/paths';
import type { FileOffer } from '../../listing/by-example/offers';
import type { Lesson } from '../../listing/by-example/lesson';
import type { OfferedReading } from '../../listing/by-example/offers';
import type { Attachment } from '../../listing/draft/attachments';
import type { Draft } from '../../listing/draft/draft';
import { movedFolderAround } from '../../listing/draft/moving-folders';
import type { ListedFile } from '../../listing/snapshot';
import { untypedRow } from '../../listing/steps/hand-edits';
import { addedSpans, changedPart } from '../../listing/text/changed-part';
import { paddings } from '../../listing/text/column-widths';
import { escapeText, formatValues } from '../../listing/text/escapes';
import { cellSpans, cellsOf, pathKey, formatPath } from '../../listing/text/row';
import { VIDEO_CLOCK } from '../../metadata/fields';
import type { PictureEdit } from '../../metadata/tag-edit';

export type MarkKind =
  | 'titles'
  | 'added'
  | 'folder'
  | 'readOnly'
  | 'escape'
  | 'gone'
  | 'oldStart'
  | 'oldPart'
  | 'oldEnd'
  | 'offer'
  | 'note'
  /** A tab character that is widened by this many characters. */
  | number;

export type Mark = (kind: MarkKind, options: vscode.DecorationOptions) => void;

/** What a line would become if the user took the offer to do the same to the rest. */
export interface LineOffer {
  /** Absent if the line would stay as it is. */
  readonly row?: string | undefined;
  readonly mark?: FileOffer['mark'];
}

/** The readings on offer, and what the first of them makes of the lines on screen. */
export interface ShownOffer {
  readonly lesson: Lesson;
  readonly readings: readonly OfferedReading[];
  /** By file id. While new lines are being worked out, these are the earlier ones, so that they do not flicker. */
  readonly lines: ReadonlyMap<number, LineOffer>;
  /** The indexes of the files that `lines` answers for. Absent while new lines are being worked out. */
  readonly indexes?: readonly number[];
}

interface ShownListing {
  readonly draft: Draft;
  readonly offer: ShownOffer | undefined;
}

/** The space between two columns in characters, not counting the tab. */
export const GAP = 2;
const ARROW = '← ';
const OFFER_ARROW = '→ ';
const LONGEST_NOTE = 120;

/** Makes spaces non-breaking, since a decoration collapses them as a web page does. */
export function keepSpaces(text: string): string {
  return text.replaceAll(' ', '\u00a0');
}

function oldPathOf(draft: Draft, at: number): string | undefined {
  const { text, file } = draft.lines[at]!;
  const old = pathKey(draft.file(file)?.row ?? text);
  return old === pathKey(text) ? undefined : old;
}

/** Returns a line's offer, unless the user has begun to edit that line since. */
function offerAt({ draft, offer }: ShownListing, at: number): LineOffer | undefined {
  const { file, text } = draft.lines[at]!;
  return offer && text === untypedRow(draft, file) ? offer.lines.get(file) : undefined;
}

/** For each cell, the offered text that is drawn after it; empty for a cell that would stay. */
function offeredCells(cells: readonly string[], offer: LineOffer | undefined): string[] {
  const offered = offer?.row === undefined ? cells : cellsOf(offer.row);
  return cells.map((cell, index) => (offered[index] === cell ? '' : OFFER_ARROW + (offered[index] || '∅')));
}

/** A line's cells as displayed, for measuring. If there are more columns, they include the old path or the offer. */
export function shownCells(listing: ShownListing, at: number): string[] {
  const { draft } = listing;
  const cells = cellsOf(draft.lines[at]!.text);
  if (draft.snapshot.columns.length === 0) return cells;
  const beside = offeredCells(cells, offerAt(listing, at));
  const old = oldPathOf(draft, at);
  if (old !== undefined) beside[0] ||= ARROW + old;
  return cells.map((cell, index) => cell + (cell && beside[index] ? ' '.repeat(GAP) : '') + beside[index]);
}

function describePicture(edit: PictureEdit): string {
  const { l10n } = vscode;
  if (edit.action === 'remove') return edit.id === undefined ? l10n.t('covers removed') : l10n.t('a cover removed');
  return edit.picture.kind === 'front' ? l10n.t('new cover') : l10n.t('new picture ({0})', edit.picture.kind);
}

function describeCompanion({ path, to }: Change): string {
  const name = escapeText(nameOf(to ?? path));
  return vscode.l10n.t('with {0}', name);
}

/** Notes on the edits that no cell shows. Short ones come first, so that many fields cannot push them out of view. */
function describeAttachment(attachment: Attachment): string[] {
  const { tags, copy, replace, remove, content, times, attributes, companions = [] } = attachment;
  const { fields = {}, pictures = [], clearAll, scrub, chapters, timedLyrics, ...other } = tags ?? {};
  const { l10n } = vscode;
  return [
    copy && l10n.t('as a copy'),
    replace && l10n.t('replaces'),
    remove && l10n.t('to the trash'),
    ...new Set(pictures.map(describePicture)),
    chapters && (chapters.length > 0 ? l10n.t('chapters') : l10n.t('no chapters')),
    timedLyrics !== undefined && (timedLyrics ? l10n.t('timed lyrics') : l10n.t('no timed lyrics')),
    content && l10n.t('new content'),
    times && l10n.t('times'),
    attributes && l10n.t('attributes'),
    clearAll && l10n.t('other tags cleared'),
    scrub && (scrub === 'gps' ? l10n.t('place removed') : l10n.t('metadata removed')),
    Object.keys(other).length > 0 && l10n.t('tags'),
    ...companions.map(describeCompanion),
    ...Object.entries(fields)
      .filter(([name]) => name !== VIDEO_CLOCK.name)
      .map(([name, values]) => `${name}: ${formatValues(values) || '∅'}`),
  ].filter((note) => typeof note === 'string');
}

export function markLine(
  mark: Mark,
  listing: ShownListing,
  at: number,
  widths: readonly number[],
  gone: ReadonlySet<string>,
  companionNote: (file: ListedFile) => string | undefined,
): void {
  const { draft } = listing;
  const { text, file: id } = draft.lines[at]!;
  const span = (start: number, end = start): vscode.DecorationOptions => ({
    range: new vscode.Range(at, start, at, end),
  });
  const write = (kind: MarkKind, character: number, words: string, room = 0): void => {
    const after = { contentText: keepSpaces(words), margin: `0 0 0 ${room}ch` };
    if (words) mark(kind, { ...span(character), renderOptions: { after } });
  };
  const [cells, spans] = [cellsOf(text), cellSpans(text)];
  const pads = paddings(shownCells(listing, at), widths);
  spans
    .slice(0, Math.min(cells.length, widths.length) - 1)
    .forEach(({ end }, index) => mark(pads[index]! + GAP, span(end, end + 1)));
  for (const { index, 0: run } of text.matchAll(/(?:\\x[0-9a-fA-F]{2})+/g))
    mark('escape', span(index, index + run.length));

  const file = draft.file(id);
  if (!file) return;
  if (file.kind === 'folder') mark('folder', span(0, spans[0]!.end));
  if (file.gone || gone.has(file.path)) mark('gone', span(0, text.length));
  const { columns } = draft.snapshot;
  const original = cellsOf(file.row);
  const notes: string[] = [];
  spans.slice(0, original.length).forEach(({ start, end }, index) => {
    const column = columns[index - 1];
    if (column && !column.field) mark('readOnly', span(start, end));
    if (cells[index] === original[index]) return;
    for (const added of addedSpans(original[index]!, cells[index]!))
      mark('added', span(start + added.start, start + added.end));
    if (column?.field && original[index]) notes.push(vscode.l10n.t('{0} was {1}', column.title, original[index]));
  });

  const offer = offerAt(listing, at);
  const offered = offeredCells(cells, offer);
  offered.forEach((words, index) =>
    write('offer', spans[index]!.end, words, cells[index] ? GAP + (columns.length > 0 ? 0 : pads[0]!) : 0),
  );
  if (offer?.mark === 'unfit') notes.push(vscode.l10n.t('fits no example'));
  else if (offer?.mark === 'differs') notes.push(vscode.l10n.t('ambiguous'));
  else if (offer?.mark === 'follows') notes.push(vscode.l10n.t('follows its set'));

  const old = offered[0] ? undefined : oldPathOf(draft, at);
  if (old !== undefined) {
    const { start, oldEnd } = changedPart(old, pathKey(text));
    write('oldStart', spans[0]!.end, ARROW + old.slice(0, start), GAP + (columns.length > 0 ? 0 : pads[0]!));
    write('oldPart', spans[0]!.end, old.slice(start, oldEnd));
    write('oldEnd', spans[0]!.end, old.slice(oldEnd));
  }
  const movedFolder = old === undefined ? movedFolderAround(draft.layers.result, file.path) : undefined;
  if (movedFolder !== undefined)
    notes.push(vscode.l10n.t('moves with its folder to {0}/', formatPath(draft.snapshot.root, movedFolder)));
  const note = [...describeAttachment(draft.attached(id) ?? {}), ...notes, companionNote(file)]
    .filter(Boolean)
    .join(' · ');
  const room = GAP + ((old !== undefined || offered[0]) && cells.length === 1 ? 0 : pads.at(-1)!);
  write('note', text.length, note.length > LONGEST_NOTE ? `${note.slice(0, LONGEST_NOTE)}…` : note, room);
}
