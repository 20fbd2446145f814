import { Pace, type Control } from '../files/control';
import { relativePath } from '../files/paths';
import { ProblemError, type Problem } from '../files/problem';
import { fieldOf } from './columns';
import { fieldsIn, readListedTags, type ReadAhead } from './listed-tags';
import type { FoundFile, Snapshot } from './snapshot';
import { escapeText, formatValues } from './text/escapes';

type Table = Pick<Snapshot<FoundFile>, 'root' | 'files' | 'columns'>;

/** Reads each file's cells after the path. A file that cannot be read gets empty cells and a warning. */
export async function readCells(
  table: Table,
  problems: Problem[],
  control: Control,
  ahead?: ReadAhead,
): Promise<string[][]> {
  const names = table.columns.map(({ source }) => fieldOf(source)?.name);
  const fields = fieldsIn(table.columns);
  const templates = table.columns.filter((_, index) => !names[index]).map(({ source }) => source);
  const filled = templates.length > 0 ? await fill(templates, table, problems, control) : [];

  const pace = new Pace(control);
  const rows: string[][] = [];
  for (const { path, kind } of table.files) {
    if (pace.due()) await pace.breathe('Reading tags', rows.length, table.files.length);
    const read = kind === 'file' && fields.length > 0 && (ahead?.tagsOf(path) ?? readListedTags(path, fields));
    const tags = read && 'values' in read ? read.values : {};
    if (read && 'failure' in read)
      problems.push({
        severity: 'warning',
        code: 'unreadable',
        path,
        message: `Cannot read its tags: ${read.failure}.`,
      });
    const texts = filled[rows.length];
    rows.push(names.map((name) => (name ? formatValues(tags[name] ?? []) : escapeText(texts?.shift()?.trim() ?? ''))));
  }
  return rows;
}

async function fill(
  sources: string[],
  { root, files }: Table,
  problems: Problem[],
  control: Control,
): Promise<string[][]> {
  const { asProblems, compileTemplate } = await import('../language/compile/single-template');
  const { fillTemplates } = await import('../language/evaluate/fill-templates');
  const templates = sources.map((source) => {
    const { template, diagnostics, warnings } = compileTemplate(source);
    if (!template)
      throw new ProblemError('unknown-column', root, `In the column "${source}": ${diagnostics[0]?.message}`);
    problems.push(...asProblems(warnings, { path: root }));
    return template;
  });
  const entries = files.map(({ path, kind }) => ({ path: relativePath(root, path), kind }));
  const filled = await fillTemplates(templates, {
    root,
    entries,
    signal: control.signal,
    onProgress: control.onProgress,
  });
  for (const problem of filled.problems) problems.push({ ...problem, severity: 'warning' });
  return filled.rows;
}
