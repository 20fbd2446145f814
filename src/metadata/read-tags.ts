/** Reads the tags of any file, without loading the writers. The format is detected by content, never by name. */
import { withReusedBuffers, withSource, type ByteSource } from '../files/byte-source';
import { quickRead } from './audio/id3/quick-read';
import { openAudio } from './audio/open';
import { picturesOf, rawTagsOf, readAudioTags } from './audio/read';
import type { Picture, RawTag, ReadOptions } from './audio/results';
import { openPhoto, withSidecarTags } from './image/photo';
import { photoTags } from './image/photo-tags';
import type { TagValues } from './tag-edit';
import { videoTags } from './video/video-tags';

export type { ReadOptions };

/** Reads a file's tags; empty if it is not audio, a photo or a video. Throws a `MetadataError` if no tag can be reached. */
export function readTags(source: ByteSource, options: ReadOptions = {}): TagValues {
  return readQuickly(source, options) ?? readFully(source, options);
}

/** Like `readTags`, in the way that is fastest for many files. It does not look at sidecars. */
export function readOwnTagsAt(path: string, options: ReadOptions): TagValues {
  return withReusedBuffers(
    path,
    (source) => readQuickly(source, options),
    (source) => readFully(source, options),
  );
}

function readQuickly(source: Pick<ByteSource, 'read'>, { fields, order }: ReadOptions): TagValues | undefined {
  return fields && !order ? quickRead(source, fields) : undefined;
}

function readFully(source: ByteSource, options: ReadOptions): TagValues {
  const photo = openPhoto(source);
  if (photo) return photoTags(photo, options.fields);
  const video = videoTags(source, options.fields);
  return video ? { ...readAudioTags(source, options), ...video } : readAudioTags(source, options);
}

/** Reads the tags of the file at a path. Those of a RAW file include its sidecar's, where its edits go. */
export function readTagsAt(path: string, options: ReadOptions = {}): TagValues {
  const own = withSource(path, (source) => readTags(source, options));
  return withSidecarTags(path, own, options.fields);
}

/** Returns the pictures of the first tag that has any. */
export function readPictures(source: ByteSource): Picture[] {
  return picturesOf(openAudio(source)?.tags ?? []);
}

export function readRawTags(source: ByteSource): RawTag[] {
  return rawTagsOf(openAudio(source)?.tags ?? []);
}

/** The kinds of tag in the file with their versions, such as `ID3v2.3`; `undefined` for a file that is not audio. */
export function readTagLabels(source: ByteSource): string[] | undefined {
  return openAudio(source)?.tags.map((tag) => tag.label);
}
