import * as vscode from 'vscode';
import { isWithin, nameOf } from '../../files/paths';
import type { ListedFile } from '../../listing/snapshot';
import { FROM_PAGE, type FromPage, type Loadable, type ToPage, type View } from '../../webview/preview/messages';
import type { Listing, ListingChange } from '../listing/listing';
import type { Services } from '../listing/services';
import type { StepDocuments } from '../rules/step-documents';
import type { TagPanelParts } from '../tag-panel/panel';
import { editorCaughtUp } from '../webview/caught-up';
import { WebviewHost } from '../webview/frame';
import { FileDetails } from './file-details';
import type { PlaceholderInserter } from './inserter';
import type { PictureWorkers } from './pictures';
import { ratePhotos } from './rating';
import { ShotMarks } from './shot-marks';
import { ListingTiles } from './tiles';
import { ZoneRules } from './zones';

const PARTS = ['order', 'selection', 'watched', 'zones'] as const;
type Part = (typeof PARTS)[number];
type Action = (FromPage & { kind: 'run' })['action'];

const GATHER_MS = 16;

/** Keeps the preview page in sync with the active listing, and applies the page's edits to that listing. */
export class PreviewPanel {
  private readonly frame: WebviewHost<FromPage, ToPage>;
  private readonly details: FileDetails;
  private readonly zones: ZoneRules;
  private readonly pictures: PictureWorkers;
  private readonly inserter: PlaceholderInserter;
  private readonly tags: TagPanelParts;
  private tiles?: ListingTiles;
  private marks?: ShotMarks;
  /** The one folder that the page may load files from. */
  private allowed?: string;
  private watched?: FromPage & { kind: 'watch' };
  /** The page's selection during Undo and Redo. They move the editor's cursor, and the next key must not act there. */
  private keptSelection?: { ids: readonly number[] };
  private isDisposed = false;
  private readonly due = new Set<Part>();
  private timer?: NodeJS.Timeout;
  /** The queue of edits. They run one at a time, so that each sees the result of the one before. */
  private editing: Promise<unknown> = Promise.resolve();

  constructor(
    services: Services,
    private readonly panel: vscode.WebviewPanel,
    {
      pictures,
      inserter,
      documents,
      tags,
    }: { pictures: PictureWorkers; inserter: PlaceholderInserter; documents: StepDocuments; tags: TagPanelParts },
  ) {
    [this.pictures, this.inserter, this.tags] = [pictures, inserter, tags];
    const { listings } = services;
    this.allowed = listings.active?.snapshot.root;
    this.frame = new WebviewHost(services, panel.webview, {
      name: 'preview',
      title: vscode.l10n.t('Preview'),
      accepts: FROM_PAGE,
      receive: (message) => this.receive(message),
      resend: (kind) => (kind === 'order' ? this.send(...PARTS) : this.send('selection', 'watched')),
      roots: this.allowed === undefined ? [] : [vscode.Uri.file(this.allowed)],
    });
    this.details = new FileDetails(
      services,
      pictures.quick,
      (message) => this.frame.post(message),
      (file) => this.addressOf(file),
    );
    this.zones = new ZoneRules(documents, services.worker, (message) => this.frame.post(message));
    const subscriptions = [
      this.frame,
      listings.onDidRunSteps(() => {
        this.marks?.draftChanged();
        this.send('zones', 'watched');
      }),
      listings.onDidChangeActive((listing) => this.follow(listing)),
      listings.onDidChange((change) => this.notice(change)),
      listings.onDidChangeSelection((listing) => listing === this.tiles?.listing && this.send('selection')),
      vscode.languages.onDidChangeDiagnostics(() => this.send('watched')),
      panel.onDidChangeViewState(() => this.send()),
    ];
    panel.onDidDispose(() => {
      this.isDisposed = true;
      this.marks?.dispose();
      this.details.forget();
      this.zones.stopReading();
      for (const subscription of subscriptions) subscription.dispose();
    });
    this.follow(listings.active);
  }

  show(view: View | 'zones'): void {
    this.frame.deliver({ kind: 'view', view });
  }

  private follow(listing: Listing | undefined): void {
    this.tiles = listing && new ListingTiles(listing);
    const { worker, services } = this.tags;
    this.marks?.dispose();
    this.marks =
      this.tiles && new ShotMarks(this.tiles, { worker, onRead: () => this.send('watched'), report: services.report });
    const root = listing?.snapshot.root;
    this.panel.title = root ? vscode.l10n.t('Preview {0}', nameOf(root) || root) : vscode.l10n.t('Preview');
    if (root !== undefined && (this.allowed === undefined || !isWithin(root, this.allowed))) {
      this.frame.allow([vscode.Uri.file((this.allowed = root))]);
    }
    this.send(...PARTS);
  }

  private notice({ listing, kind, moved }: ListingChange): void {
    if (listing !== this.tiles?.listing) return;
    if (kind === 'files') return this.follow(listing);
    if (moved) this.tiles.linesMoved();
    this.marks?.draftChanged();
    this.send('watched', ...(moved ? (['order', 'selection'] as const) : []));
  }

  /** Schedules sending these parts, merging calls that come close together. A hidden panel gets them when shown. */
  private send(...parts: Part[]): void {
    for (const part of parts) this.due.add(part);
    if (this.timer) return;
    this.timer = setTimeout(() => {
      this.timer = undefined;
      if (!this.isDisposed && this.panel.visible) this.sendDue();
    }, GATHER_MS);
  }

