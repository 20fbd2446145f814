import * as vscode from 'vscode';
import { parentOf } from '../../files/paths';
import { TRASH_FOLDER } from '../../files/scan';
import type { ListingOptions } from '../../listing/snapshot';
import type { ListingChecks } from './checks';
import type { Listing } from './listing';
import type { Services } from './services';

const QUIET_MS = 500;
/** With more folders than this, one watcher on their common root is used. */
const MOST_WATCHERS = 20;
/** Watchers are suspended for a larger batch, since VS Code checks each changed file and would slow it down. */
const LARGE_BATCH = 1000;

function patternsOf({ selection, subfolders }: ListingOptions, root: string): [folder: string, glob: string][] {
  const globs = new Map((selection.items ?? []).map((item) => [parentOf(item), '*']));
  for (const folder of selection.folders) globs.set(folder, subfolders ? '**' : '*');
  return globs.size > MOST_WATCHERS ? [[root, '**']] : [...globs];
}

/** Watches a listing's folders. An unedited listing is refreshed; an edited one only has its stale lines marked. */
class DiskWatch {
  private watchers: vscode.Disposable[] = [];
  private watched = '';
  private timer?: NodeJS.Timeout;
  private busy = false;
  private disposed = false;
  /** Whether a check was left out because the listing's tab was closed. */
  isBehind = false;

  constructor(
    private readonly services: Services,
    private readonly checks: ListingChecks,
    private readonly listing: Listing,
  ) {}

  watch(): void {
    const { options, root } = this.listing.snapshot;
    const patterns = patternsOf(options, root);
    if (JSON.stringify(patterns) === this.watched) return;
    this.watched = JSON.stringify(patterns);
    for (const watcher of this.watchers) watcher.dispose();
    const notice = ({ path }: vscode.Uri): unknown => path.includes(`/${TRASH_FOLDER}`) || this.checkSoon();
    this.watchers = patterns.map(([folder, glob]) => {
      const watcher = vscode.workspace.createFileSystemWatcher(
        new vscode.RelativePattern(vscode.Uri.file(folder), glob),
      );
      for (const on of [watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete]) on(notice);
      return watcher;
    });
  }

  /** Schedules a comparison with the disk. The delay grows with the listing, as a folder may keep changing. */
  checkSoon(): void {
    this.timer ??= setTimeout(() => void this.check(), QUIET_MS + this.listing.snapshot.files.length / 20);
  }

  /** Stops watching until the running batch has ended. */
  suspend(): void {
    for (const watcher of this.watchers.splice(0)) watcher.dispose();
    this.watched = '';
    this.checkSoon();
  }

  dispose(): void {
    this.disposed = true;
    clearTimeout(this.timer);
    for (const watcher of this.watchers) watcher.dispose();
  }

  private async check(): Promise<void> {
    const { listing, services } = this;
    this.timer = undefined;
    this.isBehind = !listing.hasTab;
    if (this.disposed || this.isBehind) return;
    if (this.busy || services.batches.isRunning) return this.checkSoon();
    this.watch();
    this.busy = true;
    try {
      await listing.reader.settled();
      const { snapshot } = listing;
      const files = snapshot.files.flatMap(({ path, kind, stamp, gone }) => (gone ? [] : { path, kind, stamp }));
      const stale = await services.worker.run('findStale', { options: snapshot.options, files });
      if (listing.snapshot !== snapshot || services.batches.isRunning) return this.checkSoon();
      const differs = stale.added.length + stale.changed.length + stale.missing.length > 0;
      if (differs && listing.draft.isClean()) await listing.reader.refresh({ onlyIfClean: true });
      if (listing.snapshot === snapshot) this.checks.setStale(listing, stale);
    } catch (error) {
      services.log.warn(`${listing.snapshot.root}: ${String(error)}`);
      const missing = listing.snapshot.files.map(({ path }) => path);
      this.checks.setStale(listing, { missing, changed: [], added: [] });
    } finally {
      this.busy = false;
    }
  }
}

export function registerDiskWatch(services: Services, checks: ListingChecks): void {
  const { context, listings } = services;
  const watches = new Map<Listing, DiskWatch>();
  let wasFocused = vscode.window.state.focused;
  context.subscriptions.push(
    listings.onDidOpen((listing) => {
      const watch = new DiskWatch(services, checks, listing);
      watches.set(listing, watch);
      watch.watch();
      if (listing.restored) watch.checkSoon();
    }),
    listings.onDidChange(({ listing, kind }) => kind === 'files' && watches.get(listing)?.watch()),
    services.batches.onDidStart(
      (planned) => planned.length > LARGE_BATCH && watches.forEach((watch) => watch.suspend()),
    ),
    listings.onDidChangeActive((listing) => {
      const watch = listing && watches.get(listing);
      if (watch?.isBehind) watch.checkSoon();
    }),
    services.batches.onDidFinish(() => watches.forEach((watch, { hasTab }) => (watch.isBehind ||= !hasTab))),
    listings.onDidClose((listing) => {
      watches.get(listing)?.dispose();
      watches.delete(listing);
    }),
    // Also check on focus: network drives send no events, and files are mostly changed from another window.
    vscode.window.onDidChangeWindowState(({ focused }) => {
      if (focused && !wasFocused) for (const watch of watches.values()) watch.checkSoon();
      wasFocused = focused;
    }),
    { dispose: () => watches.forEach((watch) => watch.dispose()) },
  );
}
