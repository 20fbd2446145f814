/** Finds the Markdown files of the workspace whose links a batch would break. The engine rewrites them. */
import * as vscode from 'vscode';
import type { BatchRequest, MarkdownFiles } from '../../batch/change';
import type { Effect, Plan } from '../../batch/results';
import { typeOfPath } from '../../files/file-types';
import { isInside } from '../../files/paths';
import type { Problem } from '../../files/problem';
import { realPath } from '../../files/real-path';
import { pathOf } from '../host/locations';
import { languageOf, movesInWorkspace, workspaceRoots } from './source-moves';

export interface LinkUpdates extends MarkdownFiles {
  /** The warnings for the files whose links cannot be updated. */
  readonly problems: readonly Problem[];
}

/** A larger batch without source files sorts a collection, and is not held up by a search for links. */
const MOST_OTHER_MOVES = 5000;

function mayBeLinked(moves: readonly Effect[]): boolean {
  const isUsualTarget = ({ kind, from }: Effect): boolean =>
    kind === 'folder' || typeOfPath(from) === 'image' || /\.(?:pdf|svg)$/i.test(from);
  return moves.some(({ from }) => languageOf(from)) || (moves.length <= MOST_OTHER_MOVES && moves.some(isUsualTarget));
}

/** Leaves out the files that are reached through a symbolic link, which would otherwise be found twice. */
async function markdownFilesIn(roots: readonly string[], signal: AbortSignal): Promise<string[]> {
  const search = new vscode.CancellationTokenSource();
  signal.addEventListener('abort', () => search.cancel());
  const skipped = '**/{node_modules,.git,.tagline-trash}/**';
  const found = await vscode.workspace.findFiles('**/*.{md,markdown}', skipped, undefined, search.token);
  signal.throwIfAborted();
  const isDirect = (path: string): boolean =>
    roots.some((root) => isInside(path, root) && realPath(path) === realPath(root) + path.slice(root.length));
  return found.flatMap((uri) => (uri.scheme === 'file' ? pathOf(uri) : [])).filter(isDirect);
}

export function rewritesMarkdown({ rewritten, from }: Effect): boolean {
  return rewritten === true && languageOf(from) === 'markdown';
}

/** `effects` are those of the request without links. Returns `undefined` if no link is affected. */
export async function findLinkUpdates(
  request: BatchRequest,
  effects: readonly Effect[],
  plan: (request: BatchRequest) => Promise<Plan>,
  signal: AbortSignal,
): Promise<LinkUpdates | undefined> {
  if (!mayBeLinked(movesInWorkspace(effects))) return undefined;
  const { workspace } = vscode;
  const roots = workspaceRoots();
  const found = await markdownFilesIn(roots, signal);
  if (found.length === 0) return undefined;
  const planned = await plan({ ...request, markdown: { files: found, roots } });
  const affected = planned.effects.filter(rewritesMarkdown).map(({ from }) => from);
  const unsaved = new Set(
    workspace.textDocuments.flatMap(({ isDirty, uri }) => (isDirty && uri.scheme === 'file' ? pathOf(uri) : [])),
  );
  const message = vscode.l10n.t('Its links cannot be updated, because it has unsaved edits. Save it first.');
  const problems = [
    ...planned.problems.filter(({ code }) => code === 'markdown-links'),
    ...affected
      .filter((path) => unsaved.has(path))
      .map((path): Problem => ({ severity: 'warning', code: 'markdown-links', path, message })),
  ];
  const files = affected.filter((path) => !unsaved.has(path)).sort();
  return files.length + problems.length > 0 ? { files, roots, problems } : undefined;
}

/** Adds a line for each Markdown file to a review. They are no effects, since the confirmation still asks about them. */
export function withLinksShown(plan: Plan, links: LinkUpdates | undefined): Plan {
  if (!links) return plan;
  const message = vscode.l10n.t('This batch breaks links in it, unless you let Apply update them.');
  const affected = links.files.map((path): Problem => ({ severity: 'warning', code: 'markdown-links', path, message }));
  return { ...plan, problems: [...plan.problems, ...affected, ...links.problems] };
}
