/** Finds files with the same bytes: it narrows by size, then by a sample, and only then reads them whole. */
import { randomBytes } from 'node:crypto';
import { bucketsOf } from '../finding/buckets';
import type { Candidate } from '../finding/candidates';
import type { DuplicateFinder, DuplicateSearch } from '../finding/duplicate-search';
import type { MeasureName } from '../finding/measures';
import { MOST_SIDE_BY_SIDE } from './bytes';
import { COMPARING, millisecondsToCompare } from './comparing';

type Bucket = readonly Candidate[];

const MEGABYTE = 2 ** 20;

export const findByContent: DuplicateFinder = async (files, running, report) => {
  const sized = bucketsOf(files, (file) => file.size).filter((bucket) => running.isOfInterest(bucket));
  // Reading side by side stops at the first difference, so a few files need no sample before it.
  const sampled = await narrowCrowded(await narrowCrowded(sized, 'head', running), 'sample', running);
  const bySizeAlone = new Set<Bucket>(sized);
  const saving = (bucket: Bucket): number => (bucket.length - 1) * bucket[0]!.size;
  const buckets = sampled.sort((one, other) => saving(other) - saving(one));

  const found = (groups: readonly Bucket[]): void =>
    report(groups.map((group) => group.map((file) => ({ file, similarity: 1 }))));
  await compare(
    buckets.filter((bucket) => bucket.length <= MOST_SIDE_BY_SIDE),
    (bucket) => !bySizeAlone.has(bucket),
    running,
    found,
  );
  found(
    await narrow(
      buckets.filter((bucket) => bucket.length > MOST_SIDE_BY_SIDE),
      'digest',
      running,
    ),
  );
};

/** Splits the buckets that have too many files to read side by side. */
async function narrowCrowded(buckets: Bucket[], measure: MeasureName, running: DuplicateSearch): Promise<Bucket[]> {
  const crowded = buckets.filter((bucket) => bucket.length > MOST_SIDE_BY_SIDE);
  return buckets.filter((bucket) => bucket.length <= MOST_SIDE_BY_SIDE).concat(await narrow(crowded, measure, running));
}

/** Splits each bucket by a measure. A file whose value is '' is dropped. */
export async function narrow(
  buckets: readonly Bucket[],
  measure: MeasureName,
  running: DuplicateSearch,
): Promise<Bucket[]> {
  const values = await running.measure(measure, buckets.flat());
  let next = 0;
  return buckets
    .flatMap((bucket) => bucketsOf(bucket, () => (values[next++] === '' ? undefined : values[next - 1])))
    .filter((bucket) => running.isOfInterest(bucket));
}

/**
 * Reads each bucket side by side. That gives no digest, so each file is cached with an id of the comparison and its
 * class in it. Unchanged files that were compared with each other then need not be read again.
 */
async function compare(
  buckets: readonly Bucket[],
  isSampled: (bucket: Bucket) => boolean,
  running: DuplicateSearch,
  found: (groups: Bucket[]) => void,
): Promise<void> {
  const cache = running.openCache({ name: 'comparison', followsEveryWrite: true }, buckets.flat());
  const comparisonOf = (file: Candidate): string | undefined => (cache.get(file) as string | undefined)?.slice(0, -1);
  const isKnown = (bucket: Bucket): boolean => {
    const first = comparisonOf(bucket[0]!);
    return first !== undefined && bucket.every((file) => comparisonOf(file) === first);
  };
  const unknown = buckets.filter((bucket) => !isKnown(bucket));
  if (unknown.length < buckets.length) found(buckets.filter(isKnown).flatMap((bucket) => bucketsOf(bucket, cache.get)));

  const search = randomBytes(12).toString('base64');
  let count = 0;
  const settle = (bucket: Bucket, classes: Awaited<ReturnType<typeof COMPARING.run>>[number]): Bucket[] => {
    const id = `${search}${++count}:`;
    bucket.forEach((file, at) => {
      const result = classes[at]!;
      if (typeof result === 'number') cache.set(file, id + result);
      else running.leaveOut(file, result);
    });
    if (classes.every((result) => result === 0)) return [bucket];
    return bucketsOf(bucket, (_, at) => (typeof classes[at] === 'number' ? classes[at] : undefined));
  };
  await running.spread({
    job: COMPARING,
    activity: 'Comparing (MB)',
    items: unknown,
    // The largest files come first, so a count of groups would give far too long a time left.
    weightOf: (bucket) => (bucket.length * bucket[0]!.size) / MEGABYTE,
    milliseconds: (bucket) => millisecondsToCompare(bucket.length, bucket[0]!.size),
    bytesOf: (bucket) => bucket[0]!.size,
    inputOf: (bundle) =>
      bundle.map((bucket) => ({
        paths: bucket.map(({ path }) => path),
        size: bucket[0]!.size,
        lookAlike: isSampled(bucket),
      })),
    onResults: (bundle, results) => found(bundle.flatMap((bucket, at) => settle(bucket, results[at]!))),
  });
}
