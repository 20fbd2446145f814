import * as vscode from 'vscode';
import type { View } from '../../webview/preview/messages';
import type { Services } from '../listing/services';
import type { StepDocuments } from '../rules/step-documents';
import type { TagPanelParts } from '../tag-panel/panel';
import { createSinglePanel } from '../webview/single-panel';
import { thumbnailHover } from './hover';
import { PlaceholderInserter } from './inserter';
import { PictureWorkers } from './pictures';
import type { PreviewPanel } from './preview-panel';

const VIEW_TYPE = 'tagline.preview';

export function registerPreview(services: Services, documents: StepDocuments, tags: TagPanelParts): void {
  const { context, command, listings } = services;
  const pictures = new PictureWorkers(services);
  const inserter = new PlaceholderInserter(services);
  let open: { readonly panel: vscode.WebviewPanel; readonly preview: Promise<PreviewPanel> } | undefined;

  const adopt = (panel: vscode.WebviewPanel): NonNullable<typeof open> => {
    let isDisposed = false;
    panel.onDidDispose(() => {
      isDisposed = true;
      if (open?.panel === panel) open = undefined;
    });
    const preview = import('./preview-panel').then(({ PreviewPanel }) => {
      if (isDisposed) throw new vscode.CancellationError();
      return new PreviewPanel(services, panel, { pictures, inserter, documents, tags });
    });
    return (open = { panel, preview });
  };

  const show = async (view: View | 'zones'): Promise<void> => {
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    open?.panel.reveal(undefined, true);
    const { preview } = open ?? adopt(createSinglePanel(VIEW_TYPE, vscode.l10n.t('Preview'), place));
    (await preview).show(view);
  };

  command('tagline.showFilePreview', () => show('file'));
  command('tagline.showThumbnails', () => show('grid'));
  command('tagline.drawZone', () => show('zones'));
  listings.hoverSources.splice(1, 0, thumbnailHover(pictures));
  context.subscriptions.push(
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
      async deserializeWebviewPanel(panel) {
        if (open) panel.dispose();
        else await adopt(panel).preview;
      },
    }),
  );
}
