/** What a preset's editor shows of its preview: a lens on top, a count beside each rule, and what stopped a run. */
import * as vscode from 'vscode';
import type { RuleCount } from '../../language/evaluate/trace';
import type { Services } from '../services';
import { countFiles, formatCount, plainText } from '../text';
import { BUILT_IN_SCHEME, isPreset, presetPath, RULES_LANGUAGE, sameUri } from './preset-documents';
import type { Session } from './session';
import type { Sessions } from './sessions';

const { l10n } = vscode;

export function describePreview({ shown, failure, listing }: Session): string {
  if (failure) return l10n.t('the rules have an error');
  if (!shown) return l10n.t('running…');
  const total = formatCount(listing.draft.tracker.shownCount);
  return l10n.t('{0} of {1} to change', formatCount(shown.preview.changed), total);
}

function describeCount({ kind, files }: RuleCount): string {
  if (kind === 'matched') return files === 0 ? l10n.t('for no file') : l10n.t('for {0}', countFiles(files));
  return files === 0 ? l10n.t('no change') : countFiles(files);
}

function lensesOf(uri: vscode.Uri, session: Session | undefined): vscode.Command[] {
  const add = { title: `$(add) ${l10n.t('Add Rule')}`, command: 'tagline.addRule', arguments: [uri] };
  const adding = uri.scheme === BUILT_IN_SCHEME ? [] : [add];
  const preview = { command: 'tagline.previewPreset', arguments: [uri] };
  if (!session) return [{ ...preview, title: `$(play) ${l10n.t('Preview on Folder…')}` }, ...adding];
  const listing = session.listing.uri;
  const folder = plainText(listing.path.replace(/^.*\/|\.tagline$/g, ''));
  return [
    {
      ...preview,
      title: `$(eye) ${folder}: ${describePreview(session)}`,
      tooltip: l10n.t('Preview on another folder'),
    },
    { title: `$(check) ${l10n.t('Apply')}`, command: 'tagline.apply', arguments: [listing] },
    { title: `$(debug-stop) ${l10n.t('Stop')}`, command: 'tagline.stopPreview', arguments: [listing] },
    ...(adding.length > 0
      ? adding
      : [{ title: `$(edit) ${l10n.t('Edit a Copy')}`, command: 'tagline.editRules', arguments: [listing] }]),
  ];
}

export function registerCounts({ context }: Services, sessions: Sessions): void {
  const { window, languages } = vscode;
  const style = window.createTextEditorDecorationType({
    after: { color: new vscode.ThemeColor('editorCodeLens.foreground'), margin: '0 0 0 3ch', fontStyle: 'italic' },
    isWholeLine: true,
  });
  const stops = languages.createDiagnosticCollection('tagline-preview');

  const decorate = (editor: vscode.TextEditor): void => {
    const { document } = editor;
    const session = sessions.running(document.uri);
    const { request, preview } = session?.shown ?? {};
    // The counts of an older text stay where the editor has moved them.
    if (session && sameUri(session.preset, document.uri) && request?.source.text !== document.getText()) return;
    const path = presetPath(document.uri);
    const lines = new Map<number, string[]>();
    for (const count of preview?.counts ?? []) {
      const line = count.line! - 1;
      if (count.path === path && line < document.lineCount)
        lines.set(line, [...(lines.get(line) ?? []), describeCount(count)]);
    }
    const marks = [...lines].map(([line, texts]) => ({
      range: new vscode.Range(line, 0, line, 0),
      renderOptions: { after: { contentText: texts.slice(0, 4).join(' · ') } },
    }));
    editor.setDecorations(style, marks);
  };

  const markStops = (): void => {
    stops.clear();
    for (const { failure, preset } of sessions.all) {
      if (failure?.kind !== 'stopped') continue;
      const { path, line = 1, message } = failure.problem;
      const own = path === presetPath(preset);
      const range = new vscode.Range(own ? line - 1 : 0, 0, own ? line - 1 : 0, Number.MAX_SAFE_INTEGER);
      const diagnostic = new vscode.Diagnostic(range, own ? message : `${path}: ${message}`);
      stops.set(preset, [Object.assign(diagnostic, { source: 'Tagline' })]);
    }
  };

  const update = (): void => {
    for (const editor of window.visibleTextEditors) if (isPreset(editor.document)) decorate(editor);
    markStops();
  };
  const lenses: vscode.CodeLensProvider = {
    onDidChangeCodeLenses: sessions.onDidUpdate,
    provideCodeLenses: (document) =>
      isPreset(document)
        ? lensesOf(document.uri, sessions.running(document.uri)).map(
            (lens) => new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), lens),
          )
        : [],
  };
  context.subscriptions.push(
    style,
    stops,
    languages.registerCodeLensProvider({ language: RULES_LANGUAGE }, lenses),
    sessions.onDidUpdate(update),
    window.onDidChangeVisibleTextEditors(update),
  );
}
