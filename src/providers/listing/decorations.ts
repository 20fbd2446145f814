import * as vscode from 'vscode';
import type { Snapshot } from '../../listing/snapshot';
import { displayWidth, fitWidths } from '../../listing/text/column-widths';
import type { Services } from '../services';
import type { Checks } from './checks';
import { GAP, keepSpaces, MARK_KINDS, markLine, type Marks } from './line-marks';
import type { Listing } from './listing';

/** Lines beyond the visible ones that are decorated too, so that scrolling shows no bare text. */
const MARGIN = 40;
/** Columns start out as wide as this many rows need, and grow as wider ones come into view. */
const SAMPLE = 2000;

function createTypes(): Record<keyof Marks, vscode.TextEditorDecorationType> {
  const color = (id: string): vscode.ThemeColor => new vscode.ThemeColor(id);
  const dim = color('editorCodeLens.foreground');
  const create = (options: vscode.DecorationRenderOptions): vscode.TextEditorDecorationType =>
    vscode.window.createTextEditorDecorationType({
      rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
      ...options,
    });
  return {
    // The text has no header line, so the titles are lifted into the padding above the first line.
    titles: create({
      before: {
        color: dim,
        fontWeight: 'bold',
        textDecoration: 'none; position: absolute; top: -115%; pointer-events: none',
      },
    }),
    padding: create({ after: { contentText: '' } }),
    added: create({ backgroundColor: color('diffEditor.insertedTextBackground'), borderRadius: '2px' }),
    folder: create({ color: color('textLink.foreground') }),
    readOnly: create({ color: dim }),
    escape: create({ color: color('charts.orange') }),
    gone: create({ textDecoration: 'line-through', opacity: '0.6' }),
    oldStart: create({ after: { color: dim } }),
    oldPart: create({ after: { color: dim, backgroundColor: color('diffEditor.removedTextBackground') } }),
    oldEnd: create({ after: { color: dim } }),
  };
}

/** Only the visible lines are decorated, so that the cost does not grow with the listing. */
export function registerDecorations({ context, listings }: Services, checks: Checks): void {
  const types = createTypes();
  const knownWidths = new WeakMap<Snapshot, number[]>();
  const goneFiles = new WeakMap<Listing, ReadonlySet<string>>();

  const decorate = (listing: Listing, editor: vscode.TextEditor): void => {
    const { snapshot, lines } = listing;
    const visible = new Set<number>();
    for (const { start, end } of editor.visibleRanges) {
      for (let at = Math.max(0, start.line - MARGIN); at <= Math.min(end.line + MARGIN, lines.length - 1); at++)
        visible.add(at);
    }
    const titles = [vscode.l10n.t('Name'), ...snapshot.columns.map(({ title }) => title)];
    const initial = (): number[] =>
      fitWidths(
        titles.map(displayWidth),
        snapshot.files.slice(0, SAMPLE).map(({ row }) => row),
      );
    const widths = fitWidths(
      knownWidths.get(snapshot) ?? initial(),
      Array.from(visible, (at) => lines[at]!.text),
    );
    knownWidths.set(snapshot, widths);

    const marks = Object.fromEntries(MARK_KINDS.map((kind) => [kind, []])) as unknown as Marks;
    const gone = goneFiles.get(listing) ?? new Set();
    if (listing.reader.inStep) for (const at of visible) markLine(marks, listing, at, widths, gone);
    const heading =
      snapshot.columns.length > 0
        ? titles.map((title, index) => title + ' '.repeat(widths[index]! - displayWidth(title) + GAP + 1)).join('')
        : snapshot.files.length > 0
          ? snapshot.root
          : vscode.l10n.t(
              'No files in {0}. The title bar can show subfolders, folders and hidden files.',
              snapshot.root,
            );
    marks.titles.push({
      range: new vscode.Range(0, 0, 0, 0),
      renderOptions: { before: { contentText: keepSpaces(heading) } },
    });
    for (const kind of MARK_KINDS) editor.setDecorations(types[kind], marks[kind]);
  };

  let waiting: NodeJS.Timeout | undefined;
  const decorateSoon = (): void => {
    waiting ??= setTimeout(() => {
      waiting = undefined;
      for (const listing of listings.all) for (const editor of listing.editors) decorate(listing, editor);
    }, 10);
  };
  context.subscriptions.push(
    ...Object.values(types),
    listings.onDidOpen(decorateSoon),
    listings.onDidChange(decorateSoon),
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
