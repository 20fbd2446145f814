import * as vscode from 'vscode';
import type { Plan } from '../../batch/results';
import { reviewTexts } from '../../listing/review-text';
import type { Host } from '../host';
import { openTabs } from '../locations';

const SCHEME = 'tagline-review';

interface Review {
  readonly texts: readonly [before: string, after: string];
  /** Absent for a batch that has been carried out. */
  readonly apply?: () => Promise<unknown>;
}

/** Shows plans in the diff editor. */
export class Reviews {
  private readonly reviews = new Map<string, Review>();
  private count = 0;

  constructor({ context, command }: Host) {
    const provideTextDocumentContent = ({ query, path }: vscode.Uri): string =>
      this.reviews.get(query)?.texts[path.startsWith('/before') ? 0 : 1] ??
      vscode.l10n.t('This review is out of date. Close it and review the changes again.');
    context.subscriptions.push(
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, { provideTextDocumentContent }),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => uri.scheme === SCHEME && this.reviews.delete(uri.query)),
    );
    command('tagline.applyReview', (uri?: vscode.Uri) => {
      const shown = uri instanceof vscode.Uri ? uri : vscode.window.activeTextEditor?.document.uri;
      return this.reviews.get(shown?.query ?? '')?.apply?.();
    });
  }

  async show(plan: Plan, title: string, apply?: Review['apply']): Promise<void> {
    if (apply) await this.closePending();
    const query = `${Date.now()}-${++this.count}`;
    this.reviews.set(query, { texts: reviewTexts(plan), apply });
    const [before, after] = ['before', 'after'].map((side) =>
      vscode.Uri.from({ scheme: SCHEME, path: `/${side}.${apply ? 'tagline-plan' : 'tagline-batch'}`, query }),
    );
    await vscode.commands.executeCommand('vscode.diff', before, after, title, { preview: true });
  }

  /** After a batch, the plans that are still on show are out of date. */
  async closePending(): Promise<void> {
    const pending = openTabs().filter(({ uri }) => uri.scheme === SCHEME && uri.path.endsWith('.tagline-plan'));
    if (pending.length > 0) await vscode.window.tabGroups.close(pending.map(({ tab }) => tab));
  }
}
