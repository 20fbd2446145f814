/** What `tagline list` printed last for a folder, so that an edited copy is never laid over other files. */
import { createHash } from 'node:crypto';
import type { EntryKind } from '../../files/folder-reader';
import { joinPath, relativePath } from '../../files/paths';
import { stateFolder } from '../../files/state-folder';
import { readStored, writeStored } from '../../files/stored-file';
import type { FoundFile, Snapshot } from '../snapshot';
import { compareFiles, type Staleness } from '../stale';

const VERSION = 1;

export interface PrintedListing {
  /** The options that chose the files, as typed. */
  readonly flags: string;
  readonly columns: readonly string[];
  readonly files: readonly (readonly [path: string, kind: EntryKind, size: number, modified: number])[];
}

function pathFor(operands: readonly string[]): string {
  const key = createHash('sha256').update(JSON.stringify(operands)).digest('hex').slice(0, 32);
  return stateFolder('lists', `${key}.json`);
}

/** Older listings of the same paths stay only if they had other flags. */
export function rememberPrinted(
  operands: readonly string[],
  flags: string,
  { root, files, columns }: Snapshot<FoundFile>,
): void {
  const printed: PrintedListing = {
    flags,
    columns: columns.map(({ source }) => source),
    files: files.map(({ path, kind, stamp }) => [relativePath(root, path), kind, stamp.size, stamp.modified]),
  };
  const others = printedListings(operands).filter((other) => other.flags !== flags);
  writeStored(pathFor(operands), VERSION, { listings: [printed, ...others] });
}

/** The latest first. */
export function printedListings(operands: readonly string[]): readonly PrintedListing[] {
  return readStored<{ listings: PrintedListing[] }>(pathFor(operands), VERSION)?.listings ?? [];
}

export function changesSince(printed: PrintedListing, { root, files }: Snapshot<FoundFile>): Staleness {
  const isSame = ([path, kind, size, modified]: PrintedListing['files'][number], at: number): boolean => {
    const file = files[at]!;
    return (
      file.kind === kind &&
      file.stamp.size === size &&
      file.stamp.modified === modified &&
      relativePath(root, file.path) === path
    );
  };
  if (printed.files.length === files.length && printed.files.every(isSame))
    return { missing: [], changed: [], added: [] };
  const before = printed.files.map(([path, kind, size, modified]) => ({
    path: joinPath(root, path),
    kind,
    stamp: { size, modified },
  }));
  return compareFiles(before, files);
}
