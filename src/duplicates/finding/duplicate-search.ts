import { Pace, type Control } from '../../files/control';
import { groupBy } from '../../files/groups';
import { ProblemError, type Problem } from '../../files/problem';
import { isSlowDrive } from '../../files/slow-drive';
import { causeOf } from '../../files/system-error';
import { runOnThreads, threadCount, type Job, type ThreadOptions } from '../../files/threads/jobs';
import { ThreadPool } from '../../files/threads/pool';
import type { SizedFile } from '../exact/bytes';
import { COMPARING } from '../exact/comparing';
import type { Member, Search } from '../search';
import { runsOf } from './buckets';
import { MeasureCache, cacheFolder, type CacheKind, type Value } from './cache';
import type { Candidate } from './candidates';
import type { Identity } from './identity';
import { KnownFolders } from './known-folders';
import { MEASURES, MEASURING, type Failure, type MeasureName, type MeasureOptions } from './measures';
import { HUGE_BYTES, millisecondsToWait, threadsToOverlap } from './waiting';

export interface DuplicateSearchOptions extends Control, Pick<MeasureOptions, 'ffmpeg'> {
  /** At most this many. Default: one for each core, and more on a slow drive. */
  readonly threads?: number;
  /** `false` neither reads nor writes the cache. */
  readonly cache?: boolean;
  /** The search fills it, for a caller that goes on to apply keep rules. */
  readonly known?: KnownFolders;
}

/** A file of a group, as a method finds it. */
export type MatchedFile = Pick<Member, 'similarity' | 'quality' | 'excerpt' | 'damaged'> & { readonly file: Candidate };

/** One method of comparing. It calls `report` as it goes; `anew` replaces what it reported before. */
export type DuplicateFinder = (
  files: readonly Candidate[],
  running: DuplicateSearch,
  report: (groups: readonly (readonly MatchedFile[])[], anew?: boolean) => void,
) => Promise<void>;

interface Spread<Item, Input, Result> {
  readonly job: Job<Input, Result[]>;
  readonly activity: string;
  readonly items: readonly Item[];
  /** For the progress, if the items are only a part of what it counts. */
  readonly counted?: { readonly before: number; readonly total: number };
  /** How much an item counts in the progress. Default: 1. */
  readonly weightOf?: (item: Item) => number;
  readonly milliseconds: (item: Item) => number;
  /** The most bytes that are read from one of the item's files, or 0 for a few pieces. */
  readonly bytesOf: (item: Item) => number;
  readonly inputOf: (items: readonly Item[]) => Input;
  readonly onResults: (items: readonly Item[], results: readonly Result[]) => void;
}

type Costs<Item> = Pick<Spread<Item, unknown, unknown>, 'milliseconds' | 'bytesOf'>;
type Division<Item> = Pick<ThreadOptions<unknown>, 'threads' | 'waits' | 'callerWorks'> & {
  readonly bundles: Item[][];
};

const BUNDLE_MS = { local: 6, slow: 120 };
/** Less work than this runs without threads: it ends before they would have started (cold) or taken it over (warm). */
const THREADS_FROM_MS = { cold: 250, warm: 40 };
/** Longer work is left to other threads, whose start then hardly counts, so that this one stays free for the panel. */
const CALLER_WORKS_UP_TO_MS = 2000;
const FIRST_STAGE = 32;
const INTERIM_MS = 2000;

function missingIn(values: readonly unknown[]): number[] {
  const missing: number[] = [];
  for (let at = 0; at < values.length; at++) if (values[at] === undefined) missing.push(at);
  return missing;
}

function sumOf<Item>(items: readonly Item[], numberOf: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + numberOf(item), 0);
}

/** What the methods share during one search: the cache, the threads, and the list of files that failed. */
export class DuplicateSearch {
  readonly problems: Problem[] = [];
  readonly pace: Pace;
  readonly control: Control;
  readonly pool = new ThreadPool();
  readonly known: KnownFolders;
  /** Whether any of the files are on a slow drive. */
  isSlow = false;
  private readonly slowByDevice = new Map<number, boolean>();
  private readonly caches = new Set<MeasureCache>();
  private usesCache: boolean;

