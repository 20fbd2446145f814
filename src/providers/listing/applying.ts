import * as vscode from 'vscode';
import type { Outcome } from '../../batch/results';
import { isWithin, joinPath, nameOf } from '../../files/paths';
import { isError } from '../../files/problem';
import { remainderOf } from '../../listing/draft/applied';
import type { DraftState } from '../../listing/draft/draft';
import { problemsOf } from '../../listing/draft/line-problems';
import { propose } from '../../listing/draft/propose';
import type { Proposal } from '../batches/batches';
import { reviewSourceOf } from './batch-source';
import type { Listing } from './listing';
import type { Services } from './services';
import { takeCompanions } from './take-companions';

interface Submission extends DraftState {
  readonly listing: Listing;
}

/** Registers Review and Apply for a listing, and refreshes the affected listings after each batch. */
export function registerApplying(services: Services): void {
  const { context, listings, batches, command, report } = services;
  const submissions = new WeakMap<Proposal, Submission>();
  const applying = new Set<Listing>();

  const submit = async (listing: Listing): Promise<Proposal> => {
    await listing.reader.settled();
    await listing.steps.prepare();
    for (const prepare of listings.beforePropose) await prepare(listing);
    const source = reviewSourceOf(listings, listing, () => proposalOf(listing));
    const submission = { listing, lines: listing.lines.slice(), layers: listing.draft.layers };
    const proposal: Proposal = {
      ...proposalOf(listing),
      source,
      takeCompanions: () => takeCompanions(services, listing).then(() => submit(listing)),
      applyLatest: () => apply(listing),
      // Otherwise a cover that the file already has would stay a pending edit for ever.
      onNothingToDo: () =>
        proposal.request.changes.length > 0 && settle(submission, proposal, { effects: [], problems: [] }),
    };
    submissions.set(proposal, submission);
    return proposal;
  };
  const apply = async (listing: Listing): Promise<Outcome['status'] | undefined> => {
    if (applying.has(listing)) return undefined;
    applying.add(listing);
    try {
      await listing.text.saveQuietly();
      const outcome = await batches.apply(await submit(listing));
      await listing.reader.settled();
      return outcome?.status;
    } finally {
      applying.delete(listing);
    }
  };
  command('tagline.apply', (uri?: unknown) => apply(listings.require(uri)));
  command('tagline.review', async (uri?: unknown) => batches.review(await submit(listings.require(uri))));

  const savedByHand = new WeakSet<vscode.TextDocument>();
  context.subscriptions.push(
    vscode.workspace.onWillSaveTextDocument(({ document, reason }) => {
      const listing = listings.get(document.uri);
      if (listing && reason === vscode.TextDocumentSaveReason.Manual && !listing.text.savesQuietly)
        savedByHand.add(document);
      else savedByHand.delete(document);
    }),
    vscode.workspace.onDidSaveTextDocument((document) => {
      const listing = listings.get(document.uri);
      if (savedByHand.delete(document) && listing) apply(listing).catch(report);
    }),
    batches.onDidFinish(({ outcome, proposal }) => {
      if (outcome.status !== 'done') return;
      const { effects } = outcome;
      const submission = proposal && submissions.get(proposal);
      if (submission) settle(submission, proposal, outcome).catch(report);
      for (const listing of listings.all) {
        const { root } = listing.snapshot;
        const touched = effects.some(
          ({ from, to }) => isWithin(from, root) || isWithin(to, root) || isWithin(root, from),
        );
        if (touched && listing !== submission?.listing && listing.hasTab)
          listing.reader.refresh({ effects }).catch(report);
      }
    }),
  );
}

function proposalOf(listing: Listing): Proposal {
  const proposed = propose(listing.draft);
  const source = joinPath(listing.snapshot.root, nameOf(listing.uri.path));
  return { request: proposed.request, problems: problemsOf(listing.draft, proposed, source) };
}

/** Updates the draft after its batch: applied edits are removed, and skipped ones stay. */
function settle(
  submission: Submission,
  proposal: Proposal,
  { effects, problems }: Pick<Outcome, 'effects' | 'problems'>,
): Promise<void> {
  const { listing } = submission;
  const skipped = new Set([...(proposal.problems ?? []), ...problems].filter(isError).map(({ path }) => path));
  const { applied, layers } = remainderOf(listing.draft, submission, skipped);
  listing.text.forgetSteps(layers);
  const whole = skipped.size === 0;
  return listing.reader.refresh({ effects, applied, resort: whole, restore: whole });
}
