/** Rename by example in a listing: the faint offer, with its code lens, quick fixes and commands. */
import * as vscode from 'vscode';
import { isCancellation } from '../host/host';
import { plainText } from '../host/text';
import type { Listing, ListingChange } from '../listing/listing';
import { LISTING_SELECTOR } from '../listing/listings';
import type { Services } from '../listing/services';
import { Offer } from './offer';
import { countLines, doTheSame } from './take';

const { l10n, window, workspace, languages } = vscode;
const SETTING = 'tagline.listing.offerByExample';
const LONGEST_DESCRIPTION = 80;

export function registerByExample({ context, listings, command, createWorker, log }: Services): void {
  // A process of its own, so that a search never holds up the steps.
  const worker = createWorker();
  const offers = new WeakMap<Listing, Offer>();
  const lensesChanged = new vscode.EventEmitter<void>();
  const isOn = (): boolean => workspace.getConfiguration().get(SETTING, true);
  // Nobody has asked for an offer, so its failure is only logged.
  const quietly = (work: Promise<unknown>): void =>
    void work.catch((error: unknown) => isCancellation(error) || log.warn(`No offer by example: ${String(error)}`));

  const announce = (): void => {
    const hasOffer = listings.active !== undefined && offers.get(listings.active)?.finding !== undefined;
    void vscode.commands.executeCommand('setContext', 'tagline.hasOffer', hasOffer);
    listings.redraw();
    lensesChanged.fire();
  };
  const offerOf = (listing: Listing): Offer => {
    if (!offers.has(listing)) offers.set(listing, new Offer(listing, worker, announce));
    return offers.get(listing)!;
  };
  const update = (listing: Listing, isTyped = false): void =>
    isOn() ? quietly(offerOf(listing).update(isTyped)) : offers.get(listing)?.hide();
  const onChange = ({ listing, origin }: ListingChange): void => {
    if (origin === 'notes') return;
    // While the user types, the last offer stays. After any other change it would be misleading.
    if (origin !== 'user' && origin !== 'step-result') offers.get(listing)?.hide();
    update(listing, origin === 'user');
  };
  const leaveAlone = (listing: Listing, ids: Iterable<number>): void => {
    const offer = offerOf(listing);
    for (const id of ids) if (listing.offer?.lines.has(id)) offer.leftAlone.add(id);
    update(listing);
  };

  command('tagline.doTheSame', async (uri?: unknown, scope?: unknown) => {
    const listing = listings.require(uri);
    const selected = scope === 'all' ? [] : listing.selectedFiles().map(({ id }) => id);
    try {
      await doTheSame(listing, offerOf(listing), selected.length > 1 ? selected : undefined);
    } finally {
      update(listing);
    }
  });
  command('tagline.leaveAlone', (uri?: unknown) => {
    const listing = listings.require(uri);
    leaveAlone(
      listing,
      listing.selectedFiles().map(({ id }) => id),
    );
  });
  command('tagline.dismissOffer', (uri?: unknown) => offers.get(listings.require(uri))?.hide());

  const provideCodeLenses: vscode.CodeLensProvider['provideCodeLenses'] = ({ uri }) => {
    const listing = listings.get(uri);
    const { lesson, readings: [best] = [] } = (listing && offers.get(listing)?.finding) ?? {};
    if (!listing || !lesson || !best) return [];
    // The lens goes below an example, so that it does not push away the line that is being typed.
    const examples =
      lesson.typed.size > 0 ? [...lesson.typed.keys()] : lesson.steps[0]!.learned!.examples.map(([id]) => id);
    const atCursor = listing.selectedFiles().find(({ id }) => examples.includes(id))?.id;
    const line = Math.min(listing.lineOf(atCursor ?? examples.at(-1)!) + 1, listing.lines.length - 1);
    const { description } = best;
    const short =
      description.length > LONGEST_DESCRIPTION ? `${description.slice(0, LONGEST_DESCRIPTION)}…` : description;
    const take = l10n.t('Do the Same to the Rest ({0})', countLines(best.changed));
    const title = `$(wand)\u00a0${take}: ${plainText(short)}`;
    const range = new vscode.Range(line, 0, line, 0);
    return [
      new vscode.CodeLens(range, { title, tooltip: best.rules, command: 'tagline.doTheSame', arguments: [uri, 'all'] }),
      new vscode.CodeLens(range, { title: l10n.t('Dismiss'), command: 'tagline.dismissOffer', arguments: [uri] }),
    ];
  };
  const provideCodeActions: vscode.CodeActionProvider['provideCodeActions'] = ({ uri }, { start }) => {
    const listing = listings.get(uri);
    if (!listing || !offers.get(listing)?.finding) return [];
    const fix = (title: string, id: string): vscode.CodeAction =>
      Object.assign(new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix), {
        command: { title, command: id, arguments: [uri] },
      });
    const wouldChange = listing.offer?.lines.get(listing.lines[start.line]?.file ?? -1)?.row !== undefined;
    return [
      fix(l10n.t('Do the same to the rest'), 'tagline.doTheSame'),
      ...(wouldChange ? [fix(l10n.t('Leave this one alone'), 'tagline.leaveAlone')] : []),
    ];
  };

  listings.onReset.push(leaveAlone);
  context.subscriptions.push(
    listings.onDidChange(onChange),
    listings.onDidOpen((listing) => listing.restored && update(listing)),
    listings.onDidClose((listing) => offers.get(listing)?.hide()),
    listings.onDidChangeActive(announce),
    window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => {
      const listing = listings.get(textEditor.document.uri);
      const offer = listing && offers.get(listing);
      if (offer) quietly(offer.show());
    }),
    workspace.onDidChangeConfiguration(
      (change) => change.affectsConfiguration(SETTING) && listings.all.forEach((listing) => update(listing)),
    ),
    languages.registerCodeLensProvider(LISTING_SELECTOR, {
      onDidChangeCodeLenses: lensesChanged.event,
      provideCodeLenses,
    }),
    languages.registerCodeActionsProvider(LISTING_SELECTOR, { provideCodeActions }),
  );
}