  constructor(
    readonly search: Search,
    private readonly options: DuplicateSearchOptions,
    /** Whether the user has said that these two are not duplicates. */
    readonly areApart: (one: Candidate, other: Candidate) => boolean = () => false,
    /** Whether groups are shown before the search ends. */
    readonly isWatched = false,
  ) {
    this.pace = new Pace(options);
    this.control = { signal: options.signal, onProgress: options.onProgress };
    this.known = options.known ?? new KnownFolders();
    this.usesCache = options.cache !== false;
  }

  knowsDrive(device: number): boolean {
    return this.slowByDevice.has(device);
  }

  /** Returns whether the drive is slow. Each drive is timed once, in the first of its folders that is met. */
  checkDrive(device: number, folder: string): boolean {
    if (!this.knowsDrive(device)) this.slowByDevice.set(device, isSlowDrive(folder));
    const isSlow = this.slowByDevice.get(device)!;
    this.isSlow ||= isSlow;
    return isSlow;
  }

  /** Like `measure`, for any paths and without the cache. It serves to overlap calls on a slow drive. */
  async measurePaths(name: MeasureName, paths: readonly string[]): Promise<(Value | undefined)[]> {
    const values = new Array<Value | undefined>(paths.length);
    const files = paths.map((path) => ({ path, size: 0 }));
    await this.take(name, files, [...files.keys()], values, undefined, {});
    return values;
  }

  /** Measures each file, in order. A file that fails gets `undefined`, and is reported. */
  async measure<Result extends Value>(
    name: MeasureName,
    files: readonly Candidate[],
    fields?: readonly string[],
  ): Promise<(Result | undefined)[]> {
    const cacheName = [name, ...(fields ?? [])].join('-').replace(/[^\w-]/g, (sign) => `%${sign.charCodeAt(0)}`);
    const cache = this.openCache({ ...MEASURES[name], name: cacheName.slice(0, 200) }, files);
    const values = files.map((file) => cache.get(file) as Result | undefined);
    await this.take(name, files, missingIn(values), values, cache, { fields });
    return values;
  }

  /**
   * Like `measure`, for work that takes hours on a collection. If the search is watched, `interim` is called now and
   * then with the values so far.
   */
  async measureSlowly<Result extends Value>(
    name: MeasureName,
    files: readonly Candidate[],
    interim: (values: readonly (Result | undefined)[]) => Promise<void>,
  ): Promise<(Result | undefined)[]> {
    const cache = this.openCache({ ...MEASURES[name], name }, files);
    const values = files.map((file) => cache.get(file) as Result | undefined);
    const missing = missingIn(values);
    const stages = runsOf(missing, () => 1, this.isWatched ? FIRST_STAGE : missing.length, 2);
    let [done, shown] = [0, performance.now()];
    for (const stage of stages) {
      if (performance.now() > shown + INTERIM_MS) {
        await interim(values);
        shown = performance.now();
      }
      await this.take(name, files, stage, values, cache, { counted: { before: done, total: missing.length } });
      done += stage.length;
    }
    return values;
  }

  private async take<File extends SizedFile>(
    name: MeasureName,
    files: readonly File[],
    places: readonly number[],
    values: (Value | undefined)[],
    cache: { set: (file: NoInfer<File>, value: Value) => void } | undefined,
    { fields, counted }: Pick<MeasureOptions, 'fields'> & Pick<Spread<unknown, unknown, unknown>, 'counted'>,
  ): Promise<void> {
    const { activity, milliseconds, readsAll } = MEASURES[name];
    await this.spread({
      job: MEASURING,
      activity,
      counted,
      items: places,
      milliseconds: (at) => milliseconds(files[at]!.size),
      bytesOf: (at) => (readsAll ? files[at]!.size : 0),
      inputOf: (bundle) => ({
        name,
        files: bundle.map((at) => ({ path: files[at]!.path, size: files[at]!.size })),
        options: { fields, ffmpeg: this.options.ffmpeg },
      }),
      onResults: (bundle, results) => {
        for (let index = 0; index < results.length; index++) {
          const at = bundle[index]!;
          const result = results[index]!;
          if (typeof result === 'object' && 'cause' in result) this.leaveOut(files[at]!, result);
          else {
            values[at] = result;
            cache?.set(files[at]!, result);
          }
        }
      },
    });
    this.flush();
  }

