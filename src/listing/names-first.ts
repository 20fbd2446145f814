/**
 * Shows the names of a listing on a slow drive while its columns are read. They are a separate, read-only text. No draft
 * exists until every cell is read, so an unread cell can never be edited, stored, applied or brought back by Undo.
 */
import type { Control } from '../files/control';
import { rootOfSelection, type Scan } from '../files/scan';
import { isSlowDrive } from '../files/slow-drive';
import { scanToList, showsNamesOnly, snapshotOf } from './read-snapshot';
import type { ListingOptions } from './snapshot';

const UNREAD_CELL = '…';

export interface EarlyNames {
  /** A line for each file, with a mark in each cell. */
  readonly text: string;
  /** Goes back with the request for the listing, so that the folders are read only once. */
  readonly scanned: Scan;
}

/** Returns `undefined`, having read nothing, unless the listing has columns and lies on a slow drive. */
export async function readEarlyNames(options: ListingOptions, control: Control): Promise<EarlyNames | undefined> {
  if (!options.columns?.length || !isSlowDrive(rootOfSelection(options.selection))) return undefined;
  const scanned = await scanToList(options, control);
  const plain = { ...options, columns: [] };
  const sort = showsNamesOnly(plain) ? options.sort : undefined;
  const { files } = await snapshotOf(scanned, { ...plain, sort }, { ...control, needsStamp: () => false });
  const cells = `\t${UNREAD_CELL}`.repeat(options.columns.length);
  return { scanned, text: files.map(({ row }) => `${row}${cells}\n`).join('') };
}
