/** Reads the tags that a listing's columns show. */
import type { Control } from '../files/control';
import { packStats, unpackStats, type StatEntry } from '../files/many-stats';
import { statEntry } from '../files/stamp';
import { causeOf } from '../files/system-error';
import { isWorthOverlapping, readingJob, readOverlapped } from '../files/threads/readings';
import { readTagsAt } from '../metadata/read-tags';
import type { TagValues } from '../metadata/tag-edit';
import { fieldOf } from './columns';
import type { Column } from './snapshot';

export type ListedTags = { readonly values: TagValues } | { readonly failure: string };

interface TagsAndStats {
  readonly stats: Float64Array;
  readonly tags: ListedTags | undefined;
}

export interface ReadAhead {
  readonly statsOf: StatEntry;
  readonly tagsOf: (path: string) => ListedTags | undefined;
}

export function fieldsIn(columns: readonly Column[]): string[] {
  return columns.flatMap(({ source }) => fieldOf(source)?.name ?? []);
}

export function readListedTags(path: string, fields: readonly string[]): ListedTags {
  try {
    return { values: readTagsAt(path, { fields }) };
  } catch (error) {
    return { failure: causeOf(error) };
  }
}

/**
 * The stats come first, so that a file that changes in between looks changed. The system still knows the name when the
 * file is opened, which saves a call.
 */
export const READING_LISTED_TAGS = readingJob(
  'read-listed-tags',
  ({ path, fields }: { readonly path: string; readonly fields: readonly string[] }): TagsAndStats => {
    const stats = packStats([path]);
    return { stats, tags: unpackStats(stats)?.isFile() ? readListedTags(path, fields) : undefined };
  },
);

/** On a slow drive, reads the stats and tags of many files at a time. Returns `undefined` where that gains nothing. */
export async function readTagsAhead(
  paths: readonly string[],
  columns: readonly Column[],
  control: Control,
): Promise<ReadAhead | undefined> {
  const fields = fieldsIn(columns);
  const files = fields.length > 0 ? paths.map((path) => ({ path, fields })) : [];
  if (!isWorthOverlapping(files)) return undefined;
  const read = new Map<string, TagsAndStats>();
  await readOverlapped(READING_LISTED_TAGS, files, { ...control, activity: 'Reading tags' }, (found, at) =>
    read.set(paths[at]!, found),
  );
  return {
    // A call that failed is made again, so that its error is thrown as usual.
    statsOf: (path) => unpackStats(read.get(path)!.stats) ?? statEntry(path),
    tagsOf: (path) => read.get(path)?.tags,
  };
}
