import * as vscode from 'vscode';
import { describeCounts } from '../../batch/counts';
import type { BatchSummary, Effect } from '../../batch/results';
import { nameOf } from '../../files/paths';
import { describeEffect } from '../../listing/review-text';
import type { Host } from '../host/host';
import { formatCount, formatMoment } from '../host/text';

export type HistoryNode =
  | BatchSummary
  | { readonly batch: BatchSummary; readonly effect: Effect; readonly index: number }
  | { readonly batch: BatchSummary; readonly more: number };

const MOST_EFFECTS = 200;
const DAY_MS = 86_400_000;

const ICONS: Readonly<Record<BatchSummary['state'], [icon: string, color?: string]>> = {
  applied: ['check'],
  undone: ['discard', 'disabledForeground'],
  'partly-undone': ['discard', 'list.warningForeground'],
  running: ['loading~spin'],
  interrupted: ['warning', 'list.errorForeground'],
};

function describeState(state: BatchSummary['state']): string {
  const { l10n } = vscode;
  return {
    applied: '',
    undone: l10n.t('undone'),
    'partly-undone': l10n.t('partly undone'),
    running: l10n.t('running'),
    interrupted: l10n.t('interrupted'),
  }[state];
}

/** Formats a timestamp for a narrow side bar: the time for today, then "yesterday", then the date. */
function formatRecent(time: number): string {
  const { language } = vscode.env;
  const [then, now] = [new Date(time), new Date()];
  const startOf = (date: Date): number => new Date(date).setHours(0, 0, 0, 0);
  const daysAgo = Math.round((startOf(now) - startOf(then)) / DAY_MS);
  if (daysAgo === 0) return then.toLocaleTimeString(language, { timeStyle: 'short' });
  if (daysAgo === 1) return vscode.l10n.t('yesterday');
  const year = then.getFullYear() === now.getFullYear() ? undefined : 'numeric';
  return then.toLocaleDateString(language, { year, month: 'short', day: 'numeric' });
}

export class HistoryTree implements vscode.TreeDataProvider<HistoryNode> {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;

  constructor(private readonly host: Host) {}

  refresh(): void {
    this.changed.fire();
  }

  async getChildren(node?: HistoryNode): Promise<HistoryNode[]> {
    const { worker, log } = this.host;
    if (!node) {
      const { batches, problems } = await worker.run('readHistory', undefined);
      for (const { path, message } of problems) log.warn(`${path}: ${message}`);
      return batches;
    }
    if ('batch' in node) return [];
    const effects = await worker.run('readEffects', node.id);
    const shown: HistoryNode[] = effects
      .slice(0, MOST_EFFECTS)
      .map((effect, index) => ({ batch: node, effect, index }));
    return effects.length > shown.length ? [...shown, { batch: node, more: effects.length - shown.length }] : shown;
  }

  getTreeItem(node: HistoryNode): vscode.TreeItem {
    if ('batch' in node) {
      const label =
        'more' in node
          ? vscode.l10n.t('… and {0} more', formatCount(node.more))
          : describeEffect(node.effect, node.batch.root);
      return {
        id: `${node.batch.id} ${'more' in node ? 'more' : node.index}`,
        label,
        contextValue: 'effect' in node ? 'file' : undefined,
        command: { title: vscode.l10n.t('Inspect'), command: 'tagline.inspectBatch', arguments: [node.batch] },
      };
    }
    const { id, title, root, time, state, counts, absentDrives } = node;
    const [icon, color] = ICONS[state];
    return {
      id: String(id),
      label: describeCounts(counts),
      description: [
        // Messages name a batch by its number.
        `#${id}`,
        absentDrives ? vscode.l10n.t('waits for its drive') : describeState(state),
        formatRecent(time),
        nameOf(root),
        title,
      ]
        .filter(Boolean)
        .join(' · '),
      tooltip: `${vscode.l10n.t('Batch {0}', id)}: ${title}\n${root}\n${formatMoment(time)}`,
      iconPath: new vscode.ThemeIcon(icon, color === undefined ? undefined : new vscode.ThemeColor(color)),
      contextValue: state,
      collapsibleState: vscode.TreeItemCollapsibleState.Collapsed,
    };
  }
}
