/** What `list`, `edit` and `--listing` share. */
import type { Stats } from 'node:fs';
import type { FolderReader } from '../../files/folder-reader';
import { absolutePath } from '../../files/paths';
import type { Scan } from '../../files/scan';
import { columnOf, splitColumns } from '../../listing/columns';
import { snapshotOf, type ReadOptions } from '../../listing/read-snapshot';
import type { FoundFile, Snapshot } from '../../listing/snapshot';
import { UsageError, type Command, type Invocation } from '../command';
import { scanOperands, SELECTION_OPTIONS } from './selection';

export const LISTING_OPTIONS: Command['options'] = {
  columns: { description: 'Tag fields or read-only templates after each path, such as artist,title', value: 'FIELDS' },
  folders: { description: 'Lists folders too' },
  ...SELECTION_OPTIONS,
};

/** The validated columns of `--columns`, or `undefined` without that option. */
export function columnsOf(invocation: Invocation): string[] | undefined {
  if (!invocation.flag('columns')) return undefined;
  const columns = invocation.values('columns').flatMap(splitColumns);
  const unknown = columns.find((source) => !columnOf(source));
  if (unknown === undefined) return columns;
  throw new UsageError(
    `There is no column "${unknown}". Use a field such as artist, tag:NAME for any other, or a template such as "<Filesize>".`,
  );
}

export function scanListing(invocation: Invocation, reader?: FolderReader, anyOrder = false): Promise<Scan> {
  return scanOperands(invocation, { include: invocation.flag('folders') ? 'both' : 'files', anyOrder }, reader);
}

/** Reads the scanned files into a snapshot. `own` is the listing's file, which is left out if it is among them. */
export async function readListing(
  scanned: Scan,
  columns: readonly string[],
  invocation: Invocation,
  { own, needsStamp }: { own?: Stats } & Pick<ReadOptions, 'needsStamp'> = {},
): Promise<Snapshot<FoundFile>> {
  const options = { selection: { folders: [scanned.root] }, columns };
  return snapshotOf(scanned, options, { ...invocation.control, needsStamp, leaveOut: own?.isFile() ? own : undefined });
}

/** What identifies a stored listing: its paths, and the flags that select files in them. */
export function identityOf(invocation: Invocation): { operands: string[]; flags: string } {
  const operands = [...invocation.operands, ...invocation.values('files-from')].map((path) => absolutePath(path));
  const flags = ['subfolders', 'folders', 'hidden'].filter((name) => invocation.flag(name));
  return { operands, flags: flags.map((name) => `--${name}`).join(' ') };
}
