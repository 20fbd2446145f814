import * as vscode from 'vscode';
import { addTo } from '../../files/groups';
import type { Snapshot } from '../../listing/snapshot';
import { displayWidth, fitWidths } from '../../listing/text/column-widths';
import { cellsOf } from '../../listing/text/row';
import type { ListingChecks } from './checks';
import type { CompanionNotes } from './companion-notes';
import { GAP, keepSpaces, markLine, shownCells, type Mark, type MarkKind } from './line-marks';
import type { Listing } from './listing';
import type { Services } from './services';

/** Lines beyond the visible ones that are decorated too, so that scrolling shows no bare text. */
const MARGIN = 40;
/** Columns start out as wide as this many rows need, and grow as wider ones come into view. */
const SAMPLE = 2000;

const DELAY_MS = 10;
/** Each drawing restyles the editor. Keys that come faster than this share one, and the marks move with the text meanwhile. */
const BETWEEN_KEYS_MS = 100;

function styles(): Record<Exclude<MarkKind, number>, vscode.DecorationRenderOptions> {
  const color = (id: string): vscode.ThemeColor => new vscode.ThemeColor(id);
  const dim = color('editorCodeLens.foreground');
  return {
    // The text has no header line, so the titles are lifted into the padding above the first line.
    titles: { before: { color: dim, textDecoration: 'none; position: absolute; top: -115%; pointer-events: none' } },
    added: {
      backgroundColor: color('diffEditor.insertedTextBackground'),
      borderRadius: '2px',
      // High-contrast themes define this colour instead of the background.
      outline: '1px dashed',
      outlineColor: color('diffEditor.insertedTextBorder'),
    },
    folder: { color: color('textLink.foreground') },
    readOnly: { color: dim },
    escape: { color: color('debugTokenExpression.string') },
    gone: { textDecoration: 'line-through', opacity: '0.6' },
    oldStart: { after: { color: dim } },
    oldPart: { after: { color: dim, backgroundColor: color('diffEditor.removedTextBackground') } },
    oldEnd: { after: { color: dim } },
    offer: { after: { color: dim, fontStyle: 'italic' } },
    note: { after: { color: dim, fontStyle: 'italic' } },
  };
}

function createType(options: vscode.DecorationRenderOptions): vscode.TextEditorDecorationType {
  return vscode.window.createTextEditorDecorationType({
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
    ...options,
  });
}

function createTypes(): Map<MarkKind, vscode.TextEditorDecorationType> {
  const types = new Map(Object.entries(styles()).map(([kind, options]) => [kind as MarkKind, createType(options)]));
  // VS Code draws decorations at one position in the order of their types' keys, whose numbers it compares as text.
  const keys = (['oldStart', 'oldPart', 'oldEnd', 'offer', 'note'] as const).map((kind) => types.get(kind)!.key);
  if (keys.every((key) => key.length === keys[0]!.length)) return types;
  for (const type of types.values()) type.dispose();
  return createTypes();
}

function headingOf({ root }: Snapshot, titles: readonly string[], widths: readonly number[]): string {
  if (titles.length === 1) return root;
  return titles.map((title, index) => title + ' '.repeat(widths[index]! - displayWidth(title) + GAP + 1)).join('');
}

/** Registers the listing's decorations. Only lines near the visible ones get them, so long listings cost no more. */
export function registerDecorations(
  { context, listings }: Services,
  checks: ListingChecks,
  companions: CompanionNotes,
): void {
  const types = createTypes();
  const knownWidths = new WeakMap<Snapshot, number[]>();
  const goneFiles = new WeakMap<Listing, ReadonlySet<string>>();
  const drawn = new WeakMap<vscode.TextEditor, MarkKind[]>();

  const decorate = (listing: Listing, editor: vscode.TextEditor): void => {
    const { snapshot, draft } = listing;
    const visible = new Set<number>();
    for (const { start, end } of listing.reader.inStep ? editor.visibleRanges : []) {
      const last = Math.min(end.line + MARGIN, draft.lines.length - 1);
      for (let at = Math.max(0, start.line - MARGIN); at <= last; at++) visible.add(at);
    }
    const titles = [vscode.l10n.t('Name'), ...snapshot.columns.map(({ title }) => title)];
    const sample = (): string[][] => snapshot.files.slice(0, SAMPLE).map(({ row }) => cellsOf(row));
    const known = knownWidths.get(snapshot) ?? fitWidths(titles.map(displayWidth), sample());
    const widths = fitWidths(
      known,
      Array.from(visible, (at) => shownCells(listing, at)),
    );
    knownWidths.set(snapshot, widths);

    const marks = new Map<MarkKind, vscode.DecorationOptions[]>();
    const mark: Mark = (kind, options) => addTo(marks, kind, options);
    const gone = goneFiles.get(listing) ?? new Set();
    for (const at of visible) markLine(mark, listing, at, widths, gone, (file) => companions.noteFor(listing, file));
    companions.lookUpSoon(listing, editor, visible);
    const before = {
      contentText: keepSpaces(headingOf(snapshot, titles, widths)),
      fontWeight: titles.length > 1 ? 'bold' : undefined,
    };
    const range = new vscode.Range(0, 0, 0, 0);
    // In an empty listing, code lenses take the place of the titles.
    if (snapshot.files.length > 0) mark('titles', { range, renderOptions: { before } });
    else mark('note', { range, renderOptions: { after: { contentText: vscode.l10n.t('No files are listed.') } } });

    for (const kind of new Set([...marks.keys(), ...(drawn.get(editor) ?? [])])) {
      // Widen the tab character itself: padding beside it would draw the cursor away from its cell.
      if (!types.has(kind)) types.set(kind, createType({ letterSpacing: `${kind}ch` }));
      editor.setDecorations(types.get(kind)!, marks.get(kind) ?? []);
    }
    drawn.set(editor, [...marks.keys()]);
  };

  let waiting: { readonly timer: NodeJS.Timeout; readonly due: number } | undefined;
  let drawnAt = -Infinity;
  const decorateAll = (): void => {
    [waiting, drawnAt] = [undefined, performance.now()];
    for (const listing of listings.all) for (const editor of listing.editors) decorate(listing, editor);
  };
  const decorateAfter = (gap: number): void => {
    const now = performance.now();
    const due = Math.max(now + DELAY_MS, drawnAt + gap);
    if (waiting && waiting.due <= due) return;
    clearTimeout(waiting?.timer);
    waiting = { timer: setTimeout(decorateAll, due - now), due };
  };
  const decorateSoon = (): void => decorateAfter(0);
  context.subscriptions.push(
    { dispose: () => types.forEach((type) => type.dispose()) },
    listings.onDidOpen(decorateSoon),
    listings.onDidChange(({ origin, moved }) => decorateAfter(origin === 'user' && !moved ? BETWEEN_KEYS_MS : 0)),
    companions.onDidLearn(decorateSoon),
    listings.onDidAskRedraw(decorateSoon),
    checks.onDidCheck((listing) => {
      const { missing = [] } = checks.latest(listing)?.stale ?? {};
      if (missing.length > 0 || goneFiles.get(listing)?.size) decorateSoon();
      goneFiles.set(listing, new Set(missing));
    }),
    vscode.window.onDidChangeVisibleTextEditors(decorateSoon),
    vscode.window.onDidChangeTextEditorVisibleRanges(
      ({ textEditor }) => listings.get(textEditor.document.uri) && decorateSoon(),
    ),
  );
}