  /** Hands the items to threads in bundles, and reports the progress. */
  async spread<Item, Input, Result>(work: Spread<Item, Input, Result>): Promise<void> {
    const { job, activity, items, weightOf, bytesOf, inputOf, onResults } = work;
    const { signal, onProgress } = this.options;
    const weigh = (some: readonly Item[]): number => (weightOf ? sumOf(some, weightOf) : some.length);
    const { before = 0, total = Math.ceil(weigh(items)) } = work.counted ?? {};
    let done = before;
    if (items.length > 0) onProgress?.({ activity, done, total });
    const isHuge = (item: Item): boolean => bytesOf(item) > HUGE_BYTES;
    for (const part of this.isSlow ? groupBy(items, isHuge).values() : [items]) {
      const { bundles, ...threads } = this.isSlow ? this.overlap(part, work, isHuge(part[0]!)) : this.share(part, work);
      await runOnThreads(job, bundles.map(inputOf), {
        ...threads,
        activity,
        signal,
        pool: this.pool,
        onResult: (results, at) => {
          onResults(bundles[at]!, results);
          for (const cache of this.caches) if (cache.isDue) this.withCache(() => cache.flush());
          done += weigh(bundles[at]!);
          onProgress?.({ activity, done: Math.min(total, Math.ceil(done)), total });
        },
      });
    }
  }

  /** Divides work on a local drive among the cores. */
  private share<Item>(items: readonly Item[], { milliseconds }: Costs<Item>): Division<Item> {
    const working = sumOf(items, milliseconds);
    const bundles = runsOf(items, milliseconds, BUNDLE_MS.local);
    if (this.isLight(working)) return { bundles, threads: 1 };
    const areShort = items.length > working / BUNDLE_MS.local && working < CALLER_WORKS_UP_TO_MS;
    return { bundles, threads: this.options.threads, callerWorks: areShort };
  }

  /** Divides work on a slow drive among more threads than cores. */
  private overlap<Item>(items: readonly Item[], costs: Costs<Item>, areHuge: boolean): Division<Item> {
    const waitOf = (item: Item): number => millisecondsToWait(costs.bytesOf(item));
    const [working, waiting] = [sumOf(items, costs.milliseconds), sumOf(items, waitOf)];
    const bundles = runsOf(items, (item) => costs.milliseconds(item) + waitOf(item), BUNDLE_MS.slow);
    if (this.isLight(working + waiting)) return { bundles, threads: 1 };
    const threads = threadsToOverlap(working, waiting, areHuge, this.options.threads);
    return { bundles, threads, waits: threads > threadCount(this.options.threads) };
  }

  private isLight(milliseconds: number): boolean {
    return milliseconds < THREADS_FROM_MS[this.pool.isWarm ? 'warm' : 'cold'];
  }

  /** Opens a cache. If it fails, the search warns and goes on without it. */
  openCache(kind: CacheKind, files: readonly Candidate[]): Pick<MeasureCache, 'get' | 'set'> {
    const cache = new MeasureCache(kind);
    if (files.length > 0) this.withCache(() => cache.load(files));
    this.caches.add(cache);
    const set = (file: Identity, value: Value): void => {
      try {
        if (this.usesCache) cache.set(file, value);
      } catch (error) {
        this.giveUpCache(error);
      }
    };
    return { get: (file) => cache.get(file), set };
  }

  /** Starts the threads ahead of their work. */
  warmUp(): void {
    this.pool.warm(threadCount(this.options.threads) - 1, [MEASURING.name, COMPARING.name]);
  }

  close(): void {
    this.pool.close();
    this.flush();
  }

  flush(): void {
    for (const cache of this.caches) this.withCache(() => cache.flush());
  }

  leaveOut({ path }: SizedFile, { cause }: Failure): void {
    const message = `Cannot read this file, so it is left out: ${cause}.`;
    this.problems.push({ severity: 'warning', code: 'unreadable', path, message });
  }

  /** Whether the files count as a group. With reference folders, that takes a reference file and a searched one. */
  isOfInterest(files: readonly Candidate[]): boolean {
    if (!this.search.references?.length) return files.length > 1;
    return files.some((file) => file.isReference) && files.some((file) => !file.isReference);
  }

  private withCache(use: () => void): void {
    try {
      if (this.usesCache) use();
    } catch (error) {
      this.giveUpCache(error);
    }
  }

  private giveUpCache(error: unknown): void {
    this.usesCache = false;
    const cause = error instanceof ProblemError ? 'a newer Tagline wrote it' : causeOf(error);
    const message = `The search goes on without this cache: ${cause}.`;
    this.problems.push({ severity: 'warning', code: 'cache', path: cacheFolder(), message });
  }
}
