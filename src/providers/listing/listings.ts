import { createHash } from 'node:crypto';
import * as vscode from 'vscode';
import { joinPath, nameOf } from '../../files/paths';
import { ProblemError } from '../../files/problem';
import { rootOfSelection, type Selection } from '../../files/scan';
import { setAside } from '../../files/stored-file';
import { Draft, type DraftState } from '../../listing/draft/draft';
import { DraftStore } from '../../listing/draft/draft-store';
import { unpackSnapshot, type PackedSnapshot } from '../../listing/packed-snapshot';
import type { ListedFile, ListingOptions } from '../../listing/snapshot';
import type { TaskWorker } from '../../worker/client';
import type { Host } from '../host/host';
import { openTabs } from '../host/locations';
import { EarlyTabs } from './early-tabs';
import { Listing, type ListingChange } from './listing';
import { readToOpen } from './listing-reader';
import type { ShownNames } from './names-tabs';

export const LISTING_SCHEME = 'tagline';
export const LISTING_SELECTOR: vscode.DocumentSelector = { scheme: LISTING_SCHEME };

export interface OpenOptions extends Partial<Omit<ListingOptions, 'selection'>> {
  /** The name of the tab. Default: the folder's name. */
  readonly name?: string;
  readonly show?: vscode.TextDocumentShowOptions;
}

/** Adds a section to the hover of a line. Add names and tags with `appendText`, so that they stay text. */
export type HoverSource = (
  at: { listing: Listing; file: ListedFile; line: number },
  token: vscode.CancellationToken,
) => vscode.ProviderResult<vscode.MarkdownString>;

/** The listings of this window. */
export class Listings {
  readonly hoverSources: HoverSource[] = [];
  /** Awaited before a listing is reviewed or applied, so that a feature can bring its part up to date. */
  readonly beforePropose: ((listing: Listing) => Promise<void>)[] = [];
  /** Told of the lines that the user resets, before they are reset. */
  readonly onReset: ((listing: Listing, ids: ReadonlySet<number>) => void)[] = [];
  private readonly redrawn = new vscode.EventEmitter<void>();
  readonly onDidAskRedraw = this.redrawn.event;
  private readonly changed = new vscode.EventEmitter<ListingChange>();
  private readonly activated = new vscode.EventEmitter<Listing | undefined>();
  private readonly selected = new vscode.EventEmitter<Listing>();
  private readonly opened = new vscode.EventEmitter<Listing>();
  private readonly closed = new vscode.EventEmitter<Listing>();
  private readonly stepsRan = new vscode.EventEmitter<Listing>();
  /** Fires when steps have run, and also when a run has a first result or was cancelled. */
  readonly onDidRunSteps = this.stepsRan.event;
  readonly onDidChange = this.changed.event;
  readonly onDidChangeActive = this.activated.event;
  readonly onDidChangeSelection = this.selected.event;
  /** Fires when a listing opens, including those that are restored after a window reload. */
  readonly onDidOpen = this.opened.event;
  readonly onDidClose = this.closed.event;
  private readonly loaded = new Map<string, Listing>();
  /** Listings that have been read and are being opened. Their draft is built while the editor draws the text. */
  private readonly arriving = new Map<string, { found: PackedSnapshot; shown: PromiseLike<unknown> }>();
  /** The latest call of `open` for each key. A second one waits for it, since columns can take long to read. */
  private readonly opening = new Map<string, Promise<Listing>>();
  private readonly earlyTabs = new EarlyTabs();
  private latest?: Listing;

  /** A separate worker for rules, since it has to be killed when a rule does not end. */
  readonly rulesWorker: TaskWorker;

  constructor(private readonly host: Host) {
    this.rulesWorker = host.createWorker();
  }

  /** The listing that had the focus last, for as long as it has a tab. */
  get active(): Listing | undefined {
    return this.latest;
  }

  get all(): Listing[] {
    return [...this.loaded.values()].filter((listing) => listing.text.document);
  }

  /** Has the lines decorated again, though no draft has changed. */
  redraw(): void {
    this.redrawn.fire();
  }

  get(uri: vscode.Uri): Listing | undefined {
    const listing = uri.scheme === LISTING_SCHEME ? this.loaded.get(keyOf(uri)) : undefined;
    return listing?.text.document && listing.uri.path === uri.path ? listing : undefined;
  }

