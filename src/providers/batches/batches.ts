import * as vscode from 'vscode';
import type { BatchRequest } from '../../batch/change';
import type { Effect, Outcome, Plan } from '../../batch/results';
import type { Control } from '../../files/control';
import { nameOf } from '../../files/paths';
import { isError, type Problem } from '../../files/problem';
import type { TaskWorker } from '../../worker/client';
import type { BatchJob, Recovery } from '../../worker/tasks/batch';
import type { Host } from '../host/host';
import { withProgress } from '../host/progress';
import { plainText } from '../host/text';
import { askForDrive } from './absent-drive';
import { confirm, type ConfirmationTexts } from './confirmation';
import { moveInEditor, pathsWithTabs } from './editor-moves';
import { ImportUpdates } from './import-updates';
import { findLinkUpdates, rewritesMarkdown, withLinksShown, type LinkUpdates } from './link-updates';
import { announce } from './outcome';
import { withPlaylistSettings } from './playlist-settings';
import { Reviews, type ReviewSource } from './reviews';
import { NO_SOURCE_MOVES, type SourceMoves } from './source-moves';

export interface Proposal {
  readonly request: BatchRequest;
  /** Problems found before planning. An error means that its file was left out of the request. */
  readonly problems?: readonly Problem[];
  /** Runs on Apply in the review, for changes that may be edited meanwhile. Default: applies this proposal. */
  readonly applyLatest?: () => Promise<unknown>;
  /** Called when Apply finds that the files already match the proposal. */
  readonly onNothingToDo?: () => unknown;
  /** Adds the companions where the changes are edited, and proposes them anew. Default: the engine adds them. */
  readonly takeCompanions?: () => Promise<Proposal>;
  /** Supplies the latest changes, so that an open review stays up to date. */
  readonly source?: ReviewSource<Pick<Proposal, 'request' | 'problems'>>;
}

export interface BatchEvent {
  readonly outcome: Outcome;
  /** The proposal that was passed to `apply`. Absent for undo, redo and recovery. */
  readonly proposal?: Proposal;
}

/** A callback that runs before a batch. `ended` resolves after `onDidFinish`, or when the engine has failed. */
type Preparation = (planned: readonly Effect[], ended: Promise<void>) => Promise<void>;

/** Takes proposed changes to the disk: plans, reviews, confirms, shows progress and reports the outcome. */
export class Batches {
  readonly reviews: Reviews;
  private readonly finished = new vscode.EventEmitter<BatchEvent>();
  /** Fires after every run of the engine, whatever its status. */
  readonly onDidFinish = this.finished.event;
  private readonly started = new vscode.EventEmitter<readonly Effect[]>();
  /** Fires with the planned effects when a batch starts. */
  readonly onDidStart = this.started.event;
  private readonly preparations = new Set<Preparation>();
  private readonly engine: TaskWorker;
  private readonly imports: ImportUpdates;
  /** The proposals, or their sources, for which the user has asked the engine to take companions along. */
  private readonly withCompanions = new WeakSet<object>();
  /** The proposals whose source was edited after they were made. */
  private readonly edited = new WeakSet<Proposal>();
  private running = 0;

  constructor(private readonly host: Host) {
    this.reviews = new Reviews(host);
    this.engine = host.createWorker({ finishes: true });
    this.imports = new ImportUpdates(host);
  }

  get isRunning(): boolean {
    return this.running > 0;
  }

  /** Registers a callback that is awaited before each run of the engine. */
  onWillRun(prepare: Preparation): vscode.Disposable {
    this.preparations.add(prepare);
    return { dispose: () => this.preparations.delete(prepare) };
  }

  /** Plans a request without changing or showing anything. */
  plan(request: BatchRequest, control?: Control): Promise<Plan> {
    return this.host.worker.run('planBatch', jobOf(request), control);
  }

  /** Shows the proposal in the diff editor, whose title bar has Apply. */
  async review(proposal: Proposal): Promise<void> {
    await this.noticingEdits(proposal, async () => {
      const job = jobOf(this.requestOf(proposal));
      const plan = await this.prepare(job, proposal.problems);
      if (!plan) return;
      const shown = withLinksShown(plan, await this.linkUpdates(job, plan));
      await this.showReview(shown, proposal.applyLatest ?? (() => this.apply(proposal)), proposal);
    });
  }