  private sendDue(): void {
    const { tiles, due, watched, frame } = this;
    if (due.has('order'))
      frame.post({ kind: 'order', listing: tiles?.listing.uri.query, ids: [...(tiles?.lines.keys() ?? [])] });
    if (tiles && due.has('selection') && !this.keptSelection)
      frame.post({ kind: 'selection', ...selectionIn(tiles.listing) });
    if (due.has('zones')) frame.post({ kind: 'zones', zones: this.zones.of(tiles?.listing) });
    if (tiles && watched && due.has('watched')) {
      const described = tiles.describe(watched.ids);
      frame.post({ kind: 'tiles', tiles: watched.view === 'grid' ? this.marks!.addTo(described) : described });
      const file = watched.view === 'file' ? tiles.listing.draft.file(watched.ids[0] ?? -1) : undefined;
      if (file) this.details.show(tiles, file);
      else this.details.forget();
    }
    due.clear();
  }

  /** A file's URL for the page. The query changes with the file, so that the browser shows no cached older one. */
  private addressOf({ path, stamp }: ListedFile): string {
    return `${this.frame.addressOf(vscode.Uri.file(path.replace(/\p{Cs}/gu, '_')))}?${stamp.inode}-${stamp.size}-${stamp.modified}`;
  }

  private receive(message: FromPage): unknown {
    const { tiles } = this;
    const isCurrent = 'listing' in message && message.listing === tiles?.listing.uri.query;
    switch (message.kind) {
      case 'ready':
        this.details.forget();
        this.zones.stopReading();
        this.watched = undefined;
        return this.send('order', 'selection', 'zones');
      case 'watch':
        this.watched = message;
        this.due.add('watched');
        return this.sendDue();
      case 'picture':
        return this.answerPicture(message, isCurrent ? tiles.listing.draft.file(message.id) : undefined);
      case 'select':
        return isCurrent && this.select(tiles.listing, message.ids);
      case 'rename':
        return isCurrent && this.edit(() => tiles.rename(message.id, message.name));
      case 'rate':
        return isCurrent && this.edit(() => ratePhotos(this.tags, tiles.listing, message.ids, message.stars));
      case 'move':
        return (
          isCurrent &&
          this.edit(() => tiles.move(message.ids, message.before).then(() => this.select(tiles.listing, message.ids)))
        );
      case 'readZone':
        this.zones.stopReading();
        return isCurrent && message.zone && this.zones.read(tiles.listing, message.request, message.zone);
      case 'saveZone':
        return isCurrent && this.edit(() => this.zones.save(tiles.listing, message.zone, message.index));
      case 'insert':
        return this.inserter.insert(message.text);
      case 'run':
        return this.run(message.action, tiles?.listing);
    }
  }

  private async select(listing: Listing, ids: readonly number[]): Promise<void> {
    if (this.keptSelection) this.keptSelection.ids = ids;
    listing.select(ids);
    await editorCaughtUp();
    this.send('selection');
  }

  private edit(work: () => Promise<unknown>): Promise<unknown> {
    // The page already shows the expected result, so send the real state even if the edit fails.
    const done = this.editing.then(work).finally(() => this.send('order', 'watched'));
    this.editing = done.catch(() => undefined);
    return done;
  }

  private async answerPicture(
    { request, side, effort }: FromPage & { kind: 'picture' },
    file?: ListedFile,
  ): Promise<void> {
    // Each page numbers its requests from 1, so the answer must not reach a later page.
    const post = this.frame.poster();
    if (file?.kind !== 'file') return post({ kind: 'picture', request });
    const { display: found, improvable, cause } = await this.pictures.read({ path: file.path, side, effort });
    const display: Loadable | undefined =
      found?.kind === 'bytes'
        ? { ...found, bytes: new Uint8Array(found.bytes) }
        : found && { ...found, address: this.addressOf(file) };
    post({ kind: 'picture', request, display, improvable, cause });
  }

  /** A listing opens in the active group. If it covers the preview there, the preview moves beside it. */
  private async openListing(): Promise<void> {
    const { viewColumn } = this.panel;
    await vscode.commands.executeCommand('tagline.batchRenameFolder');
    if (viewColumn && vscode.window.activeTextEditor?.viewColumn === viewColumn)
      this.panel.reveal(vscode.ViewColumn.Beside, true);
  }

  private async run(action: Action, listing: Listing | undefined): Promise<unknown> {
    const { executeCommand } = vscode.commands;
    if (action === 'list' || !listing) return this.openListing();
    await this.editing;
    if (action === 'apply') return executeCommand('tagline.apply', listing.uri);
    if (action === 'number') return executeCommand('tagline.runPreset', 'number-files');
    if (action === 'template') return executeCommand('tagline.applyTemplate', listing.uri);
    // Undo works only in the editor that has the focus.
    return this.edit(async () => {
      const kept = (this.keptSelection = selectionIn(listing));
      try {
        await vscode.window.showTextDocument(listing.uri, { viewColumn: listing.editors[0]?.viewColumn });
        await executeCommand(action);
        this.panel.reveal();
        await editorCaughtUp();
        await this.select(listing, kept.ids);
      } finally {
        this.keptSelection = undefined;
        this.send('selection');
      }
    });
  }
}

function selectionIn(listing: Listing): { ids: number[]; current: number | undefined } {
  const ids = listing.selectedLines().flatMap((at) => listing.draft.file(listing.lines[at]!.file)?.id ?? []);
  const editor = listing.editors.find((shown) => shown === vscode.window.activeTextEditor) ?? listing.editors[0];
  const atCursor = listing.lines[editor?.selection.active.line ?? -1]?.file;
  return { ids, current: atCursor !== undefined && ids.includes(atCursor) ? atCursor : ids.at(-1) };
}
