/** A listing on real files, with the product's draft, steps, store and engine behind an editor that is only simulated. */
import { applyBatch } from '../../src/batch/apply';
import type { Change } from '../../src/batch/change';
import { planBatch } from '../../src/batch/plan/plan';
import { isError, type Problem } from '../../src/files/problem';
import { readPreset } from '../../src/language/compile/preset';
import { builtInPresetFolder } from '../../src/language/preset-library';
import { Previewer } from '../../src/language/preview/previewer';
import { remainderOf } from '../../src/listing/draft/applied';
import { Draft, type DraftState } from '../../src/listing/draft/draft';
import { DraftReader } from '../../src/listing/draft/draft-reader';
import { DraftStore } from '../../src/listing/draft/draft-store';
import { DraftText, type UndoDirection } from '../../src/listing/draft/draft-text';
import { editByHand, reorderLines, type LineUpdate } from '../../src/listing/draft/line-edits';
import { problemsOf } from '../../src/listing/draft/line-problems';
import { placeChanges } from '../../src/listing/draft/place-changes';
import { propose } from '../../src/listing/draft/propose';
import type { Line } from '../../src/listing/identity/line';
import type { LineEvent } from '../../src/listing/identity/line-history';
import { packSnapshot } from '../../src/listing/packed-snapshot';
import { readSnapshot } from '../../src/listing/read-snapshot';
import type { ListingOptions, Snapshot } from '../../src/listing/snapshot';
import { takeCompanionsAlong } from '../../src/listing/steps/companions';
import { rulesStep, titleOf, valuesStep } from '../../src/listing/steps/step';
import { addPreset, putValues } from '../../src/listing/steps/step-changes';
import { STEP_RESULT, StepRunner } from '../../src/listing/steps/step-runner';
import { RuleTrial } from '../../src/listing/steps/trial';
import { withIds } from './with-ids';

type Edit = readonly [start: number, end: number, text: string];

/** Keeps undo stops as VS Code does: an edit joins the one before unless a stop, or a save, lies between them. */
class SimulatedText extends DraftText {
  text = '';
  isOpen = false;
  onChange: (events: readonly LineEvent<ListingOptions>[], origin: string) => void = () => undefined;
  /** Saves after each edit. */
  autoSaves = false;
  saves = 0;
  private stops = [{ text: '' }];
  private at = 0;
  private savedStop = this.stops[0];
  private isStopOpen = false;

  get isDirty(): boolean {
    return this.stops[this.at] !== this.savedStop;
  }

  get savedState(): DraftState {
    return this.saved;
  }

  async show(backup?: string): Promise<void> {
    this.text = backup ?? this.read();
    this.stops = [{ text: this.text }];
    this.savedStop = backup === undefined ? this.stops[0] : undefined;
    this.isOpen = true;
    await this.catchUp(this.text.split('\n'));
  }

  /** The edits are given from the top down. */
  edit(edits: readonly Edit[], startsStop = true, staysOpen = false): void {
    const changes = this.change(edits);
    if (startsStop || !this.isStopOpen) this.at++;
    this.stops.splice(this.at, Infinity, { text: this.text });
    this.isStopOpen = staysOpen;
    this.follow(changes);
    if (this.autoSaves) void this.saveQuietly();
  }

  /** False if there is nothing to undo or redo. */
  travel(direction: UndoDirection): boolean {
    const to = this.at + (direction === 'undo' ? -1 : 1);
    if (!this.stops[to]) return false;
    this.at = to;
    this.isStopOpen = false;
    this.follow(this.change([[0, this.text.length, this.stops[to].text]]), direction);
    if (this.autoSaves) void this.saveQuietly();
    return true;
  }

  revert(): void {
    const text = this.read();
    if (text !== this.text) this.edit([[0, this.text.length, text]]);
    this.savedStop = this.stops[this.at];
  }

  saveQuietly(): Promise<void> {
    this.save();
    this.saves++;
    this.savedStop = this.stops[this.at];
    this.isStopOpen = false;
    return Promise.resolve();
  }

  storeSoon(): void {}

  protected followSelection(): undefined {}

  protected async replaceText(lines: readonly Line[], startsUndoStop: boolean): Promise<void> {
    const before = this.text;
    await new Promise(setImmediate);
    // The editor refuses an edit that was made for an older text.
    if (this.text !== before) return;
    this.edit([[0, this.text.length, lines.map(({ text }) => text).join('\n')]], startsUndoStop, true);
  }

  protected async repeat(direction: UndoDirection): Promise<void> {
    await Promise.resolve();
    this.travel(direction);
  }

