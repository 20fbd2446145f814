import type { Control } from '../../files/control';
import { FolderReader } from '../../files/folder-reader';
import { joinPath, relativePath } from '../../files/paths';
import { ProblemError } from '../../files/problem';
import type { ScanEntry } from '../../files/scan';
import { compilePreset } from '../compile/preset';
import { evaluate, type EvaluationOptions } from '../evaluate/evaluate';
import { FactCache } from '../evaluate/facts';
import type { RuleTrace, TracedStep } from '../evaluate/trace';
import { EDITOR_TIME_LIMIT_MS } from '../limits';
import { CompanionFollower } from './companion-stage';
import {
  unpackFiles,
  type PackedFiles,
  type LinePreview,
  type Preview,
  type PreviewFailure,
  type PreviewRequest,
  type RulesRequest,
} from './messages';
import {
  afterRules,
  evaluationOptions,
  inTermsOfExamples,
  valuesAfter,
  widerScan,
  type LaterValues,
} from './rules-stage';
import { afterValues, firstStage, previewOf, type PreviewStage } from './stage';

const MOST_STAGES = 4;

type RunOptions = Control & Pick<EvaluationOptions, 'trace' | 'focus'>;

interface Run {
  readonly stage: PreviewStage;
  /** By the index of the step, for those that were run and not taken from an earlier run. */
  readonly traces: readonly (RuleTrace | undefined)[];
  /** Whether the last rules made one file's path depend on those of the others. */
  readonly placesTogether: boolean;
}

/** Runs a listing's steps repeatedly over the same files, and caches what it reads from each. */
export class Previewer {
  readonly cache = new FactCache();
  readonly reader = new FolderReader();
  private unpacked: { readonly paths: string; readonly entries: readonly ScanEntry[] } | undefined;
  private hadClashes = false;
  /** The stage before the last step of rules. It is cached since that step is usually the one being typed. */
  private beforeLast: { readonly stamp: string; readonly stage: PreviewStage } | undefined;
  /** The latest answers of `stageAfter`, by their stamps. */
  private readonly finalStages = new Map<string, PreviewStage>();
  private traced: { readonly stamp: string; readonly traces: Run['traces'] } | undefined;

  entriesOf(files: PackedFiles): readonly ScanEntry[] {
    if (this.unpacked?.paths !== files.paths) {
      this.unpacked = { paths: files.paths, entries: unpackFiles(files) };
      this.beforeLast = this.traced = undefined;
      this.finalStages.clear();
    }
    return this.unpacked.entries;
  }

  async preview(request: PreviewRequest, control: Control = {}): Promise<Preview | PreviewFailure> {
    const run = await this.run(request, { ...control, trace: 'counts' });
    if ('problem' in run) return run;
    const followed =
      request.companions && (await new CompanionFollower(request, this.reader, control).follow(run.stage));
    this.hadClashes = run.placesTogether || followed !== undefined;
    return previewOf(followed ?? run.stage);
  }

  /**
   * Previews only these files, which is far quicker; `undefined` if that takes a full `preview`. Clashes show only
   * among all files, so once a preview has settled some, this gives up: the names would flicker.
   */
  async glance(
    request: PreviewRequest,
    indexes: readonly number[],
    control: Control = {},
  ): Promise<LinePreview | undefined> {
    if (this.hadClashes) return undefined;
    const focus = new Set(indexes);
    const run = await this.run(request, { ...control, focus });
    if ('problem' in run || run.placesTogether) return undefined;
    const { targets, details } = previewOf(run.stage);
    return {
      targets: Object.fromEntries(indexes.map((index) => [index, targets[index]!])),
      details: details.filter(([index]) => focus.has(index)),
    };
  }

  /** The files after all steps, from which a further step would start. Throws if a step has an error. */
  async stageAfter(request: PreviewRequest, control: Control = {}): Promise<PreviewStage> {
    const entries = this.entriesOf(request.files);
    const stamp = stampOf(request);
    const known = this.finalStages.get(stamp);
    if (known) return known;
    const run = await this.run(request, { ...control, trace: 'counts' });
    if ('problem' in run) throw new ProblemError(run.problem.code, run.problem.path, run.problem.message);
    if (this.finalStages.size >= MOST_STAGES) this.finalStages.clear();
    if (this.unpacked?.entries === entries) this.finalStages.set(stamp, run.stage);
    return run.stage;
  }

