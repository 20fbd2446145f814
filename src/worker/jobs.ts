import type { Job } from '../files/threads/jobs';

/** Every job that runs on threads, by its name, loaded on first use. */
export const JOBS: Readonly<Record<string, () => Promise<Job<unknown, unknown>>>> = {
  'measure-files': async () => (await import('../duplicates/finding/measures')).MEASURING,
  'compare-files': async () => (await import('../duplicates/exact/comparing')).COMPARING,
  'read-folders': async () => (await import('../files/many-folders')).READING_FOLDERS,
  'read-stats': async () => (await import('../files/many-stats')).READING_STATS,
  'examine-folders': async () => (await import('../batch/plan/disk')).EXAMINING_FOLDERS,
  'check-stamps': async () => (await import('../listing/files/stamps-job')).CHECKING_STAMPS,
  'find-downloads': async () => (await import('../files/online-only')).FINDING_DOWNLOADS,
  'read-facts': async () => (await import('../language/catalog/facts-on-threads')).READING_FACTS,
  'read-listed-tags': async () => (await import('../listing/listed-tags')).READING_LISTED_TAGS,
  'read-for-tag-panel': async () => (await import('../tagging/stored-tags')).READING_STORED_TAGS,
  'read-for-library': async () => (await import('../library/indexing/reading')).READING,
  loudness: async () => (await import('../analysis/loudness-job')).LOUDNESS,
  verify: async () => (await import('../analysis/verify')).VERIFY,
  'acoustid-print': async () => (await import('../lookup/albums/sound-job')).ACOUSTID_PRINT,
  document: async () => (await import('../metadata/document/reading-thread')).DOCUMENT_JOB,
  convert: async () => (await import('../convert/job')).CONVERT,
  'find-sound': async () => (await import('../convert/silence')).FIND_SOUND,
  'list-archive': async () => (await import('../archives/list')).LIST_ARCHIVE,
  unpack: async () => (await import('../archives/extract-maker')).UNPACK,
  pack: async () => (await import('../archives/pack-maker')).PACK,
};