  protected changed(events: readonly LineEvent<ListingOptions>[], origin: string): void {
    this.onChange(events, origin);
  }

  private change(edits: readonly Edit[]) {
    const position = (offset: number) => {
      const before = this.text.slice(0, offset).split('\n');
      return { line: before.length - 1, character: before.at(-1)!.length };
    };
    const bottomUp = edits.toReversed();
    const changes = bottomUp.map(([from, to, text]) => ({ range: { start: position(from), end: position(to) }, text }));
    for (const [from, to, text] of bottomUp) this.text = this.text.slice(0, from) + text + this.text.slice(to);
    return changes;
  }
}

export class SimulatedListing {
  draft!: Draft;
  editor!: SimulatedText;
  reader!: DraftReader;
  runner!: StepRunner;
  /** Counts the edits of the text. */
  edits = 0;
  /** The setting. */
  alwaysTakesCompanions = false;
  private store = new DraftStore('key');

  static async open(root: string, options: Partial<ListingOptions> = {}): Promise<SimulatedListing> {
    return SimulatedListing.of(withIds(await readSnapshot({ selection: { folders: [root] }, ...options })));
  }

  static of(snapshot: Snapshot): Promise<SimulatedListing> {
    const draft = new Draft(snapshot);
    return new SimulatedListing().start(draft, { lines: draft.lines.slice(), layers: draft.layers });
  }

  /** Opens the stored draft. `backup` is the text that the editor has kept, if any. */
  static restore(backup?: string): Promise<SimulatedListing> {
    return new SimulatedListing().resume(backup);
  }

  /** The lines on screen. */
  get lines(): string[] {
    return this.editor.text.split('\n').filter((line) => line.trim() !== '');
  }

  get names(): string[] {
    return this.lines.map((line) => line.split('\t')[0]!);
  }

  get steps(): string[] {
    return this.draft.layers.steps.map(titleOf);
  }

  get proposal() {
    const proposed = propose(this.draft);
    return { request: proposed.request, problems: problemsOf(this.draft, proposed, 'listing') };
  }

  idAt(line: number): number {
    return this.draft.lines[line]!.file;
  }

  async settle(): Promise<void> {
    do await this.runner.settle();
    while (this.reader.isBusy);
  }

  /** Selects a cell and types over it. */
  type(line: number, cell: number, text: string): Promise<void> {
    const cells = this.lines[line]!.split('\t');
    const start = this.startOf(line) + cells.slice(0, cell).reduce((sum, before) => sum + before.length + 1, 0);
    this.editor.edit([[start, start + cells[cell]!.length, text]]);
    return this.settle();
  }

  /** As with Alt+Down. */
  moveDown(line: number): Promise<void> {
    const [start, next] = [this.startOf(line), this.lines[line + 1]!];
    const end = start + this.lines[line]!.length;
    this.editor.edit([
      [start, start, `${next}\n`],
      [end, end + 1 + next.length, ''],
    ]);
    return this.settle();
  }

  removeLine(line: number): Promise<void> {
    this.editor.edit([[this.startOf(line), this.startOf(line + 1), '']]);
    return this.settle();
  }

  /** As among the thumbnails. */
  drag(from: number, to: number): Promise<void> {
    const ids = this.lines.map((_, at) => this.idAt(at));
    const order = ids.toSpliced(from, 1).toSpliced(to, 0, ids[from]!);
    return this.change(() => ({ lines: reorderLines(this.draft.lines, order), layers: this.draft.layers }));
  }

  /** As the tag panel does. */
  editTags(line: number, update: LineUpdate): Promise<void> {
    return this.change(() => editByHand(this.draft, new Map([[this.idAt(line), update]])));
  }

  /** Apply Rule, with the listing following each of the texts as they are typed. */
  async applyRule(
    typed: string | readonly string[],
    { lines, keep = true }: { lines?: number[]; keep?: boolean } = {},
  ) {
    const trial = new RuleTrial(this.draft, this.editor, 'steps');
    const within = lines?.map((at) => this.idAt(at));
    for (const text of [typed].flat()) await trial.show(text, within).then(() => this.settle());
    if (!keep) await trial.takeBack().then(() => this.settle());
  }

  /** A built-in one, unless its text is given. */
  async runPreset(name: string, text?: string): Promise<void> {
    const path = `${builtInPresetFolder()}/${name}.rename`;
    const step = rulesStep({ name, path, document: name, text: text ?? (await readPreset(path)).text });
    await this.change(() => addPreset(this.draft, step));
  }