  /** What each rule, and each step of typed or looked-up values, makes of the file with this index. */
  async trace(request: PreviewRequest, index: number, control: Control = {}): Promise<TracedStep[]> {
    const { root } = request.files;
    const { path } = this.entriesOf(request.files)[index]!;
    const stamp = stampOf(request);
    if (this.traced?.stamp !== stamp) {
      const run = await this.run(request, { ...control, trace: 'steps' });
      if ('problem' in run) return [];
      this.traced = { stamp, traces: run.traces };
    }
    const { traces } = this.traced;
    return request.steps.flatMap((step, at): TracedStep[] => {
      if (step.kind === 'rules') return traces[at]!.stepsOf(joinPath(root, path));
      const values = step.files.find(([other]) => other === index)?.[1];
      const name = values?.to === undefined ? '' : relativePath(root, values.to);
      return values ? [{ path: step.name, rule: step.name, name, effect: name ? 'renamed' : 'edited' }] : [];
    });
  }

  private async run(request: PreviewRequest, options: RunOptions): Promise<Run | PreviewFailure> {
    const { files, steps } = request;
    const entries = this.entriesOf(files);
    const last = steps.findLastIndex(({ kind }) => kind === 'rules');
    const stamp = stampOf(request, last);
    const known = options.trace !== 'steps' && this.beforeLast?.stamp === stamp ? this.beforeLast.stage : undefined;
    let stage = known ?? firstStage(files.root, entries);
    const traces: (RuleTrace | undefined)[] = [];
    let placesTogether = false;
    for (let at = stage.reports.length; at < steps.length; at++) {
      const step = steps[at]!;
      if (at === last && this.unpacked?.entries === entries) this.beforeLast = { stamp, stage };
      if (step.kind === 'values') {
        stage = afterValues(stage, step);
        continue;
      }
      const own = at === last ? options : { ...options, focus: undefined, trace: options.trace ?? 'counts' };
      const run = await this.runRules(stage, request, at, own);
      if ('problem' in run) return run;
      ({ stage, placesTogether } = run);
      traces[at] = run.traces[0];
    }
    return { stage, traces, placesTogether };
  }

  private async runRules(
    before: PreviewStage,
    request: PreviewRequest,
    at: number,
    options: RunOptions,
  ): Promise<Run | PreviewFailure> {
    const step = request.steps[at] as RulesRequest;
    const compilation = await compilePreset([step.source], request);
    const { preset } = compilation;
    if (!preset) {
      const { path, line, code, message } = compilation.diagnostics[0]!;
      return { kind: 'invalid', step: at, problem: { severity: 'error', path, line, code, message } };
    }
    const { settings } = preset;
    const asksForPairs = settings.pairs;
    const paired = Array.from(before.leaders.keys(), (id) => before.entries[id]!.path);
    const evaluateWith = async (later: LaterValues, pairs: readonly string[]): Promise<Run> => {
      const keepsPairs = !asksForPairs && pairs.length > 0;
      settings.pairs = asksForPairs || keepsPairs;
      const evaluation = await evaluate(preset, {
        ...options,
        ...evaluationOptions(before, request, step, later),
        pairable: keepsPairs ? new Set(pairs) : undefined,
        cache: this.cache,
        reader: this.reader,
        timeLimitMs: EDITOR_TIME_LIMIT_MS,
      });
      const stage = afterRules(before, step.isLearned ? inTermsOfExamples(evaluation) : evaluation, compilation, later);
      return { stage, traces: [evaluation.trace], placesTogether: settings.placesTogether || evaluation.hasClashes };
    };
    const attempt = async (later: LaterValues): Promise<Run> => {
      const run = await evaluateWith(later, paired);
      if (asksForPairs || !request.companions) return run;
      const apart = await new CompanionFollower(request, this.reader, options).treatedApart(before, run.stage);
      return apart.length > 0 ? { ...(await evaluateWith(later, paired.concat(apart))), placesTogether: true } : run;
    };
    const renames = ({ stage }: Run): boolean => stage.reports[at]!.sample !== undefined;
    try {
      const later = valuesAfter(request, at);
      const run = await attempt(later);
      if (later.fields.size === 0 || renames(run)) return run;
      // Only names follow a later tag edit. So a title that a rule copied to the artist can then be retyped.
      const unseen = await attempt({ ...later, fields: new Map() });
      return renames(unseen) ? run : unseen;
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      return { kind: 'stopped', step: at, problem: error.problem, scan: widerScan(before.scan, settings.scan) };
    }
  }
}

/** Returns a cache key that is equal for requests over the same files that differ at most in the step at `except`. */
function stampOf(request: PreviewRequest, except?: number): string {
  const steps = request.steps.map(({ key }, at) => (at === except ? 'any' : key));
  return JSON.stringify({ ...request, files: undefined, steps });
}