  /** Asks for confirmation, then applies. Returns `undefined` if the user declined or there was nothing to do. */
  apply(proposal: Proposal): Promise<Outcome | undefined> {
    const wording: ConfirmationTexts = {
      action: vscode.l10n.t('Apply'),
      question: (counts) => vscode.l10n.t('Apply these changes? {0}.', counts),
    };
    return this.noticingEdits(proposal, () => this.ask(jobOf(this.requestOf(proposal)), wording, proposal));
  }

  /** Asks for confirmation, then undoes the batch with this id, or else the latest. */
  undo(id?: number): Promise<Outcome | undefined> {
    const question: ConfirmationTexts['question'] = (counts, folder) =>
      vscode.l10n.t('Undo this batch in {1}? {0}.', counts, folder);
    return this.ask({ kind: 'undo', id }, { action: vscode.l10n.t('Undo'), question });
  }

  redo(id?: number): Promise<Outcome | undefined> {
    const question: ConfirmationTexts['question'] = (counts, folder) =>
      vscode.l10n.t('Redo this batch in {1}? {0}.', counts, folder);
    return this.ask({ kind: 'redo', id }, { action: vscode.l10n.t('Redo'), question });
  }

  /** Fires `onDidFinish` for a batch that a task has applied by itself, such as a podcast's downloads. */
  report(outcome: Outcome): void {
    this.finished.fire({ outcome });
  }

  recover(recovery: Recovery): Promise<Outcome> {
    return this.carryOut(recovery, [], false);
  }

  private async ask(job: BatchJob, wording: ConfirmationTexts, proposal?: Proposal): Promise<Outcome | undefined> {
    const plan = await this.prepare(job, proposal?.problems);
    if (!plan) {
      await proposal?.onNothingToDo?.();
      return undefined;
    }
    const absent = job.kind !== 'apply' && plan.problems.find(({ code }) => code === 'drive-absent');
    if (absent) {
      const answer = await askForDrive(plainText(absent.message), true);
      const drive = typeof answer === 'object' ? answer.drive : undefined;
      return answer && this.ask({ ...job, drive }, wording);
    }
    // Pin the id, since another batch may be the latest by the time the user has answered.
    const pinned = job.kind === 'apply' ? job : { ...job, id: plan.id };
    const imports = this.imports.choiceFor(plan.effects, await this.linkUpdates(job, plan), plan.id);
    const { action, updatesImports = false } = (await confirm(plan, wording, imports)) ?? {};
    if (action === 'take-companions') return this.apply(await this.takeCompanions(proposal!));
    if (action === 'review') {
      const askAgain = (): Promise<unknown> => (proposal ? this.apply(proposal) : this.ask(pinned, wording));
      await this.showReview(withLinksShown(plan, imports?.links), proposal?.applyLatest ?? askAgain, proposal);
    } else if (action) {
      // When Undo restores links, VS Code must not update them a second time.
      const withoutImports = plan.effects.some(rewritesMarkdown) ? NO_SOURCE_MOVES : undefined;
      const followed = updatesImports ? imports : withoutImports;
      const chosen = updatesImports ? withLinks(pinned, imports?.links) : pinned;
      const outcome = await this.carryOut(chosen, plan.effects, action === 'skip-errors', proposal, followed);
      if (imports && outcome.id !== undefined) await this.imports.remember(outcome.id, updatesImports);
      return outcome;
    }
    return undefined;
  }

  /** Undo and redo need none, since the history holds the changed links. */
  private async linkUpdates(job: BatchJob, { effects }: Plan): Promise<LinkUpdates | undefined> {
    if (job.kind !== 'apply') return undefined;
    return withProgress(vscode.l10n.t('Checking links'), (control) =>
      findLinkUpdates(job.request, effects, (request) => this.plan(request, control), control.signal),
    );
  }

  /** A review follows its source once it is open. This notes the edits that arrive before that, during the planning. */
  private async noticingEdits<Result>(proposal: Proposal, work: () => Promise<Result>): Promise<Result> {
    const following = proposal.source?.onDidChange(() => this.edited.add(proposal));
    return work().finally(() => void following?.dispose());
  }

