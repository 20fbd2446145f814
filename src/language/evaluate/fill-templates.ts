import type { Problem } from '../../files/problem';
import type { Template } from '../compile/template';
import { RuleBatch, type BatchOptions } from './batch';
import { problemsOf } from './results';
import { runStep } from './runner';
import { BatchSettings } from './settings';

export interface FillOptions extends BatchOptions {
  /** The settings that the templates were compiled with, if that matters, as for a preset's `locale` or `csv`. */
  readonly settings?: BatchSettings;
  /** The indexes of the entries that are wanted. The others still count, but are not read. */
  readonly only?: readonly number[];
}

export interface FilledTemplates {
  /** A row for each wanted entry, with a text for each template. Values are as stored, and a missing one is empty. */
  readonly rows: string[][];
  readonly problems: readonly Problem[];
}

/** Fills the templates for each wanted entry. Throws a `ProblemError` if a pattern takes too long. */
export async function fillTemplates(templates: readonly Template[], options: FillOptions): Promise<FilledTemplates> {
  const batch = new RuleBatch(options.settings ?? new BatchSettings(), options);
  batch.select(batch.files);
  const wanted = options.only?.map((index) => batch.files[index]!) ?? batch.files;
  const rows = new Array<string[] | undefined>(batch.files.length);
  await runStep(
    batch,
    wanted,
    (file) => void (rows[file.id] = templates.map((template) => template.shown(file))),
    { path: batch.root },
    { foresees: true },
  );
  return {
    rows: wanted.map((file) => rows[file.id] ?? templates.map(() => '')),
    problems: [...batch.problems, ...problemsOf(wanted)],
  };
}
