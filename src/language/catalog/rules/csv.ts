import { nameOf } from '../../../files/paths';
import { ProblemError } from '../../../files/problem';
import { columnNamed, findHeader, headerKey } from '../../../files/text/header';
import type { Row } from '../../../files/text/rows';
import type { Batch } from '../../evaluate/batch';
import type { DraftFile } from '../../evaluate/draft-file';
import { composed, folded } from '../../text/characters';
import { nearest } from '../../text/nearest';
import type { RuleDeclaration } from '../declarations';
import { namedTable, TABLE_OPTIONS } from '../named-files';
import { ON_OFF } from './times';

interface CsvFile {
  readonly path: string;
  readonly rows: readonly Row[];
  readonly key: number | string | undefined;
  readonly header: boolean | undefined;
}

interface Layout {
  readonly header: Row | undefined;
  readonly rowOf: (file: DraftFile) => Row | undefined;
}

function columnOf(path: string, header: Row | undefined, column: number | string): number {
  const index = typeof column === 'number' ? column - 1 : header ? columnNamed(header, column) : -1;
  if (index >= 0) return index;
  const meant = nearest(String(column), header?.cells ?? []);
  const advice = meant ? `Did you mean "${meant}"?` : 'Add that header, or give the column by its number.';
  throw new ProblemError('table', path, `It has no column "${column}". ${advice}`, header?.line);
}

function layOut({ path, rows, key, header: declared }: CsvFile, batch: Batch): Layout {
  const wanted = new Set([...batch.settings.csvHeaders, ...(typeof key === 'string' ? [key] : [])].map(headerKey));
  const [first] = batch.selected.files;
  const count = first ? batch.selected.overall.countOf(first) : 0;
  const warn = (message: string, line?: number): void =>
    void batch.problems.push({ severity: 'warning', code: 'table', path, message, ...(line ? { line } : {}) });
  const guessed = declared === undefined && wanted.size === 0 && key === undefined && rows.length === count + 1;
  if (guessed)
    warn(
      'It has one row more than there are files, so this was taken as its header. Say so with header=on, or header=off.',
      rows[0]!.line,
    );
  const hasHeader = declared ?? (wanted.size > 0 || guessed);
  const { header, body } = !hasHeader
    ? { header: undefined, body: rows }
    : (findHeader(rows, (cell) => wanted.has(cell)) ?? { header: rows[0], body: rows.slice(1) });
  if (key !== undefined) return { header, rowOf: rowsByName(path, body, columnOf(path, header, key)) };
  if (body.length !== count)
    warn(
      `It has ${body.length} rows for ${count} files. Check that each file gets its own, or match them by name with key=.`,
    );
  return { header, rowOf: (file) => body[batch.selected.overall.indexOf(file)] };
}

/** The path wins over the name, the name over the name without extension, and the exact spelling over another case. */
function rowsByName(path: string, body: readonly Row[], column: number): Layout['rowOf'] {
  const indexes = [composed, folded].map((keyOf) => {
    const rows = new Map<string, Row[]>();
    for (const row of body) {
      const key = keyOf((row.cells[column] ?? '').replaceAll('\\', '/').replace(/^\.\//, ''));
      if (!rows.get(key)?.push(row)) rows.set(key, [row]);
    }
    return (name: string) => rows.get(keyOf(name));
  });
  return (file) => {
    const names = [file.path, file.relativePath, nameOf(file.path), file.oldName];
    const [row, ...more] = names.flatMap((name) => indexes.map((find) => find(name))).find(Boolean) ?? [];
    const other = more.find(({ cells }) => cells.join('\0') !== row!.cells.join('\0'));
    if (!other) return row;
    throw new ProblemError(
      'table',
      path,
      `This row and line ${row!.line} are both for "${file.relativePath}". Remove one.`,
      other.line,
    );
  };
}

export const CSV_RULE: RuleDeclaration = {
  name: 'csv',
  group: 'Batch',
  wholePreset: true,
  description:
    'Names the table that `<Csv>` reads: row 1 for the first file and so on, or the row that names the file.',
  values: [{ name: 'file', description: 'The table.', kinds: ['file'] }],
  options: [
    {
      name: 'key',
      description: 'The column with the file names, by number or header.',
      kinds: ['number', 'word'],
      min: 1,
    },
    {
      name: 'header',
      description: 'Whether the first row is a header. It is if a column is asked for by name.',
      kinds: ['word'],
      choices: ON_OFF,
    },
    ...TABLE_OPTIONS,
  ],
  examples: [
    {
      rules: 'csv "pupils.csv" key="Photo"\nname "<Csv:Surname>, <Csv:2>"',
      beside: { 'pupils.csv': 'Photo,Given name,Surname\np2.jpg,Ida,Berg\np1.jpg,Tom,Ash\n' },
      files: [
        { path: 'p1.jpg', to: 'Ash, Tom.jpg' },
        { path: 'p2.jpg', to: 'Berg, Ida.jpg' },
      ],
    },
  ],
  async compile(given, { settings }) {
    if (settings.csv) given.reject(undefined, 'A preset can have one table only. Remove one "csv".');
    const table: CsvFile = {
      path: given.get('file', 'file')!,
      rows: (await namedTable(given, settings)).rows,
      key: given.number('key') ?? given.word('key'),
      header: given.has('header') ? given.word('header') === 'on' : undefined,
    };
    const layouts = new WeakMap<Batch, Layout>();
    settings.csv = {
      cell(file, column) {
        const layout = layouts.get(file.batch) ?? layOut(table, file.batch);
        layouts.set(file.batch, layout);
        const index = columnOf(table.path, layout.header, column);
        return layout.rowOf(file)?.cells[index];
      },
    };
  },
};