  private takeCompanions(proposal: Proposal): Proposal | Promise<Proposal> {
    if (proposal.takeCompanions) return proposal.takeCompanions();
    this.withCompanions.add(proposal.source ?? proposal);
    return proposal;
  }

  /** `latest` is the proposal's request as its source has it now. */
  private requestOf(proposal: Proposal, latest = proposal.request): BatchRequest {
    return this.withCompanions.has(proposal.source ?? proposal) ? { ...latest, takeCompanions: true } : latest;
  }

  private async prepare(job: BatchJob, known: readonly Problem[] = []): Promise<(Plan & { id?: number }) | undefined> {
    const title = vscode.l10n.t('Checking the changes');
    const plan = await withProgress(title, (control) => this.host.worker.run('planBatch', job, control));
    const problems = [...known, ...plan.problems];
    if (plan.effects.length > 0 || problems.some(isError)) return { ...plan, problems };
    if (job.kind === 'apply') vscode.window.setStatusBarMessage(vscode.l10n.t('Tagline: nothing to change'), 4000);
    else {
      const nothing =
        job.kind === 'undo' ? vscode.l10n.t('There is no batch to undo.') : vscode.l10n.t('There is no batch to redo.');
      void vscode.window.showInformationMessage(nothing);
    }
    return undefined;
  }

  private showReview(plan: Plan, apply: () => Promise<unknown>, shown: Proposal | undefined): Promise<void> {
    const source = shown?.source;
    const latest = async (signal: AbortSignal): Promise<Plan | undefined> => {
      const proposal = await source?.latest(signal);
      if (!proposal) return undefined;
      const request = this.requestOf(shown!, proposal.request);
      const planned = await this.plan(request, { signal });
      const links = await findLinkUpdates(request, planned.effects, (linked) => this.plan(linked, { signal }), signal);
      return withLinksShown({ ...planned, problems: [...(proposal.problems ?? []), ...planned.problems] }, links);
    };
    const title = vscode.l10n.t('Review {0}', nameOf(plan.root));
    const takeCompanions = shown && (async () => this.review(await this.takeCompanions(shown)));
    const isOutdated = shown !== undefined && this.edited.has(shown);
    return this.reviews.show(plan, title, {
      apply,
      takeCompanions,
      isOutdated,
      source: source && { ...source, latest },
    });
  }

  private async carryOut(
    job: BatchJob | Recovery,
    planned: readonly Effect[],
    skipErrors: boolean,
    proposal?: Proposal,
    followed?: SourceMoves,
  ): Promise<Outcome> {
    const input = { job, skipErrors, editorPaths: [...pathsWithTabs(), ...(followed?.paths ?? [])] };
    this.running++;
    this.started.fire(planned);
    let end = (): void => undefined;
    const ended = new Promise<void>((resolve) => (end = resolve));
    const outcome = await withProgress(progressTitleOf(job), async (control) => {
      await Promise.allSettled(Array.from(this.preparations, (prepare) => prepare(planned, ended)));
      const run = (move: typeof moveInEditor): Promise<Outcome> =>
        this.engine.run('carryOutBatch', input, { ...control, moveInEditor: move });
      return followed ? this.imports.during(followed, run) : run(moveInEditor);
    }).finally(() => {
      this.running--;
      setImmediate(end);
    });
    this.finished.fire({ outcome, proposal });
    if (outcome.status === 'done') await this.reviews.closePending();
    announce(this.host, this.reviews, job.kind, outcome).catch(this.host.report);
    return outcome;
  }
}

function progressTitleOf({ kind }: BatchJob | Recovery): string {
  const titles = {
    apply: vscode.l10n.t('Applying the changes'),
    undo: vscode.l10n.t('Undoing the batch'),
    redo: vscode.l10n.t('Redoing the batch'),
    'roll-back': vscode.l10n.t('Rolling back the batch'),
    finish: vscode.l10n.t('Finishing the batch'),
  };
  return titles[kind];
}

function jobOf(request: BatchRequest): BatchJob {
  return { kind: 'apply', request: withPlaylistSettings(request) };
}

function withLinks(job: BatchJob, links: LinkUpdates | undefined): BatchJob {
  if (job.kind !== 'apply' || !links) return job;
  return { ...job, request: { ...job.request, markdown: { files: links.files, roots: links.roots } } };
}
