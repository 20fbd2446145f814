/** What is drawn on and beside one line. */
import * as vscode from 'vscode';
import type { Attachment } from '../../listing/draft/attachments';
import { addedSpans, changedPart } from '../../listing/text/changed-part';
import { paddings } from '../../listing/text/column-widths';
import { formatValues } from '../../listing/text/escapes';
import { cellSpans, cellsOf, pathKey } from '../../listing/text/row';
import type { Listing } from './listing';

/** The kinds from `oldStart` on stand at the end of a line, in this order. */
export const MARK_KINDS = [
  'titles',
  'padding',
  'added',
  'folder',
  'readOnly',
  'escape',
  'gone',
  'oldStart',
  'oldPart',
  'oldEnd',
] as const;
export type Marks = Record<(typeof MARK_KINDS)[number], vscode.DecorationOptions[]>;

/** Between two columns, beside the tab itself. */
export const GAP = 2;
const LONGEST_NOTE = 120;

/** A decoration is styled as a web page is, where spaces would run together. */
export function keepSpaces(text: string): string {
  return text.replaceAll(' ', '\u00a0');
}

function describeAttachment({ tags, copy, replace, remove, content, times, attributes }: Attachment): string[] {
  const { fields = {}, pictures, ...other } = tags ?? {};
  const { l10n } = vscode;
  return [
    ...Object.entries(fields).map(([name, values]) => `${name}: ${formatValues(values) || '∅'}`),
    pictures?.length && l10n.t('cover'),
    Object.keys(other).length > 0 && l10n.t('tags'),
    copy && l10n.t('as a copy'),
    replace && l10n.t('replaces'),
    remove && l10n.t('to the trash'),
    content && l10n.t('new content'),
    times && l10n.t('times'),
    attributes && l10n.t('attributes'),
  ].filter((note) => typeof note === 'string');
}

export function markLine(
  marks: Marks,
  listing: Listing,
  at: number,
  widths: readonly number[],
  gone: ReadonlySet<string>,
): void {
  const { text } = listing.lines[at]!;
  const range = (start: number, end = start): vscode.Range => new vscode.Range(at, start, at, end);
  const [cells, spans] = [cellsOf(text), cellSpans(text)];
  const pads = paddings(cells, widths);
  for (let index = 0; index < Math.min(cells.length, widths.length) - 1; index++) {
    // On the tab, so that the cursor at the end of a cell stays beside its text.
    const { end } = spans[index]!;
    marks.padding.push({ range: range(end, end + 1), renderOptions: { after: { width: `${pads[index]! + GAP}ch` } } });
  }
  for (const { index, 0: run } of text.matchAll(/(?:\\x[0-9a-fA-F]{2})+/g)) {
    marks.escape.push({ range: range(index, index + run.length) });
  }

  const file = listing.draft.file(listing.lines[at]!.file);
  if (!file) return;
  if (file.kind === 'folder') marks.folder.push({ range: range(0, spans[0]!.end) });
  if (gone.has(file.path)) marks.gone.push({ range: range(0, text.length) });
  const { columns } = listing.snapshot;
  const original = cellsOf(file.row);
  const notes: string[] = [];
  spans.slice(0, original.length).forEach(({ start, end }, index) => {
    const column = columns[index - 1];
    if (column && !column.field) marks.readOnly.push({ range: range(start, end) });
    if (cells[index] === original[index]) return;
    for (const span of addedSpans(original[index]!, cells[index]!)) {
      marks.added.push({ range: range(start + span.start, start + span.end) });
    }
    if (column?.field && original[index]) notes.push(vscode.l10n.t('{0} was {1}', column.title, original[index]));
  });
  const attached = listing.draft.attached(file.id);
  if (attached) notes.push(...describeAttachment(attached));

  const [oldPath, path] = [pathKey(file.row), pathKey(text)];
  const renamed = oldPath !== path;
  if (!renamed && notes.length === 0) return;
  const beside = (kind: 'oldStart' | 'oldPart' | 'oldEnd', words: string, margin?: string): void => {
    const after = { contentText: keepSpaces(words), margin };
    if (words) marks[kind].push({ range: range(text.length), renderOptions: { after } });
  };
  const margin = `0 0 0 ${(cells.length === widths.length ? pads.at(-1)! : 0) + GAP}ch`;
  const all = notes.join(' · ');
  const note = all.length > LONGEST_NOTE ? `${all.slice(0, LONGEST_NOTE)}…` : all;
  if (!renamed) return beside('oldStart', note, margin);
  const { start, oldEnd } = changedPart(oldPath, path);
  beside('oldStart', `← ${oldPath.slice(0, start)}`, margin);
  beside('oldPart', oldPath.slice(start, oldEnd));
  beside('oldEnd', oldPath.slice(oldEnd) + (note && ` · ${note}`));
}
