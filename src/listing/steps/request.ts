/** Turns a draft's steps into a request for the worker. */
import type { FileValues, IndexedValues, PreviewRequest } from '../../language/preview/messages';
import { mergeDetails } from '../../language/preview/stage';
import type { Draft } from '../draft/draft';
import type { ListedFile, Snapshot } from '../snapshot';
import { companionsRequest } from './companions';
import { isOrderedByHand, typedValues } from './hand-edits';
import { filesForWorker, filesInLines, removedFiles } from './listed-files';
import { titleOf, type RulesStep, type Step } from './step';

/** The listing as it was when a run of its steps began. */
export interface StepRun {
  readonly request: PreviewRequest;
  readonly snapshot: Snapshot;
  readonly steps: readonly Step[];
  /** In the order of the request. */
  readonly files: readonly ListedFile[];
  /** By file id, its index in `files`. */
  readonly indexes: readonly (number | undefined)[];
}

const keys = new WeakMap<Step, number>();
let lastKey = 0;

function keyOf(step: Step): number {
  if (!keys.has(step)) keys.set(step, ++lastKey);
  return keys.get(step)!;
}

/** Returns the path or label by which problems and counts refer to a step's rules. */
export function sourcePath(step: RulesStep): string {
  return step.path ?? step.name ?? 'rule';
}

export function runOf(
  draft: Draft,
  given: Pick<PreviewRequest, 'trusted' | 'revision'>,
  { takesCompanions = false, withTypedCells = true } = {},
): StepRun {
  const { snapshot } = draft;
  const { steps } = draft.layers;
  const inLines = filesInLines(draft);
  const keepOrder = isOrderedByHand(draft);
  const present = inLines.length === snapshot.files.length ? undefined : new Set(inLines);
  const files = keepOrder ? inLines : present ? snapshot.files.filter((file) => present.has(file)) : snapshot.files;
  const indexes: number[] = [];
  files.forEach(({ id }, index) => (indexes[id] = index));
  const indexed = (values: Iterable<readonly [number, FileValues]>): IndexedValues =>
    [...values].flatMap(([id, own]) => (indexes[id] === undefined ? [] : [[indexes[id], own] as const]));
  const indexesOf = (ids: readonly number[] | undefined): number[] | undefined =>
    ids?.flatMap((id) => indexes[id] ?? []);

  const request: PreviewRequest = {
    ...given,
    files: filesForWorker(snapshot, files),
    steps: steps.map((step) => {
      const key = keyOf(step);
      if (step.kind === 'values') return { kind: 'values', key, name: titleOf(step), files: indexed(step.files) };
      const { text, now, seed } = step;
      const source = { path: sourcePath(step), text, ...(step.path === undefined && { folder: snapshot.root }) };
      return {
        kind: 'rules',
        key,
        source,
        now,
        seed,
        within: indexesOf(step.within),
        without: indexesOf(step.without),
        ...(step.learned?.rules === text && { isLearned: true }),
      };
    }),
    typed: indexed(typedSinceLastStep(draft, withTypedCells)),
    companions: companionsRequest(draft, (ids) => indexesOf(ids)!, takesCompanions),
    keepOrder,
    untouchable: removedFiles(draft, inLines),
  };
  return { request, snapshot, steps, files, indexes };
}

function typedSinceLastStep(draft: Draft, withCells: boolean): Map<number, FileValues> {
  const typed = new Map<number, FileValues>();
  for (const [id, { fields }] of draft.layers.tags) if (fields) typed.set(id, { tags: { fields } });
  for (const line of withCells ? draft.lines : []) {
    const values = typedValues(draft, line);
    if (values) typed.set(line.file, mergeDetails(typed.get(line.file) ?? {}, values));
  }
  return typed;
}
