/** Runs in the worker: learns from a listing's examples, and works out what each reading would do to its lines. */
import type { Control } from '../../files/control';
import { extensionOf } from '../../files/file-names';
import type { FolderReader } from '../../files/folder-reader';
import { nameOf, relativePath } from '../../files/paths';
import type { PreviewRequest, RulesRequest } from '../../language/preview/messages';
import type { Previewer } from '../../language/preview/previewer';
import { evaluationOptions, valuesAfter } from '../../language/preview/rules-stage';
import { pathOnDisk, type PreviewStage } from '../../language/preview/stage';
import type { Example, LearningFiles, LearningProblem, NewValues, Reading } from '../../learn/examples';
import { learn } from '../../learn/learn';
import { compareReadings, sameResult } from '../../learn/outcomes';
import { pathOf } from '../../sets/file-set';
import { Sets } from '../../sets/sets';

/** One way to use the examples: for a new step, or to `revise` the last. A `fallback` counts if no other has a reading. */
export interface Attempt extends Pick<RulesRequest, 'now' | 'seed' | 'within' | 'without'> {
  readonly kind: 'revise' | 'add' | 'fallback';
  readonly examples: readonly Example[];
}

export interface LearningRequest {
  /** The listing's steps, without the cells that were typed as examples. */
  readonly preview: PreviewRequest;
  readonly attempts: readonly Attempt[];
}

export interface OfferedReading extends Reading {
  /** The index of the attempt that found it. */
  readonly attempt: number;
}

/** What a reading does to one file. Only files that change, fit no example or are in doubt have one. */
export interface FileOffer {
  readonly index: number;
  /** The path and the edited fields after all steps. Absent if the reading does not change the line. */
  readonly values?: NewValues | undefined;
  /** `differs`: another reading gives something else. `unfit`: it fits no example, and is left alone. `follows`: it is a
   * companion, and takes its main file's name. */
  readonly mark?: 'differs' | 'unfit' | 'follows' | undefined;
}

export interface ReadingSummary extends OfferedReading {
  readonly changed: number;
  readonly unfit: number;
  /** A file on which it differs from the earlier readings, or at least from the first; for that one, from the second. */
  readonly sample?: { readonly index: number; readonly values: NewValues } | undefined;
}

interface Setting {
  readonly stage: PreviewStage;
  readonly files: LearningFiles;
  readonly examples: readonly Example[];
}

interface Results {
  readonly valuesOf: (index: number) => NewValues;
  readonly unfit: ReadonlySet<number>;
}

/** A file's path and edited fields in this stage, with these further changes. */
function valuesIn(stage: PreviewStage, index: number, further?: NewValues): NewValues {
  const { to = pathOnDisk(stage, index), tags } = stage.files[index] ?? {};
  const fields = (tags?.fields ?? further?.fields) && { ...tags?.fields, ...further?.fields };
  return { path: further?.path ?? relativePath(stage.root, to), fields };
}

const countRules = (rules: string): number => rules.trim().split('\n').length;

/** A stage is kept between tasks, for as long as its request stays the same. */
const companionsByStage = new WeakMap<PreviewStage, ReadonlySet<number>>();

function companionsIn(stage: PreviewStage, reader: FolderReader): ReadonlySet<number> {
  const known = companionsByStage.get(stage);
  if (known) return known;
  const [sets, companions] = [new Sets({ reader }), new Set<number>()];
  for (let index = 0; index < stage.listed; index++) {
    const path = pathOnDisk(stage, index);
    const set = sets.setOf(path);
    if (set && pathOf(set) !== path) companions.add(index);
  }
  companionsByStage.set(stage, companions);
  return companions;
}

/**
 * The companions that follow their main files, so that nothing is learned or offered for them. They do if the whole listing
 * takes them along, or if the examples only give new names to main files.
 */
function followersIn(stage: PreviewStage, request: LearningRequest, reader: FolderReader): ReadonlySet<number> {
  const { companions: taking } = request.preview;
  if (taking && !taking.mains) {
    const spared = new Set(taking.spared);
    return new Set([...companionsIn(stage, reader)].filter((index) => !spared.has(index)));
  }
  const examples = request.attempts.flatMap((attempt) => attempt.examples);
  const namesOf = ({ index, path }: Example): [string, string] => {
    const old = valuesIn(stage, index).path!;
    return [nameOf(old), nameOf(path ?? old)];
  };
  const names = examples.map(namesOf);
  const onlyRenames =
    examples.every(({ fields }) => !fields) &&
    names.some(([old, name]) => old !== name) &&
    names.every(([old, name]) => extensionOf(old) === extensionOf(name));
  const companions = onlyRenames ? companionsIn(stage, reader) : new Set<number>();
  return examples.some(({ index }) => companions.has(index)) ? new Set() : companions;
}

export class OfferFinder {
  private followers: ReadonlySet<number> | undefined;
  /** By attempt. */
  private readonly settings: Promise<Setting>[] = [];

  constructor(
    private readonly previewer: Previewer,
    private readonly request: LearningRequest,
    private readonly control: Control,
  ) {}

