import fs from 'node:fs';
import { bufferSource } from '../../../src/files/byte-source';
import { MetadataError } from '../../../src/metadata/metadata-error';
import type { TagEdit, TagValues } from '../../../src/metadata/tag-edit';
import { readRawTags, readTags } from '../../../src/metadata/tags';
import { edited, temporaryFolder } from '../../support/audio-files';
import { decodeWithFfmpeg, readWithMutagen, type Verdict } from '../../support/judges';

export const NEW_TITLE = 'Né ≠ old';
export const RETITLE: TagEdit = { fields: { title: [NEW_TITLE] } };

export const tagsIn = (file: Buffer): TagValues => readTags(bufferSource(file));

/** The text of each kind of tag, by its label. */
export function rawIn(file: Buffer): Record<string, Record<string, readonly string[] | undefined>> {
  const tags = readRawTags(bufferSource(file));
  return Object.fromEntries(
    tags.map(({ label, frames }) => [label, Object.fromEntries(frames.map(({ key, values }) => [key, values]))]),
  );
}

/** As `reason: message`. */
export function refusalOf(file: Buffer, edit = RETITLE): string | undefined {
  try {
    edited(file, edit);
    return undefined;
  } catch (error) {
    if (error instanceof MetadataError) return `${error.reason}: ${error.message}`;
    throw error;
  }
}

function onDisk<Result>(extension: string, files: readonly Buffer[], judge: (paths: string[]) => Result): Result {
  const folder = temporaryFolder();
  try {
    const paths = files.map((_, at) => `${folder}/${at}.${extension}`);
    paths.forEach((path, at) => fs.writeFileSync(path, files[at]!));
    return judge(paths);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

export const mutagenOn = (extension: string, ...files: Buffer[]): Verdict['tags'][] =>
  onDisk(extension, files, readWithMutagen).map(({ tags }) => tags);

export const ffmpegOn = (extension: string, ...files: Buffer[]): string[] => onDisk(extension, files, decodeWithFfmpeg);
