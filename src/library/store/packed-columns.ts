/**
 * A large index also keeps each column that views need as one row, which loads many times faster than a row for each
 * track. Triggers list the tracks that have changed since, and only those are read from their rows.
 */
import type { Pace } from '../../files/control';
import { damage, type Cell } from '../sqlite';
import {
  cellsOf,
  IN_TRACKS,
  lastId,
  PLACE_COLUMNS,
  readWholeColumn,
  type ColumnName,
  type WholeColumn,
} from './column-values';
import type { LibraryStore } from './store';

/** A track's place is in the user data, but never changes without its row in the index being written again. */
const PACKED: readonly ColumnName[] = [...IN_TRACKS, ...PLACE_COLUMNS];
/** Up to this many changed tracks are read by id without a delay that anyone would notice. */
const MOST_CHANGED = 3000;

/** Packs the columns anew if enough tracks have changed. The caller must hold the scan lock. */
export async function packColumns(store: LibraryStore, pace: Pace, mostChanged = MOST_CHANGED): Promise<void> {
  const { database } = store;
  if (database.value<number>('SELECT count(*) FROM changed_tracks')! <= mostChanged) return;
  for (const [done, name] of PACKED.entries()) {
    if (pace.due()) await pace.breathe('Preparing the views', done, PACKED.length);
    const { values, codes } = readWholeColumn(store, name);
    const bytes = new Uint8Array(codes.buffer);
    database.run('INSERT OR REPLACE INTO packed_columns VALUES (?, ?, ?)', name, JSON.stringify(values), bytes);
  }
  database.run('DELETE FROM changed_tracks');
}

/** Returns a column as it is now, or `undefined` if it is not packed. */
export function unpackColumn(store: LibraryStore, name: ColumnName): WholeColumn | undefined {
  const { database } = store;
  if (!PACKED.includes(name)) return undefined;
  // Another process may be packing. It clears this list last, so the list is read first.
  const changed = database.list<number>('SELECT id AS item FROM changed_tracks');
  const sql = 'SELECT cells, codes FROM packed_columns WHERE name = ?';
  const packed = database.row<{ cells: string; codes: Uint8Array }>(sql, name);
  if (!packed) return undefined;
  if (packed.codes.length % Int32Array.BYTES_PER_ELEMENT !== 0) throw damage('a packed column is cut short');
  const values = JSON.parse(packed.cells) as Cell[];
  const codes = new Int32Array(Math.max(lastId(store) + 1, packed.codes.length / Int32Array.BYTES_PER_ELEMENT));
  new Uint8Array(codes.buffer).set(packed.codes);

  for (const id of changed) codes[id] = 0;
  const { ids, cells } = cellsOf(store, name, changed);
  const known = new Map(cells.map((cell) => [cell, 0]));
  if (known.size > 0) values.forEach((value, code) => known.has(value) && known.set(value, code));
  for (const [cell, code] of known) if (code === 0) known.set(cell, values.push(cell) - 1);
  for (const [at, id] of ids.entries()) codes[id] = known.get(cells[at]!)!;
  return { values, codes };
}
