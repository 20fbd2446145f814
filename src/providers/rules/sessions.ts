import * as vscode from 'vscode';
import { ProblemError } from '../../files/problem';
import type { TaskWorker } from '../../worker/client';
import type { Listing, ListingChange } from '../listing/listing';
import { openTabs } from '../locations';
import { withProgress } from '../progress';
import type { Services } from '../services';
import { isPreset, presetPath, sameUri } from './preset-documents';
import { RULES_OWNER, Session, type SessionHost, type StoredSession } from './session';

/** Which preset each listing follows. A preset that comes to stand beside a listing, or is typed in there, takes it. */
export class Sessions {
  /** Of its own, as it may have to be killed. */
  readonly worker: TaskWorker;
  private readonly sessions = new Map<Listing, Session>();
  /** The preset whose preview was applied or stopped, and must not come back just because it is still open. */
  private readonly finished = new WeakMap<Listing, vscode.Uri>();
  /** After a reload a listing is on screen before its text has caught up, and its stored session is taken up. */
  private readonly ready = new WeakSet<Listing>();
  private neighbours = new Set<string>();
  private readonly updated = new vscode.EventEmitter<void>();
  readonly onDidUpdate = this.updated.event;
  private readonly host: SessionHost;

  constructor(private readonly services: Services) {
    const { context, listings, log, report } = services;
    const { window, workspace } = vscode;
    this.worker = services.createWorker();
    this.host = { worker: this.worker, log, report, onUpdate: () => this.updated.fire() };
    const runAll = (): void => this.withTabs().forEach((session) => session.runSoon(0));
    listings.beforePropose.push((listing) => this.settle(listing));
    context.subscriptions.push(
      listings.onDidOpen((listing) => this.restore(listing)),
      listings.onDidChange((change) => this.notice(change)),
      listings.onDidClose((listing) => this.forget(listing)),
      window.onDidChangeVisibleTextEditors(() => this.meetNeighbours()),
      // A document that is given the language counts as opened.
      workspace.onDidOpenTextDocument((document) => isPreset(document) && this.meetNeighbours()),
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0 && isPreset(document)) this.typedIn(document);
      }),
      // It may be a list, a table or a preset that the rules name.
      workspace.onDidSaveTextDocument(({ uri }) => uri.scheme === 'file' && runAll()),
      workspace.onDidGrantWorkspaceTrust(runAll),
      { dispose: () => this.all.forEach((session) => session.end()) },
    );
  }

  get all(): Session[] {
    return [...this.sessions.values()];
  }

  of(listing: Listing | undefined): Session | undefined {
    return listing && this.sessions.get(listing);
  }

  /** The one that runs this preset, itself or through `use`; that of the active listing if there are several. */
  running(preset: vscode.Uri): Session | undefined {
    const path = presetPath(preset);
    const runs = (session: Session | undefined): boolean =>
      session !== undefined &&
      (sameUri(session.preset, preset) || session.shown?.preview.presets.includes(path) === true);
    return [this.of(this.services.listings.active), ...this.all].find(runs);
  }

  start(listing: Listing, document: vscode.TextDocument): Session {
    const [preset, text] = [document.uri, document.getText()];
    const session = this.sessions.get(listing) ?? new Session(this.host, listing, { preset, text });
    this.sessions.set(listing, session);
    this.finished.delete(listing);
    session.follow(preset, text);
    this.updated.fire();
    return session;
  }

  async stop(listing: Listing): Promise<void> {
    await this.forget(listing)?.takeBack();
  }

  private forget(listing: Listing): Session | undefined {
    const session = this.sessions.get(listing);
    if (!session) return undefined;
    session.end();
    this.sessions.delete(listing);
    this.finished.set(listing, session.preset);
    this.updated.fire();
    return session;
  }

  private notice(change: ListingChange): void {
    const { listing, origin } = change;
    const session = this.sessions.get(listing);
    if (!session) return;
    if (origin === 'apply' || origin === 'discard' || listing.state(RULES_OWNER) === undefined) {
      this.forget(listing);
      if (listing.state(RULES_OWNER) !== undefined) listing.setState(RULES_OWNER, undefined);
    } else if (!session.notice(change)) this.stop(listing).catch(this.services.report);
  }

  /** A preset with an error changes nothing, whatever the listing still shows of its last good state. */
  private async settle(listing: Listing): Promise<void> {
    const session = this.sessions.get(listing);
    if (!session) return;
    await withProgress(vscode.l10n.t('Running the rules'), async (control) => {
      while (!(await session.run(control))) control.signal.throwIfAborted();
    });
    if (!session.failure) return;
    const { code, path, message, line } = session.failure.problem;
    throw new ProblemError(code, path, `${message} ${vscode.l10n.t('Mend the rules, or stop their preview.')}`, line);
  }

  private restore(listing: Listing): void {
    this.ready.add(listing);
    this.sessions.get(listing)?.end();
    const stored = listing.state(RULES_OWNER) as StoredSession | undefined;
    if (stored?.version !== 1) return this.meetNeighbours();
    const preset = vscode.Uri.parse(stored.preset);
    const session = new Session(this.host, listing, { preset, text: stored.text, stored });
    this.sessions.set(listing, session);
    // Asking for an unsaved document would make a new one. If it comes back, it is met as a neighbour.
    const opening = preset.scheme === 'untitled' ? undefined : vscode.workspace.openTextDocument(preset);
    const resume = (text = session.text): void => {
      if (sameUri(session.preset, preset)) session.follow(preset, text);
      this.meetNeighbours();
    };
    void Promise.resolve(opening).then(
      (document) => resume(document?.getText()),
      () => resume(),
    );
  }

  /** A document outlives its tab for a while, and an edit would bring the tab back. */
  private withTabs(): Session[] {
    const tabs = openTabs();
    return this.all.filter(({ listing }) => tabs.some(({ uri }) => sameUri(uri, listing.uri)));
  }

  private visibleListing(): Listing | undefined {
    const { active, all } = this.services.listings;
    return [active, ...all].find((listing) => listing && this.ready.has(listing) && listing.editors.length > 0);
  }

  private meetNeighbours(): void {
    const listing = this.visibleListing();
    const presets = vscode.window.visibleTextEditors.map(({ document }) => document).filter(isPreset);
    const keyOf = ({ uri }: vscode.TextDocument): string => `${listing?.uri.toString()} ${uri.toString()}`;
    const arrived = presets.find((document) => !this.neighbours.has(keyOf(document)));
    this.neighbours = new Set(listing ? presets.map(keyOf) : []);
    if (!listing || !arrived) return;
    const session = this.sessions.get(listing);
    const own = session && presets.find(({ uri }) => sameUri(uri, session.preset));
    const finished = this.finished.get(listing);
    if (own && own.getText() !== session.text) this.start(listing, own);
    else if (!own && !(finished && sameUri(finished, arrived.uri)) && !this.isUsedIn(listing, arrived))
      this.start(listing, arrived);
  }

  private typedIn(document: vscode.TextDocument): void {
    const following = this.withTabs().filter(({ preset }) => sameUri(preset, document.uri));
    for (const session of following) session.follow(document.uri, document.getText());
    const listing = document === vscode.window.activeTextEditor?.document ? this.visibleListing() : undefined;
    const isFollowed = following.some((session) => session.listing === listing);
    if (listing && !isFollowed && !this.isUsedIn(listing, document)) this.start(listing, document);
  }

  private isUsedIn(listing: Listing, { uri }: vscode.TextDocument): boolean {
    return this.sessions.get(listing)?.shown?.preview.presets.includes(presetPath(uri)) === true;
  }
}
