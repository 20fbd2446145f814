import { withSource } from '../../files/byte-source';
import type { NameSystem } from '../../files/name-rules';
import { volumeOf } from '../../files/volume';
import { readSnapshot } from '../../listing/read-snapshot';
import type { FoundFile, ListingOptions, Snapshot } from '../../listing/snapshot';
import type { TagValues } from '../../metadata/tag-edit';
import { readTags } from '../../metadata/tags';
import type { TaskContext } from '../messages';

export { findStale } from '../../listing/stale';

export function readListing(
  { options, keep }: { options: ListingOptions; keep: readonly string[] },
  { signal, onProgress }: TaskContext,
): Promise<Snapshot<FoundFile>> {
  return readSnapshot(options, { signal, onProgress, keep });
}

export function readFileTags(path: string): TagValues {
  return withSource(path, (source) => readTags(source));
}

export function nameSystemOf(folder: string): NameSystem {
  return volumeOf(folder).system;
}
