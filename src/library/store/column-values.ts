/** Reads one field of many tracks from their rows, as its distinct values and a code for each track. */
import type { Cell } from '../sqlite';
import { TAG_COLUMNS } from './index-schema';
import type { LibraryStore } from './store';

export const NEEDED_TAGS = ['title', 'artist', 'album'] as const;
/** What JavaScript's `trim` removes. */
const SPACES =
  '\t\n\v\f\r \xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000\ufeff';
/** The column `untagged` is 1 for a track that lacks a needed tag. It is far smaller than the column of titles. */
const UNTAGGED = NEEDED_TAGS.map((tag) => `coalesce(ltrim(${tag}, '${SPACES}'), '') = ''`).join(' OR ');

export const IN_TRACKS = [
  'kind',
  'format',
  'bytes',
  'seconds',
  'bitrate',
  'lossless',
  'untagged',
  ...TAG_COLUMNS,
] as const;
export const PLACE_COLUMNS = ['device', 'folder', 'name', 'part'] as const;
export const CHANGED_BY_USER = ['rating', 'groups', 'properties', 'playCount', 'lastPlayed', 'added'] as const;

/** A name that begins with `$` is a JSON path into the table `readings`, and that column's values are JSON. */
export type ColumnName =
  | (typeof IN_TRACKS | typeof PLACE_COLUMNS | typeof CHANGED_BY_USER)[number]
  | 'size'
  | 'modified'
  | 'song'
  | `$${string}`;

export interface WholeColumn {
  /** The distinct values. The first is `null`. */
  readonly values: readonly Cell[];
  /** By id, the index of a track's value in `values`. */
  readonly codes: Int32Array;
}

interface Cells {
  readonly ids: readonly number[];
  readonly cells: readonly Cell[];
}

const IDS_A_READ = 50_000;

export function lastId({ database }: LibraryStore): number {
  return database.value<number>('SELECT max(id) FROM records') ?? 0;
}

/** Tracks without a value are left out. */
function cellsWhere({ database }: LibraryStore, name: ColumnName, where: string, ...bound: Cell[]): Cells {
  const isPath = name.startsWith('$');
  const table = isPath ? 'readings' : IN_TRACKS.some((each) => each === name) ? 'tracks' : 'records';
  // Appending an empty string makes the JSON plain text, so that `json_group_array` does not nest it.
  const value = isPath ? "(reading -> ?) || ''" : name === 'untagged' ? UNTAGGED : name;
  const found = database.row<{ ids: string; cells: string }>(
    `SELECT json_group_array(id) AS ids, json_group_array(cell) AS cells
      FROM (SELECT id, ${value} AS cell FROM ${table} WHERE ${where}) WHERE cell NOTNULL`,
    ...(isPath ? [name, ...bound] : bound),
  )!;
  return { ids: JSON.parse(found.ids) as number[], cells: JSON.parse(found.cells) as Cell[] };
}

export function cellsOf(store: LibraryStore, name: ColumnName, ids: readonly number[]): Cells {
  return cellsWhere(store, name, 'id IN (SELECT value FROM json_each(?))', JSON.stringify(ids));
}

/** Returns a cell's code, and gives a new cell the next one. */
export function codeIn(known: Map<Cell, number>, cell: Cell): number {
  let code = known.get(cell);
  if (code === undefined) known.set(cell, (code = known.size));
  return code;
}

export function readWholeColumn(store: LibraryStore, name: ColumnName): WholeColumn {
  const codes = new Int32Array(lastId(store) + 1);
  const known = new Map<Cell, number>([[null, 0]]);
  for (let first = 0; first < codes.length; first += IDS_A_READ) {
    const { ids, cells } = cellsWhere(store, name, 'id BETWEEN ? AND ?', first, first + IDS_A_READ - 1);
    for (let at = 0; at < ids.length; at++) codes[ids[at]!] = codeIn(known, cells[at]!);
  }
  return { values: [...known.keys()], codes };
}
