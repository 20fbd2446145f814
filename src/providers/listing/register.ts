import * as vscode from 'vscode';
import { pruneState } from '../../listing/prune-state';
import { registerApplying } from './applying';
import { ListingChecks } from './checks';
import { CompanionNotes } from './companion-notes';
import { registerDecorations } from './decorations';
import { registerDiagnostics } from './diagnostics';
import { registerDiskWatch } from './disk-watch';
import { registerEmptyListing } from './empty-listing';
import { ListingFileSystem } from './file-system';
import { registerHover } from './hover';
import { registerLineCommands } from './line-commands';
import { LISTING_SCHEME } from './listings';
import { registerNamesTabs } from './names-tabs';
import { registerOpenCommands } from './open-commands';
import { registerSaveAs, SaveAsTargets } from './save-as';
import type { Services } from './services';
import { registerStatusBar } from './status-bar';
import { registerSuggestions } from './suggestions';
import { registerTakeCompanions } from './take-companions';
import { registerViewCommands } from './view-commands';

export function registerListing(services: Services): void {
  const { context, listings, log } = services;
  context.subscriptions.push(
    vscode.workspace.registerFileSystemProvider(
      LISTING_SCHEME,
      new ListingFileSystem(listings, new SaveAsTargets(services)),
      {
        isCaseSensitive: true,
      },
    ),
    registerNamesTabs(),
  );
  const checks = new ListingChecks(services);
  const companions = new CompanionNotes(services);
  registerOpenCommands(services);
  registerViewCommands(services);
  registerLineCommands(services, checks);
  registerApplying(services);
  registerSaveAs(services);
  registerDiagnostics(services, checks);
  registerTakeCompanions(services, checks);
  registerDecorations(services, checks, companions);
  registerStatusBar(services, checks);
  registerEmptyListing(services);
  registerHover(services);
  listings.hoverSources.push(({ listing, file }) => companions.hoverFor(listing, file));
  registerSuggestions(services);
  registerDiskWatch(services, checks);
  pruneState('drafts').catch((error) => log.warn(String(error)));
}
