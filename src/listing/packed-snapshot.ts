/** A snapshot for another process: a few long strings and arrays copy ten times faster than an object per file. */
import type { EntryKind } from '../files/folder-reader';
import { naturalOrder } from '../files/natural-order';
import { prefixOf } from '../files/paths';
import type { ScanEntry, Scan } from '../files/scan';
import type { Stamp } from '../files/stamp';
import type { FoundFile, ListingOptions, Snapshot } from './snapshot';
import { escapeText } from './text/escapes';

export interface PackedSnapshot extends Omit<Snapshot, 'files'> {
  /** Absent if each row is just its file's path from the root. */
  readonly paths?: string;
  readonly rows: string;
  readonly kinds: Uint8Array;
  /** Absent if they are still to be read. */
  readonly stamps?: Float64Array;
}

/** The activity in a report of progress which says that a long list of names is read, and follows in a moment. */
export const SORTING = 'Sorting names';

/** Drafts are stored with these indexes and with the layout of `packStamps`, so neither may change. */
export const KINDS: readonly EntryKind[] = ['file', 'folder', 'link'];
export const STAMP_BYTES = 3 * Float64Array.BYTES_PER_ELEMENT;
/** A stamp that matches no file, so a change that expects it is refused. */
const UNREAD: Stamp = { size: -1, modified: 0 };

export function packPaths(files: readonly FoundFile[]): string {
  return files.map(({ path }) => path).join('\0');
}

export function unpackPaths(paths: string): string[] {
  return paths === '' ? [] : paths.split('\0');
}

export function packStamps(stamps: readonly (Stamp | undefined)[]): Float64Array {
  const packed = new Float64Array(3 * stamps.length);
  stamps.forEach(({ size, modified, inode = NaN } = UNREAD, at) => {
    packed[3 * at] = size;
    packed[3 * at + 1] = modified;
    packed[3 * at + 2] = inode;
  });
  return packed;
}

export function stampAt(stamps: Float64Array, at: number): Stamp {
  const size = stamps[3 * at]!;
  const modified = stamps[3 * at + 1]!;
  const inode = stamps[3 * at + 2]!;
  return Number.isNaN(inode) ? { size, modified } : { size, modified, inode };
}

export function packSnapshot({ files, ...rest }: Snapshot<FoundFile>, withStamps: boolean): PackedSnapshot {
  const rows = files.map(({ row }) => row).join('\n');
  return {
    ...rest,
    paths: rest.columns.length === 0 && spellsPaths(rows) ? undefined : packPaths(files),
    rows,
    kinds: packKinds(files),
    stamps: withStamps ? packStamps(files.map(({ stamp }) => stamp)) : undefined,
  };
}

/** Sorts and packs a scan directly, without stamps or a snapshot. `undefined` unless the rows are just the paths as scanned. */
export function packScan({ root, entries, problems }: Scan, options: ListingOptions): PackedSnapshot | undefined {
  const { columns, masks, sort = { by: 'name' } } = options;
  if (columns?.length || masks?.length || sort.by !== 'name' || sort.descending) return undefined;
  const paths = entries.map(({ path }) => path);
  if (paths.some((path) => escapeText(path) !== path)) return undefined;
  const order = naturalOrder(paths, (path) => path);
  // Only this step goes through the names in their new order, which is slow because they lie scattered in memory.
  const rows = paths.map((_, at) => paths[order[at]!]).join('\n');
  const areFiles = entries.every(({ kind }) => kind === 'file');
  const kinds = areFiles ? new Uint8Array(paths.length) : packKinds(entries.map((_, at) => entries[order[at]!]!));
  return spellsPaths(rows) ? { options, root, columns: [], problems, rows, kinds } : undefined;
}

function spellsPaths(rows: string): boolean {
  return rows !== '' && !rows.includes('\\x') && !rows.includes('../');
}

export function packKinds(entries: readonly ScanEntry[]): Uint8Array {
  return new Uint8Array(entries.length).map((_, at) => KINDS.indexOf(entries[at]!.kind));
}

/** Each file's id is its index. */
export function unpackSnapshot({ paths, rows, kinds, stamps, ...rest }: PackedSnapshot): Snapshot {
  const texts = rows.split('\n');
  const prefix = prefixOf(rest.root);
  const files = (paths === undefined ? texts.map((row) => prefix + row) : unpackPaths(paths)).map((path, id) => ({
    path,
    kind: KINDS[kinds[id]!]!,
    stamp: stamps ? stampAt(stamps, id) : UNREAD,
    row: texts[id]!,
    id,
  }));
  return { ...rest, files };
}