  /** The listing that has this URI's key but another path. VS Code's Save As asks for such URIs. */
  beside(uri: vscode.Uri): Listing | undefined {
    const listing = this.loaded.get(keyOf(uri));
    return listing?.uri.path === uri.path ? undefined : listing;
  }

  /** The listing that a command applies to: the one with this URI, or else the active one. Throws if there is none. */
  require(uri?: unknown): Listing {
    const listing = (uri instanceof vscode.Uri && this.get(uri)) || this.active;
    if (!listing) throw new Error(vscode.l10n.t('No listing is open. Run "Tagline: Batch Rename Folder" first.'));
    return listing;
  }

  /** Opens the listing of a selection. If it has stored edits, they are restored. */
  async open(selection: Selection, { name, show, ...given }: OpenOptions = {}): Promise<Listing> {
    const workspace = this.host.context.storageUri?.path ?? '';
    const identity = JSON.stringify([workspace, name, selection.folders, selection.items ?? []]);
    const key = createHash('sha256').update(identity).digest('hex').slice(0, 16);
    const uri = uriOf(key, rootOfSelection(selection), name);
    const start = (): Promise<Listing> => this.openAt(uri, selection, given, show);
    const opened = this.opening.get(key)?.then(start) ?? start();
    this.opening.set(key, opened);
    return opened.finally(() => this.opening.get(key) === opened && this.opening.delete(key));
  }

  private async openAt(
    uri: vscode.Uri,
    selection: Selection,
    given: Partial<ListingOptions>,
    show: OpenOptions['show'],
  ): Promise<Listing> {
    const key = keyOf(uri);
    // From a stored listing without edits, only the columns and the sort order are needed.
    const layout = this.loaded.has(key) ? undefined : new DraftStore(key).layoutIfClean();
    const known = layout ? undefined : this.load(uri);
    const resumes = known && (known.text.document || !known.draft.isClean());
    let found: PackedSnapshot | undefined;
    let tab: ShownNames | undefined;
    if (!resumes) {
      const { columns, sort } = layout ?? known?.snapshot.options ?? {};
      const usual = vscode.workspace.getConfiguration('tagline').get<string[]>('listing.columns');
      const options = { columns: columns ?? usual, sort, ...given, selection };
      const onSorting = (): void => (this.get(uri) ? undefined : this.earlyTabs.open(uri, reading, show));
      const reading = readToOpen(this.host, uri, options, show, onSorting);
      ({ found, tab } = await reading);
    }
    const shown =
      tab?.replace(uri, found!.rows) ??
      this.earlyTabs.finish(uri) ??
      vscode.window.showTextDocument(uri, { preview: false, ...show });
    if (found && !this.get(uri)) this.arriving.set(key, { found, shown });
    await Promise.resolve(shown).catch((error: unknown) => {
      this.arriving.delete(key);
      throw error;
    });
    const listing = this.load(uri);
    if (!listing) throw new vscode.CancellationError();
    this.updateActive(listing);
    if (resumes && listing.draft.isClean()) await listing.refresh({ ...given, selection });
    else if (resumes && Object.keys(given).length > 0) await listing.refresh(given);
    return listing;
  }

  /** The text of a listing that is being opened, for as long as it has no draft. */
  arrivingText(uri: vscode.Uri): Promise<string> | undefined {
    const rows = this.arriving.get(keyOf(uri))?.found.rows;
    return rows ? Promise.resolve(`${rows}\n`) : this.earlyTabs.textOf(uri);
  }

  /** Returns the listing with this URI, loading it from the draft store if it is not open. */
  load(uri: vscode.Uri): Listing | undefined {
    const key = keyOf(uri);
    if (this.beside(uri) || !uri.path.endsWith('.tagline')) return undefined;
    if (this.arriving.has(key)) return this.receive(uri);
    if (this.loaded.has(key) || !/^[0-9a-f]{16}$/.test(key)) return this.loaded.get(key);
    const store = new DraftStore(key);
    try {
      const stored = store.read();
      return stored && this.add(uri, stored.draft, store, stored.saved);
    } catch (error) {
      // A newer Tagline's draft must not be overwritten. A damaged one is kept under another name.
      if (error instanceof ProblemError && error.problem.code === 'newer-format') throw error;
      setAside(store.folder, error);
      this.host.report(error);
      return undefined;
    }
  }

