import * as vscode from 'vscode';
import { METHODS } from '../../duplicates/search';
import { pathOf } from '../host/locations';
import type { Services } from '../listing/services';
import { createSinglePanel } from '../webview/single-panel';
import type { DuplicatesPanel, DuplicateWorkers } from './panel';

const VIEW_TYPE = 'tagline.duplicates';

/** What a key binding may pass. The Explorer passes the clicked URI, then all that are selected. */
interface FindArguments {
  readonly folders?: string | readonly string[];
  /** The method to compare by. If it is given, the search starts at once. */
  readonly by?: string;
  readonly references?: readonly string[];
  /** Fields of the panel's form, as a recent search has them. */
  readonly form?: object;
}

export function registerDuplicates(services: Services): void {
  const { l10n, window } = vscode;
  const { context, command } = services;
  const workers: DuplicateWorkers = { review: services.createWorker(), details: services.createWorker() };
  let open: { readonly tab: vscode.WebviewPanel; readonly panel: Promise<DuplicatesPanel> } | undefined;

  const adopt = (tab: vscode.WebviewPanel): Promise<DuplicatesPanel> => {
    tab.onDidDispose(() => (open = undefined));
    const panel = import('./panel').then(({ DuplicatesPanel }) => {
      if (open?.tab !== tab) throw new vscode.CancellationError();
      return new DuplicatesPanel(services, tab, workers);
    });
    return (open = { tab, panel }).panel;
  };

  command('tagline.findDuplicates', async (given?: vscode.Uri | FindArguments, selected?: unknown) => {
    const { folders = [], by, references, form } = given instanceof vscode.Uri ? {} : (given ?? {});
    const uris = (Array.isArray(selected) && selected.length > 0 ? selected : [given]).filter(
      (uri) => uri instanceof vscode.Uri,
    );
    const paths = [...uris, ...[folders].flat()].map(pathOf);
    open?.tab.reveal();
    const panel = await (open?.panel ??
      adopt(createSinglePanel(VIEW_TYPE, l10n.t('Duplicates'), vscode.ViewColumn.Active)));
    await panel.aim(
      paths,
      METHODS.find((method) => method === by),
      { references: references?.map(pathOf), form },
    );
  });

  const forget = async (what: 'cache' | 'not-duplicates', question: string, detail: string): Promise<void> => {
    if (!(await window.showWarningMessage(question, { modal: true, detail }, l10n.t('Forget')))) return;
    await workers.review.run('forgetDuplicates', what);
    await (await open?.panel)?.refresh([]);
  };
  command('tagline.clearDuplicatesCache', () =>
    forget(
      'cache',
      l10n.t('Forget all stored hashes and fingerprints?'),
      l10n.t('The next search reads every file again.'),
    ),
  );
  command('tagline.forgetNotDuplicates', () =>
    forget(
      'not-duplicates',
      l10n.t('Forget which files are not duplicates?'),
      l10n.t('The next search shows them again.'),
    ),
  );

  context.subscriptions.push(
    window.registerWebviewPanelSerializer(VIEW_TYPE, {
      async deserializeWebviewPanel(tab) {
        if (open) tab.dispose();
        else await adopt(tab);
      },
    }),
  );
}
