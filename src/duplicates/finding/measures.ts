/** The measures that can be computed for one file, and the job that computes them on a thread. */
import { Pace } from '../../files/control';
import { ProblemError } from '../../files/problem';
import { causeOf } from '../../files/system-error';
import type { Job } from '../../files/threads/jobs';
import { digestOf, headOf, sampleOf, type SizedFile } from '../exact/bytes';
import type { CacheKind, Value } from './cache';

export interface MeasureOptions {
  /** The program for the formats whose decoder is not built in. */
  readonly ffmpeg?: string;
  /** By tags: the fields to read. */
  readonly fields?: readonly string[];
}

type Take = (file: SizedFile, pace: Pace, options: MeasureOptions & { signal?: AbortSignal }) => Value | Promise<Value>;

interface Measure extends Omit<CacheKind, 'name'> {
  /** The text that the progress shows. */
  readonly activity: string;
  /** Estimates the time, to decide whether threads are worth starting and how much to hand them at once. */
  readonly milliseconds: (size: number) => number;
  /** Whether it may read the whole file, and not only a few pieces. */
  readonly readsAll?: boolean;
  load(): Take | Promise<Take>;
}

const MEGABYTE = 2 ** 20;
const comparing = { activity: 'Comparing', followsEveryWrite: true, readsAll: true };

const DECLARED = {
  head: { activity: 'Sampling', followsEveryWrite: true, milliseconds: () => 0.01, load: () => headOf },
  sample: { activity: 'Sampling', followsEveryWrite: true, milliseconds: () => 0.012, load: () => sampleOf },
  digest: { ...comparing, milliseconds: (size) => 0.02 + size / MEGABYTE, load: () => digestOf },
  'audio-sample': {
    activity: 'Sampling',
    followsEveryWrite: true,
    milliseconds: () => 0.06,
    load: async () => (await import('../exact/audio-bytes')).audioSampleOf,
  },
  'audio-digest': {
    ...comparing,
    milliseconds: (size) => 0.06 + size / MEGABYTE,
    load: async () => (await import('../exact/audio-bytes')).audioDigestOf,
  },
  tags: {
    activity: 'Reading tags',
    followsEveryWrite: true,
    milliseconds: () => 0.08,
    load: async () => (await import('../tags/read')).comparedTagsOf,
  },
  quality: {
    activity: 'Judging quality',
    followsEveryWrite: true,
    milliseconds: () => 0.6,
    load: async () => (await import('../choosing/quality')).storedQualityOf,
  },
  fingerprint: {
    activity: 'Listening',
    followsEveryWrite: false,
    readsAll: true,
    largest: 2048 * MEGABYTE,
    milliseconds: (size) => 20 + (200 * size) / MEGABYTE,
    load: async () => (await import('../sound/print')).storedPrintOf,
  },
  glance: {
    activity: 'Looking at pictures',
    followsEveryWrite: false,
    readsAll: true,
    largest: 512 * MEGABYTE,
    milliseconds: (size) => 5 + (20 * size) / MEGABYTE,
    load: async () => (await import('../image/read')).readRoughSignature,
  },
  look: {
    activity: 'Looking closer',
    followsEveryWrite: false,
    readsAll: true,
    milliseconds: (size) => 5 + (100 * size) / MEGABYTE,
    load: async () => (await import('../image/read')).readFullSignature,
  },
  'own-date': {
    activity: 'Looking for companions',
    followsEveryWrite: true,
    milliseconds: () => 0.1,
    async load() {
      const dateOf = await (await import('../../sets/kept-dates')).loadKeptDates();
      return ({ path }) => dateOf(path) ?? '';
    },
  },
  'online-only': {
    activity: 'Checking',
    followsEveryWrite: true,
    milliseconds: () => 0.02,
    async load() {
      const { announceDownloads } = await import('../../files/online-only');
      return async ({ path }, pace) => (await announceDownloads(() => [path], path, pace)).paths.size;
    },
  },
} satisfies Record<string, Measure>;

export type MeasureName = keyof typeof DECLARED;
export const MEASURES: Readonly<Record<MeasureName, Measure>> = DECLARED;

/** Why a file could not be measured, in words for the user. */
export interface Failure {
  readonly cause: string;
}

export function failureOf(error: unknown): Failure {
  const cause = error instanceof ProblemError ? error.message.replace(/^Cannot [^:]*: /, '') : causeOf(error);
  return { cause: cause.replace(/\.$/, '') };
}

export const MEASURING: Job<
  { name: MeasureName; files: readonly SizedFile[]; options: MeasureOptions },
  (Value | Failure)[]
> = {
  name: 'measure-files',
  async run({ name, files, options }, signal) {
    const take: Take = await MEASURES[name].load();
    const [pace, given] = [new Pace({ signal }), { ...options, signal }];
    const results: (Value | Failure)[] = [];
    for (let at = 0; at < files.length; at++) {
      if (pace.due()) await pace.breathe(MEASURES[name].activity, at, files.length);
      try {
        const result = take(files[at]!, pace, given);
        results.push(result instanceof Promise ? await result : result);
      } catch (error) {
        signal?.throwIfAborted();
        results.push(failureOf(error));
      }
    }
    return results;
  },
};