  /** Starts following VS Code's documents. Call it after all features subscribe: it announces the open listings. */
  start(): void {
    const { workspace, window } = vscode;
    const runAll = (): void => this.all.forEach(({ steps }) => steps.runAnew());
    this.host.context.subscriptions.push(
      workspace.onDidOpenTextDocument((document) => this.bind(document)),
      workspace.onDidCloseTextDocument((document) => this.release(document)),
      workspace.onDidChangeTextDocument((event) => this.get(event.document.uri)?.text.notice(event)),
      window.onDidChangeActiveTextEditor(() => this.updateActive()),
      window.tabGroups.onDidChangeTabs(
        ({ opened, closed }) => opened.length + closed.length > 0 && this.updateActive(),
      ),
      window.onDidChangeVisibleTextEditors(() => this.all.forEach(({ text }) => text.selection.restore())),
      window.onDidChangeTextEditorSelection(({ textEditor, selections }) => {
        const listing = this.get(textEditor.document.uri);
        listing?.text.selection.note(selections);
        if (listing) this.selected.fire(listing);
      }),
      // The saved file may be a list, a table or a preset that the rules name.
      workspace.onDidSaveTextDocument(({ uri }) => uri.scheme === 'file' && runAll()),
      workspace.onDidGrantWorkspaceTrust(runAll),
      { dispose: () => this.all.forEach((listing) => listing.text.flush()) },
    );
    for (const document of workspace.textDocuments) this.bind(document);
  }

  private receive(uri: vscode.Uri): Listing {
    const key = keyOf(uri);
    const { found, shown } = this.arriving.get(key)!;
    this.arriving.delete(key);
    const draft = new Draft(unpackSnapshot(found));
    const listing = this.add(uri, draft, new DraftStore(key), { lines: draft.lines.slice(), layers: draft.layers });
    if (found.stamps) listing.text.storeSoon();
    else listing.reader.readStamps(shown).catch(this.host.report);
    return listing;
  }

  private add(uri: vscode.Uri, draft: Draft, store: DraftStore, saved: DraftState): Listing {
    const host = { ...this.host, rulesWorker: this.rulesWorker, onDidRun: () => this.stepsRan.fire(listing) };
    const listing: Listing = new Listing(host, uri, draft, { store, saved }, (change) => this.changed.fire(change));
    this.loaded.set(keyOf(uri), listing);
    return listing;
  }

  private bind(document: vscode.TextDocument): void {
    const listing = document.uri.scheme === LISTING_SCHEME ? this.load(document.uri) : undefined;
    if (!listing) return;
    const announce = (): void => {
      this.opened.fire(listing);
      listing.steps.runSoon();
      this.updateActive();
    };
    const catchingUp = listing.text.bind(document);
    if (catchingUp) void catchingUp.catch(this.host.report).then(announce);
    else announce();
  }

  private release({ uri }: vscode.TextDocument): void {
    const listing = this.get(uri);
    if (!listing) return;
    listing.steps.stop();
    listing.text.flush();
    this.loaded.delete(keyOf(uri));
    this.updateActive();
    this.closed.fire(listing);
  }

  private updateActive(shown?: Listing): void {
    const focused = vscode.window.activeTextEditor?.document.uri;
    const withTabs = openTabs().flatMap(({ uri }) => this.get(uri) ?? []);
    const kept = withTabs.find((listing) => listing === this.latest) ?? withTabs[0];
    const active = shown ?? (focused && this.get(focused)) ?? kept;
    if (active === this.latest) return;
    this.latest = active;
    this.activated.fire(active);
  }
}

/** A listing's URI. The path is only shown in the tab and breadcrumbs; the key in the query identifies the draft. */
function uriOf(key: string, root: string, name?: string): vscode.Uri {
  const shown = name === undefined ? (nameOf(root) ? root : 'Files') : joinPath(root, name);
  const path = `/${shown.replace(/^\/+/, '').replace(/\p{Cs}/gu, '_')}.tagline`;
  return vscode.Uri.from({ scheme: LISTING_SCHEME, path, query: key });
}

function keyOf(uri: vscode.Uri): string {
  return uri.query;
}
