/** Reads the tags that the panel's files have on disk. A file is opened again only when it has changed. */
import type { ByteSource } from '../files/byte-source';
import type { Control } from '../files/control';
import { typeOfPath } from '../files/file-types';
import { causeOf } from '../files/system-error';
import { readEach, readingJob } from '../files/threads/readings';
import { readAudioTags } from '../metadata/audio/read';
import type { TagField } from '../metadata/fields';
import { openPhoto, withAllSidecarTags } from '../metadata/image/photo';
import { photoTags } from '../metadata/image/photo-tags';
import { ownSidecars } from '../metadata/image/sidecars';
import { readTagLabels } from '../metadata/read-tags';
import type { TagEdit, TagValues } from '../metadata/tag-edit';
import { isMp4 } from '../metadata/video/video';
import { videoTags } from '../metadata/video/video-tags';
import { FileCache, signatureOf, withEdited } from './file-cache';

interface Reading {
  readonly media: TagField['media'] | undefined;
  readonly isVideo?: boolean;
  readonly values: TagValues;
}

/** `sidecars` are those that change with the file. */
type StoredTags = { readonly sidecars: readonly string[] } & (
  { readonly reading: Reading } | { readonly failure: string }
);

/** It has no `reading` if the file still has the signature that the caller knew. */
type Finding = { readonly sidecars: readonly string[] } & (
  { readonly signature: string; readonly reading?: Reading } | { readonly failure: string }
);

function readValues(source: ByteSource, path: string): Reading {
  const photo = openPhoto(source);
  if (photo) return { media: 'image', values: withAllSidecarTags(path, photoTags(photo)) };
  const values = readAudioTags(source, {});
  const video = isMp4(source) ? videoTags(source) : undefined;
  const isAudio = video !== undefined || Object.keys(values).length > 0 || readTagLabels(source) !== undefined;
  return { media: isAudio ? 'audio' : undefined, isVideo: video !== undefined, values: { ...values, ...video } };
}

const read = (path: string, edit: TagEdit): Reading => withEdited(path, edit, (source) => readValues(source, path));
const sidecarsOf = (path: string): string[] => (typeOfPath(path) === 'image' ? ownSidecars(path) : []);
const STORED = new FileCache(read, sidecarsOf);
const RESTRUCTURED = new FileCache(read, sidecarsOf);

function examine({ path, known }: { readonly path: string; readonly known: string | undefined }): Finding {
  const sidecars = sidecarsOf(path);
  try {
    const signature = signatureOf([path, ...sidecars]);
    return signature === known ? { sidecars, signature } : { sidecars, signature, reading: read(path, {}) };
  } catch (error) {
    return { sidecars, failure: causeOf(error) };
  }
}

export const READING_STORED_TAGS = readingJob('read-for-tag-panel', examine);

export async function readStoredTags(
  files: readonly { readonly path: string }[],
  control: Control,
): Promise<StoredTags[]> {
  const known = files.map(({ path }) => STORED.last(path));
  const asked = files.map(({ path }, at) => ({ path, known: known[at]?.signature }));
  const stored = new Array<StoredTags>(files.length);
  const take = (found: Finding, at: number): void => {
    if ('failure' in found) return void (stored[at] = found);
    if (found.reading) STORED.keep(files[at]!.path, found.signature, found.reading);
    stored[at] = { sidecars: found.sidecars, reading: found.reading ?? known[at]!.value };
  };
  await readEach(READING_STORED_TAGS, asked, { ...control, activity: 'Reading tags' }, take);
  return stored;
}

/** The values that a file has after an edit that removes or replaces whole frames or tags. */
export function readRestructured(path: string, edit: TagEdit | undefined): TagValues {
  return RESTRUCTURED.get(path, edit).values;
}