  lookUp(changes: readonly Change[], about = changes.map(({ path }) => path)): Promise<void> {
    const { files, unlisted } = placeChanges(this.draft, changes);
    const step = valuesStep({ name: 'Lookup', files, batch: { changes: unlisted } });
    return this.change(() => putValues(this.draft, step, new Set(about)));
  }

  /** The quick fix on a line, or without one the command for the whole listing. */
  async takeCompanions(line?: number): Promise<void> {
    const main = line === undefined ? undefined : this.draft.fileAt(line)!.path;
    const { sets } = await planBatch(this.proposal.request);
    const leftBehind = sets?.leftBehind.filter((each) => !main || each.main === main) ?? [];
    await this.change(() => takeCompanionsAlong(this.draft, leftBehind, !main));
  }

  async change(compute: (draft: Draft) => DraftState | undefined): Promise<void> {
    await this.editor.rewrite(() => compute(this.draft), { origin: 'steps' });
    await this.settle();
  }

  async refresh(options?: Partial<ListingOptions>): Promise<void> {
    await this.reader.refresh({ options });
    await this.settle();
  }

  async travel(direction: UndoDirection): Promise<boolean> {
    const travelled = this.editor.travel(direction);
    await new Promise(setImmediate);
    await this.settle();
    return travelled;
  }

  dontSave(): Promise<void> {
    this.editor.revert();
    return this.settle();
  }

  /** The editor's backup of an unsaved text may be the latest, an older one or none. */
  async reload(backup = this.editor.isDirty ? this.editor.text : undefined): Promise<void> {
    this.store.write(this.draft, this.editor.savedState);
    await this.resume(backup);
  }

  /** Files with an error are skipped. Returns all that the confirmation would say. */
  async apply(): Promise<Problem[]> {
    await this.editor.saveQuietly();
    this.runner.forgetNamedFiles();
    await this.settle();
    const { request, problems } = this.proposal;
    const submitted = { lines: this.draft.lines.slice(), layers: this.draft.layers };
    const outcome = await applyBatch(request, { skipErrors: true });
    const all = [...problems, ...outcome.problems];
    const wasSoAlready = outcome.status === 'nothing' && request.changes.length > 0 && !all.some(isError);
    if (outcome.status !== 'done' && !wasSoAlready) return all;
    const skipped = new Set(all.filter(isError).map(({ path }) => path));
    const { applied, layers } = remainderOf(this.draft, submitted, skipped);
    this.editor.forgetSteps(layers);
    await this.reader.refresh({
      effects: outcome.effects,
      applied,
      resort: skipped.size === 0,
      restore: skipped.size === 0,
    });
    await this.settle();
    return all;
  }

  private startOf(line: number): number {
    return this.lines.slice(0, line).reduce((sum, text) => sum + text.length + 1, 0);
  }

  private resume(backup: string | undefined): Promise<this> {
    this.store = new DraftStore('key');
    const { draft, saved } = this.store.read()!;
    return this.start(draft, saved, backup);
  }

  private async start(draft: Draft, saved: DraftState, backup?: string): Promise<this> {
    const previewers = new Map<string, Previewer>();
    const previewerOf = (generation: string) =>
      previewers.get(generation) ?? previewers.set(generation, new Previewer()).get(generation)!;
    this.draft = draft;
    this.editor = Object.assign(new SimulatedText(draft, saved), { autoSaves: this.editor?.autoSaves });
    this.reader = new DraftReader(
      {
        read: async (options, { keep }) => packSnapshot(await readSnapshot(options, { keep }), true),
        readStamps: () => Promise.reject(new Error('Each listing here comes with its stamps.')),
        report: (error) => void Promise.reject(error),
      },
      draft,
      this.editor,
    );
    this.runner = new StepRunner(draft, this.editor, {
      // What crosses to the worker and back is a copy.
      preview: async (request) =>
        structuredClone(await previewerOf(request.files.generation).preview(structuredClone(request))),
      glance: (request, indexes) => previewerOf(request.files.generation).glance(request, indexes),
      filesOnScreen: () => new Set(draft.lines.slice(0, 3).map(({ file }) => file)),
      settled: () => this.reader.settled(),
      relist: (options) => this.reader.refresh({ options, follows: true }),
      isTrusted: () => true,
      takesCompanions: () => this.alwaysTakesCompanions,
      onUpdate: () => undefined,
    });
    this.editor.onChange = (events, origin) => {
      if (origin !== 'undo' && events.some(({ splices }) => splices.length > 0)) this.edits++;
      if (origin === 'undo') this.reader.followUndo(events);
      if (origin !== STEP_RESULT) this.runner.cancel();
    };
    await this.editor.show(backup);
    await this.settle();
    return this;
  }
}
