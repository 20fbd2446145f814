/** A snapshot's files as they are stored: a list for each property, since an object for each file is slow to write. */
import * as v from 'valibot';
import { prefixOf } from '../../files/paths';
import { STRINGS } from '../../files/stored-schemas';
import { KINDS, packKinds, packStamps, stampAt, STAMP_BYTES } from '../packed-snapshot';
import type { ListedFile, Snapshot } from '../snapshot';

const NUMBERS = v.custom<number[]>((list) => Array.isArray(list) && list.every(Number.isInteger));

export const FILE_TABLE = v.pipe(
  v.object({
    ids: NUMBERS,
    rows: STRINGS,
    /** Empty for a path that is the root and the row's first cell, as most are. */
    paths: STRINGS,
    /** In Base64, as are the stamps. */
    kinds: v.string(),
    stamps: v.string(),
    /** The ids of the files that are gone. */
    gone: NUMBERS,
  }),
  v.check(({ ids, rows, paths, kinds, stamps }) => {
    const kindBytes = Buffer.from(kinds, 'base64');
    const lengths = [rows.length, paths.length, kindBytes.length, Buffer.from(stamps, 'base64').length / STAMP_BYTES];
    return lengths.every((length) => length === ids.length) && kindBytes.every((kind) => kind < KINDS.length);
  }),
);

export type FileTable = v.InferOutput<typeof FILE_TABLE>;

function firstCell(row: string): string {
  const tab = row.indexOf('\t');
  return tab < 0 ? row : row.slice(0, tab);
}

export function tableOf({ root, files }: Snapshot): FileTable {
  const prefix = prefixOf(root);
  return {
    ids: files.map(({ id }) => id),
    rows: files.map(({ row }) => row),
    paths: files.map(({ path, row }) => (path === prefix + firstCell(row) ? '' : path)),
    kinds: Buffer.from(packKinds(files)).toString('base64'),
    stamps: Buffer.from(packStamps(files.map(({ stamp }) => stamp)).buffer).toString('base64'),
    gone: files.filter(({ gone }) => gone).map(({ id }) => id),
  };
}

export function filesOf(root: string, table: FileTable): ListedFile[] {
  const [prefix, kinds, gone] = [prefixOf(root), Buffer.from(table.kinds, 'base64'), new Set(table.gone)];
  const stamps = new Float64Array(new Uint8Array(Buffer.from(table.stamps, 'base64')).buffer);
  return table.ids.map((id, at) => {
    const row = table.rows[at]!;
    const path = table.paths[at] || prefix + firstCell(row);
    const file = { path, kind: KINDS[kinds[at]!]!, stamp: stampAt(stamps, at), row, id };
    return gone.has(id) ? { ...file, gone: true } : file;
  });
}
