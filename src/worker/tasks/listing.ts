import { Pace } from '../../files/control';
import type { NameSystem } from '../../files/name-rules';
import { sortNaturally } from '../../files/natural-order';
import type { Scan } from '../../files/scan';
import { volumeOf } from '../../files/volume';
import {
  packScan,
  packSnapshot,
  packStamps,
  SORTING,
  unpackPaths,
  type PackedSnapshot,
} from '../../listing/packed-snapshot';
import { readStamps, scanToList, showsNamesOnly, snapshotOf } from '../../listing/read-snapshot';
import type { ListingOptions } from '../../listing/snapshot';
import type { TagValues } from '../../metadata/tag-edit';
import type { TaskContext } from '../messages';

export { readEarlyNames } from '../../listing/names-first';
export { findStale } from '../../listing/stale';

interface ListingRequest {
  readonly options: ListingOptions;
  readonly keep?: readonly string[];
  /** Lets a long list of names come without its stamps, which take most of the time. */
  readonly stampsCanWait?: boolean;
  /** The scan for these options, if it was made already. */
  readonly scanned?: Scan | undefined;
}

const MANY_FILES = 5000;

export async function readListing(
  { options, keep, stampsCanWait, scanned: given }: ListingRequest,
  { signal, onProgress }: TaskContext,
): Promise<PackedSnapshot> {
  const found = given ?? (await scanToList({ ...options, anyOrder: true }, { signal, onProgress }));
  const withStamps = !stampsCanWait || found.entries.length <= MANY_FILES || !showsNamesOnly(options);
  if (!withStamps) await new Pace({ signal, onProgress }).breathe(SORTING, 0, found.entries.length);
  const packed = !withStamps && !keep?.length && packScan(found, options);
  if (packed) return packed;
  const scanned = { ...found, entries: sortNaturally(found.entries, ({ path }) => path) };
  const snapshot = await snapshotOf(scanned, options, { signal, onProgress, keep, needsStamp: () => withStamps });
  return packSnapshot(snapshot, withStamps);
}

export async function readListingStamps(paths: string, { signal }: TaskContext): Promise<Float64Array> {
  return packStamps(await readStamps(unpackPaths(paths), { signal }));
}

export async function readFileTags(path: string): Promise<TagValues> {
  const { readTagsAt } = await import('../../metadata/read-tags');
  return readTagsAt(path);
}

export function nameSystemOf(folder: string): NameSystem {
  return volumeOf(folder).system;
}
