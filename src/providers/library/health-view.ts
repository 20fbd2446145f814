/** The Health view, which lists faults in the tags and proposes fixes. */
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { FINDING_KINDS, type Finding, type FindingKind, type Page } from '../../library/types';
import { columnsFor } from '../../listing/draft/place-changes';
import { withProgress } from '../host/progress';
import { formatCount } from '../host/text';
import { openProposal } from '../listing/proposals';
import { tabName } from './file-commands';
import type { Commands, Library } from './library';
import type { Children, TreeNode } from './tree';
import { joined } from './wording';

const { l10n } = vscode;

interface KindNode extends TreeNode {
  readonly kind?: FindingKind;
}

/** How a kind of finding is shown. `columns` show the fault, and are listed with the columns that a fix sets. */
function traitsOf(kind: FindingKind): { label: string; icon: string; columns: string[] } {
  return {
    'missing-tags': { label: l10n.t('Missing Tags'), icon: 'tag', columns: ['artist', 'title', 'album'] },
    'missing-cover': { label: l10n.t('Missing Covers'), icon: 'file-media', columns: ['album'] },
    'track-gap': { label: l10n.t('Gaps in Track Numbers'), icon: 'list-ordered', columns: ['track', 'title'] },
    'album-disagrees': { label: l10n.t('Albums That Disagree'), icon: 'diff', columns: ['album'] },
    spellings: { label: l10n.t('Artists Under Several Spellings'), icon: 'whole-word', columns: ['artist'] },
    'garbled-tags': { label: l10n.t('Garbled Tags'), icon: 'symbol-string', columns: ['artist', 'title', 'album'] },
  }[kind];
}

async function openFindings(library: Library, name: string, findings: readonly Finding[]): Promise<void> {
  const [first] = findings;
  if (!first) return void vscode.window.showInformationMessage(l10n.t('No fix can be proposed for these.'));
  const fixes = findings.flatMap((finding) => finding.fixes);
  const { changes } = await withProgress(l10n.t('Proposing fixes'), (control) =>
    library.worker.run('proposeFixes', { fixes }, control),
  );
  const items = [...new Set(findings.flatMap(({ paths }) => paths))];
  const { label, columns } = traitsOf(first.kind);
  await openProposal(
    library.services.listings,
    { changes, options: { title: label } },
    {
      name: tabName(name),
      selection: { folders: [], items },
      columns: [...new Set([...columns, ...columnsFor(changes)])],
    },
  );
}

/** How long the view waits for all checks, before it shows those that are done. A small library then appears at once. */
const PATIENCE_MS = 300;

/** One run of the checks, one after another. The view is redrawn as each ends. */
class HealthRun {
  readonly counts = new Map<FindingKind, number>();
  readonly showable: Promise<unknown>;
  failure?: { readonly error: unknown };
  /** Set when the library has changed. No further check is started then. */
  isStopped = false;
  private isShown = false;

  constructor(private readonly library: Library) {
    this.showable = Promise.race([this.count(), sleep(PATIENCE_MS)]).then(() => (this.isShown = true));
  }

  private async count(): Promise<void> {
    for (const kind of FINDING_KINDS) {
      try {
        this.counts.set(kind, (await this.library.slowWorker.run('libraryHealth', { kind, limit: 0 })).total);
      } catch (error) {
        this.failure = { error };
      }
      if (this.isStopped) return;
      if (this.isShown) this.library.trees.health.refresh();
      if (this.failure) return;
    }
  }
}

export function healthRoots(library: Library): () => Promise<Children> {
  let current: HealthRun | undefined;
  const forget = (): void => {
    if (current) current.isStopped = true;
    current = undefined;
  };
  library.services.context.subscriptions.push(library.onDidChange(forget));
  return async () => {
    const run = (current ??= new HealthRun(library));
    await run.showable;
    if (!run.failure) return kindNodes(library, run.counts);
    if (run === current) forget();
    throw run.failure.error;
  };
}

/** A kind that has no count yet is still being checked. */
function kindNodes(library: Library, counts: ReadonlyMap<FindingKind, number>): Children {
  const findingsOf = (kind: FindingKind) => async (page: Page) => {
    const { findings, total } = await library.slowWorker.run('libraryHealth', { kind, ...page });
    const nodes = findings.map((finding): TreeNode => {
      const { subject, message, fixes } = finding;
      const note =
        fixes.length > 0 ? l10n.t('Opens as a listing with the fix proposed.') : l10n.t('Opens as a listing.');
      return {
        key: subject,
        item: {
          label: subject,
          description: message,
          tooltip: joined([subject, message, note], '\n'),
          iconPath: new vscode.ThemeIcon(fixes.length > 0 ? 'lightbulb' : 'info'),
        },
        activate: () => openFindings(library, subject, [finding]),
      };
    });
    return { nodes, total };
  };
  const nodes = FINDING_KINDS.filter((kind) => counts.get(kind) !== 0).map((kind): KindNode => {
    const { label, icon } = traitsOf(kind);
    const count = counts.get(kind);
    const item =
      count === undefined
        ? { label, description: l10n.t('checking…'), iconPath: new vscode.ThemeIcon('loading~spin') }
        : { label, description: formatCount(count), iconPath: new vscode.ThemeIcon(icon) };
    return { key: kind, kind, item: { ...item, contextValue: 'findings' }, children: findingsOf(kind) };
  });
  const healthy = { key: '', item: { label: l10n.t('Nothing is wrong.'), iconPath: new vscode.ThemeIcon('pass') } };
  return { nodes: nodes.length > 0 ? nodes : [healthy] };
}

export function healthCommands(library: Library): Commands {
  return {
    async fixAll(given) {
      const kind = (given as KindNode | undefined)?.kind;
      if (!kind) return;
      const { findings } = await withProgress(l10n.t('Checking the library'), (control) =>
        library.slowWorker.run('libraryHealth', { kind, limit: Infinity }, control),
      );
      const fixable = findings.filter(({ fixes }) => fixes.length > 0);
      await openFindings(library, traitsOf(kind).label, fixable);
    },
  };
}
