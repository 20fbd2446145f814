/** What a listing shows of its preview: an item in the status bar, a mark on cells edited by hand, and a hover. */
import * as vscode from 'vscode';
import type { TracedStep } from '../../language/evaluate/trace';
import { escapeText } from '../../listing/text/escapes';
import { cellSpans } from '../../listing/text/row';
import { LISTING_SELECTOR, type HoverSource } from '../listing/listings';
import { signalOf } from '../progress';
import type { Services } from '../services';
import { plainText } from '../text';
import { cellKeys } from './cells';
import { describePreview } from './counts';
import type { Sessions } from './sessions';

const { l10n } = vscode;
const MOST_STEPS = 40;

/** In a table, and whatever it holds, it stays text. */
function inert(text: string, most: number): string {
  const short = text.length > most ? `${text.slice(0, most)}…` : text;
  return escapeText(short).replace(/[!-/:-@[-`{-~]/g, '\\$&');
}

function describeStep({ rule, name, effect }: TracedStep): string {
  const words = { edited: l10n.t('changes tags or times'), 'left-alone': l10n.t('leaves the file alone'), none: '–' };
  return `| ${inert(rule, 48)}&emsp; | ${effect === 'renamed' ? `**${inert(name, 200)}**` : `_${words[effect]}_`} |`;
}

function stepsHover(sessions: Sessions): HoverSource {
  return async ({ listing, file }, token) => {
    const session = sessions.of(listing);
    if (!session?.shown) return undefined;
    const input = { request: session.shown.request, path: file.path };
    const all = await sessions.worker.run('traceRules', input, { signal: signalOf(token) });
    const steps = (all.length > MOST_STEPS ? all.filter(({ effect }) => effect !== 'none') : all).slice(0, MOST_STEPS);
    const table = [`| ${l10n.t('Rule')} | ${l10n.t('Name after it')} |`, '|:-|:-|', ...steps.map(describeStep)].join(
      '\n',
    );
    const byHand = session.hand.cellsOf(file.id)
      ? `\n\n${l10n.t('Edited by hand, which wins until the line is reset.')}`
      : '';
    return new vscode.MarkdownString((steps.length > 0 ? table : l10n.t('No rule reaches this file.')) + byHand);
  };
}

export function registerListingMarks({ context, listings }: Services, sessions: Sessions): void {
  const { window } = vscode;
  const item = window.createStatusBarItem('tagline.rules', vscode.StatusBarAlignment.Left, 5);
  Object.assign(item, { name: l10n.t('Tagline Rules'), command: 'tagline.showPreviewActions' });
  const color = new vscode.ThemeColor('editorGutter.modifiedBackground');
  const byHand = window.createTextEditorDecorationType({
    borderColor: color,
    borderStyle: 'dotted',
    borderWidth: '0 0 2px 0',
    overviewRulerColor: color,
    overviewRulerLane: vscode.OverviewRulerLane.Left,
  });

  const update = (): void => {
    const session = sessions.of(listings.active);
    void vscode.commands.executeCommand('setContext', 'tagline.previewing', session !== undefined);
    if (session?.listing.editors.length) {
      const icon = session.failure ? 'error' : session.busy ? 'sync~spin' : 'wand';
      item.text = `$(${icon}) ${plainText(session.name)}`;
      item.tooltip = session.failure?.problem.message ?? l10n.t('Previewing rules: {0}', describePreview(session));
      item.backgroundColor = session.failure && new vscode.ThemeColor('statusBarItem.errorBackground');
      item.show();
    } else item.hide();
    for (const editor of window.visibleTextEditors) markHandEdits(editor);
  };
  const markHandEdits = (editor: vscode.TextEditor): void => {
    const listing = listings.get(editor.document.uri);
    const hand = sessions.of(listing)?.hand;
    const keys = cellKeys(listing?.snapshot.columns ?? []);
    const ranges: vscode.Range[] = [];
    for (const { start, end } of hand ? editor.visibleRanges : []) {
      for (let at = Math.max(0, start.line - 50); at <= Math.min(end.line + 50, listing!.lines.length - 1); at++) {
        const { file, text } = listing!.lines[at]!;
        const edited = hand!.cellsOf(file);
        const spans = edited ? cellSpans(text).filter((_, cell) => edited.has(keys[cell] ?? '')) : [];
        ranges.push(...spans.map((span) => new vscode.Range(at, span.start, at, span.end)));
      }
    }
    if (listing) editor.setDecorations(byHand, ranges);
  };

  const provideCodeActions: vscode.CodeActionProvider['provideCodeActions'] = ({ uri }, { start }) => {
    const listing = listings.get(uri);
    const file = listing?.draft.fileAt(start.line);
    if (!file || !sessions.of(listing)?.hand.cellsOf(file.id)) return [];
    const title = l10n.t('Let the rules name this file again');
    const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
    return [
      Object.assign(action, { command: { title, command: 'tagline.resetHandEdits', arguments: [uri, [file.id]] } }),
    ];
  };

  // First, as a picture would push it out of sight.
  listings.hoverSources.unshift(stepsHover(sessions));
  context.subscriptions.push(
    item,
    byHand,
    sessions.onDidUpdate(update),
    listings.onDidChangeActive(update),
    window.onDidChangeVisibleTextEditors(update),
    window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => markHandEdits(textEditor)),
    vscode.languages.registerCodeActionsProvider(LISTING_SELECTOR, { provideCodeActions }),
  );
}