  /** The most likely reading comes first. */
  async learn(): Promise<{ readings: OfferedReading[]; problems: readonly LearningProblem[] }> {
    const found: OfferedReading[][] = [];
    let problems: readonly LearningProblem[] = [];
    for (const [attempt, { kind }] of this.request.attempts.entries()) {
      if (kind === 'fallback' && found.flat().length > 0) break;
      const { files, examples } = await this.settingOf(attempt);
      const learned = await learn(files, examples);
      const opening = this.followers?.size ? 'pairs companions\n' : '';
      found.push(learned.readings.map((reading) => ({ ...reading, rules: opening + reading.rules, attempt })));
      problems = learned.problems;
    }
    const [revised = [], added = []] = found;
    const isFurtherChange = revised[0] && added[0] && (await this.isFurtherChange(revised[0], added[0]));
    const readings = isFurtherChange ? [...added, ...revised] : found.flat();
    return { readings, problems: problems.filter(({ severity }) => readings.length === 0 || severity !== 'error') };
  }

  /** What the first of these readings does to these files. */
  async offers(readings: readonly OfferedReading[], indexes: readonly number[]): Promise<FileOffer[]> {
    const now = await this.stageAfter(this.request.preview);
    const [first, ...others] = await this.resultsOf(readings, indexes);
    return indexes.flatMap((index): FileOffer[] => {
      if (this.followers?.has(index)) return [{ index, mark: 'follows' }];
      const values = first!.valuesOf(index);
      const changes = !sameResult(values, valuesIn(now, index));
      const differs = others.some(({ valuesOf }) => !sameResult(valuesOf(index), values));
      const mark = differs ? 'differs' : !changes && first!.unfit.has(index) ? 'unfit' : undefined;
      return changes || mark ? [{ index, values: changes ? values : undefined, mark }] : [];
    });
  }

  /** Runs the readings over all files but the typed ones. One that gives the same as an earlier one is dropped. */
  async summarize(readings: readonly OfferedReading[], typed: readonly number[]): Promise<ReadingSummary[]> {
    const now = await this.stageAfter(this.request.preview);
    const isTyped = new Set(typed);
    const indexes = Array.from({ length: now.listed }, (_, index) => index).filter((index) => !isTyped.has(index));
    const all = await this.resultsOf(readings);
    const difference = (one: Results, other: Results): number | undefined =>
      indexes.find((index) => !sameResult(one.valuesOf(index), other.valuesOf(index)));
    const kept = all.filter((one, at) => all.slice(0, at).every((other) => difference(one, other) !== undefined));
    return kept.map((results, at) => {
      const other = kept[at === 0 ? 1 : 0];
      const isOwn = (each: number): boolean =>
        kept.slice(0, at).every((earlier) => !sameResult(results.valuesOf(each), earlier.valuesOf(each)));
      const index = (at > 1 ? indexes.find(isOwn) : undefined) ?? (other && difference(results, other));
      return {
        ...readings[all.indexOf(results)]!,
        changed: indexes.filter((each) => !sameResult(results.valuesOf(each), valuesIn(now, each))).length,
        unfit: results.unfit.size,
        sample: index === undefined ? undefined : { index, values: results.valuesOf(index) },
      };
    });
  }

  /**
   * An edit after a learned step either corrects that step or starts a further change. It starts one if it would change
   * the step's own examples too, while the step could explain it only with further rules.
   */
  private async isFurtherChange(revised: OfferedReading, added: OfferedReading): Promise<boolean> {
    const { attempts, preview } = this.request;
    const last = preview.steps.at(-1);
    if (attempts[0]!.kind !== 'revise' || last?.kind !== 'rules') return false;
    const typed = new Set(attempts[added.attempt]!.examples.map(({ index }) => index));
    const earlier = attempts[0]!.examples.map(({ index }) => index).filter((index) => !typed.has(index));
    if (countRules(revised.rules) <= countRules(last.source.text)) return false;
    return (await this.offers([added], earlier)).some(({ values }) => values);
  }

  private async resultsOf(readings: readonly OfferedReading[], indexes?: readonly number[]): Promise<Results[]> {
    const now = await this.stageAfter(this.request.preview);
    const results: Results[] = [];
    for (const reading of readings) {
      const { stage, files, examples } = await this.settingOf(reading.attempt);
      const { values, unfit } = (await compareReadings([reading], files, examples, indexes)).outcomes[0]!;
      const valuesOf = (index: number): NewValues =>
        this.followers?.has(index) ? valuesIn(now, index) : valuesIn(stage, index, values.get(index));
      results.push({ valuesOf, unfit: new Set(unfit) });
    }
    return results;
  }

  private settingOf(attempt: number): Promise<Setting> {
    return (this.settings[attempt] ??= this.makeSetting(attempt));
  }

  private async makeSetting(at: number): Promise<Setting> {
    const { preview, attempts } = this.request;
    const attempt = attempts[at]!;
    const before = attempt.kind === 'revise' ? { ...preview, steps: preview.steps.slice(0, -1) } : preview;
    const stage = await this.stageAfter(before);
    const options = evaluationOptions(stage, before, attempt, valuesAfter(before, before.steps.length));
    const followers = (this.followers ??= followersIn(stage, this.request, this.previewer.reader));
    const isExample = (index: number): boolean => attempt.examples.some((example) => example.index === index);
    const all = (): readonly number[] => options.candidates ?? [...stage.entries.keys()];
    const candidates =
      followers.size > 0 ? all().filter((index) => !followers.has(index) || isExample(index)) : options.candidates;
    const files = { ...options, ...this.control, candidates, cache: this.previewer.cache };
    return { stage, examples: attempt.examples, files };
  }

  private stageAfter(request: PreviewRequest): Promise<PreviewStage> {
    return this.previewer.stageAfter(request, this.control);
  }
}
