import fs from 'node:fs';
import type { EntryKind } from '../../files/folder-reader';
import { causeOf } from '../../files/system-error';
import { systemPath } from '../../files/system-path';
import { readingJob, type ReadingJob } from '../../files/threads/readings';
import { MetadataError } from '../../metadata/metadata-error';

export type FactReader<Value> = (
  path: string,
  kind: EntryKind,
  signal?: AbortSignal,
) => Value | undefined | Promise<Value | undefined>;

/** Tells a thread which fact to read. `catalog/facts-on-threads.ts` has the fact for each name. */
export interface FactAddress {
  readonly name:
    | 'stats'
    | 'tags'
    | 'tagLabels'
    | 'stream'
    | 'photo'
    | 'photoTags'
    | 'video'
    | 'videoTags'
    | 'ownTime'
    | 'ownDate'
    | 'takeoutNotes'
    | 'position'
    | 'place'
    | 'checksum'
    | 'extension';
  /** For a name that stands for many facts, what its function takes. */
  readonly argument?: unknown;
}

/** Something that is read from a file at most once, and only when a rule asks `file.fact(it)`. */
export interface Fact<Value> {
  /** Completes "Cannot read …", such as `its tags`. */
  readonly what: string;
  /** Whether links and folders have it too. */
  readonly ofAnyEntry: boolean;
  /** False where the file's content is not read, so that a cloud folder does not download it. */
  readonly readsContent: boolean;
  /** Whether it is too large to cache for many files, and so is dropped as soon as the rule is done with the file. */
  readonly passing: boolean;
  /** With an address, many files on a slow drive are read at a time. The value must then be plain data. */
  readonly address?: FactAddress | undefined;
  reader(): Promise<FactReader<Value>>;
}

type FactOptions = Partial<Omit<Fact<unknown>, 'what' | 'reader'>>;

/**
 * `load` runs once, on first need: import heavy libraries there. If the reader throws, the file has no value and gets
 * one warning. A `MetadataError` whose reason is `unsupported` only means that there is no value.
 */
export function defineFact<Value>(
  what: string,
  load: () => FactReader<Value> | Promise<FactReader<Value>>,
  { ofAnyEntry = false, readsContent = true, passing = false, address }: FactOptions = {},
): Fact<Value> {
  let loaded: Promise<FactReader<Value>> | undefined;
  return { what, ofAnyEntry, readsContent, passing, address, reader: () => (loaded ??= Promise.resolve(load())) };
}

export interface EntryStats {
  readonly size: number;
  readonly modified: number;
  readonly accessed: number;
  /** Absent where the volume does not record it. */
  readonly created: number | undefined;
  readonly readOnly: boolean;
}

export const STATS = defineFact<EntryStats>(
  'its size and times',
  () => (path) => {
    const { size, mtimeMs, atimeMs, birthtimeMs, mode } = fs.lstatSync(systemPath(path));
    return { size, modified: mtimeMs, accessed: atimeMs, created: birthtimeMs || undefined, readOnly: !(mode & 0o200) };
  },
  { ofAnyEntry: true, readsContent: false, address: { name: 'stats' } },
);

export interface FactResult<Value = unknown> {
  readonly value?: Value | undefined;
  /** A sentence for the user. */
  readonly failure?: string;
}

/** Runs a fact's reader, and turns what it throws into a result. */
function readFact(
  fact: Fact<unknown>,
  reader: FactReader<unknown>,
  path: string,
  kind: EntryKind,
  signal?: AbortSignal,
): FactResult | Promise<FactResult> {
  const failed = (error: unknown): FactResult =>
    error instanceof MetadataError && error.reason === 'unsupported'
      ? {}
      : { failure: `Cannot read ${fact.what}: ${causeOf(error).replace(/\.$/, '')}.` };
  try {
    const value = reader(path, kind, signal);
    return value instanceof Promise ? value.then((read: unknown) => ({ value: read }), failed) : { value };
  } catch (error) {
    return failed(error);
  }
}

type FactJob = ReadingJob<{ address: FactAddress; path: string; kind: EntryKind }, FactResult>;

export function factJob(factAt: (address: FactAddress) => Fact<unknown>): FactJob {
  return readingJob('read-facts', async ({ address, path, kind }) => {
    const fact = factAt(address);
    return readFact(fact, await fact.reader(), path, kind);
  });
}

/** Caches the facts that were read. Keep one between runs over the same files, and call `forget` when one changes. */
export class FactCache {
  private readonly readings = new Map<Fact<unknown>, Map<string, FactResult>>();

  get<Value>(fact: Fact<Value>, path: string): FactResult<Value> | undefined {
    return this.readings.get(fact)?.get(path) as FactResult<Value> | undefined;
  }

  set(fact: Fact<unknown>, path: string, result: FactResult): void {
    const known = this.readings.get(fact);
    if (known) known.set(path, result);
    else this.readings.set(fact, new Map([[path, result]]));
  }

  /** Reads and caches a fact. It stays synchronous if the reader is, which is far faster for many files. */
  read(
    fact: Fact<unknown>,
    reader: FactReader<unknown>,
    path: string,
    kind: EntryKind,
    signal?: AbortSignal,
  ): Promise<void> | undefined {
    const keep = (result: FactResult): undefined => {
      // A reading that was cancelled says nothing about the file.
      if ('value' in result || !signal?.aborted) this.set(fact, path, result);
    };
    const result = readFact(fact, reader, path, kind, signal);
    return result instanceof Promise ? result.then(keep) : keep(result);
  }

  /** Drops one fact of a file, or all of them. */
  forget(path: string, fact?: Fact<unknown>): void {
    for (const [kept, known] of this.readings) if (kept === (fact ?? kept)) known.delete(path);
  }
}
