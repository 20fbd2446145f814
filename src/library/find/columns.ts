/**
 * A column holds one field of every track. It is read on first use and cached until the library changes. Filters,
 * trees, sorting and statistics work on columns, so that they handle each distinct value once.
 */
import { findField } from '../../metadata/fields';
import type { Cell } from '../sqlite';
import { cellsOf, CHANGED_BY_USER, codeIn, lastId, readWholeColumn, type ColumnName } from '../store/column-values';
import { TAG_COLUMNS } from '../store/index-schema';
import { unpackColumn } from '../store/packed-columns';
import type { LibraryStore } from '../store/store';

export type { ColumnName };

export class Column {
  constructor(
    /** The distinct values. The first is `null`. Some may be those of tracks that are gone or have changed. */
    readonly values: readonly Cell[],
    private readonly codes: Int32Array | Map<number, number>,
  ) {}

  /** The index of a track's value in `values`. */
  code(id: number): number {
    return (this.codes instanceof Map ? this.codes.get(id) : this.codes[id]) ?? 0;
  }

  of(id: number): Cell {
    return this.values[this.code(id)] ?? null;
  }
}

/** Up to this many tracks, or this share of all, reading by id is faster than reading the whole column. */
const FEW = 2000;
const SMALL_SHARE = 1 / 8;

const has = (names: readonly string[], name: string): boolean => names.includes(name);

export function columnOfField(field: string): ColumnName {
  return has(TAG_COLUMNS, field) ? (field as ColumnName) : `$.tags.${JSON.stringify(findField(field)?.name ?? field)}`;
}

const caches = new WeakMap<LibraryStore, Map<string, { readonly revision: string; readonly value: unknown }>>();
const MOST_CACHED = 64;

/** Caches the result of `make` until a scan changes the library or, with `withUserData`, the user data changes. */
export function cachedInStore<Value>(
  store: LibraryStore,
  key: string,
  withUserData: boolean,
  make: () => Value,
): Value {
  const entries = caches.get(store) ?? new Map<string, { revision: string; value: unknown }>();
  caches.set(store, entries);
  const revision = `${store.revision('tracks')} ${withUserData ? store.revision('own') : ''}`;
  const found = entries.get(key);
  const entry = found?.revision === revision ? found : { revision, value: make() };
  entries.delete(key);
  entries.set(key, entry);
  if (entries.size > MOST_CACHED) entries.delete(entries.keys().next().value!);
  if (entry !== found && entry.value instanceof Promise) entry.value.catch(() => entries.delete(key));
  return entry.value as Value;
}

/** The ids of all tracks, in ascending order. */
export function allIds(store: LibraryStore): readonly number[] {
  return cachedInStore(store, 'ids', false, () => {
    // Every track has a kind.
    const [kind, last, ids] = [wholeColumn(store, 'kind'), lastId(store), [] as number[]];
    for (let id = 0; id <= last; id++) if (kind.code(id) !== 0) ids.push(id);
    return ids;
  });
}

function wholeColumn(store: LibraryStore, name: ColumnName): Column {
  return cachedInStore(store, `column ${name}`, has(CHANGED_BY_USER, name), () => {
    const { values, codes } = unpackColumn(store, name) ?? readWholeColumn(store, name);
    return new Column(values, codes);
  });
}

/** Reads a column. The result covers at least the tracks in `ids`. */
export function columnOf(store: LibraryStore, name: ColumnName, ids: readonly number[]): Column {
  const isShare = ids.length < lastId(store) * SMALL_SHARE && !caches.get(store)?.has(`column ${name}`);
  if (ids.length > FEW && !isShare) return wholeColumn(store, name);
  const found = cellsOf(store, name, ids);
  const known = new Map<Cell, number>([[null, 0]]);
  const codes = new Map(found.ids.map((id, at) => [id, codeIn(known, found.cells[at]!)]));
  return new Column([...known.keys()], codes);
}

export function columnsOf<const Name extends ColumnName>(
  store: LibraryStore,
  names: readonly Name[],
  ids: readonly number[],
): Record<Name, Column> {
  return Object.fromEntries(names.map((name) => [name, columnOf(store, name, ids)])) as Record<Name, Column>;
}

/** Returns a test of tracks that calls `test` once for each distinct value, and only when a track has it. */
export function testOf(column: Column, test: (cell: Cell) => boolean): (id: number) => boolean {
  const answers = new Int8Array(column.values.length);
  return (id) => (answers[column.code(id)] ||= test(column.of(id)) ? 1 : -1) > 0;
}

/** Numbers the tracks so that two have the same number exactly when they agree in all the columns. */
export function classify(
  ids: readonly number[],
  columns: readonly Column[],
): { classes: Int32Array; firsts: number[] } {
  const classes = new Int32Array(ids.length);
  let firsts = ids.slice(0, 1);
  for (const column of columns) {
    if (column.values.length === 1) continue;
    const known = new Map<number, number>();
    firsts = [];
    let [lastKey, found] = [-1, 0];
    for (let at = 0; at < ids.length; at++) {
      const key = classes[at]! * column.values.length + column.code(ids[at]!);
      // Neighbours are mostly of one album, and then need no look-up.
      if (key !== lastKey) {
        found = known.get(key) ?? firsts.push(ids[at]!) - 1;
        known.set((lastKey = key), found);
      }
      classes[at] = found;
    }
  }
  return { classes, firsts };
}

/** Groups tracks that agree in all the columns. */
export function groupByColumns(ids: readonly number[], columns: readonly Column[]): number[][] {
  const { classes } = classify(ids, columns);
  const groups: number[][] = [];
  for (let start = 0, end = 0; start < ids.length; start = end) {
    const group = classes[start]!;
    while (classes[end] === group) end++;
    if (group === groups.length) groups.push(ids.slice(start, end));
    else for (let at = start; at < end; at++) groups[group]!.push(ids[at]!);
  }
  return groups;
}

export function textOfCell(cell: Cell): string {
  return cell === null ? '' : String(cell);
}
