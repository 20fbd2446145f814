/** Reads files as their pending edits will leave them, each only once until it or its edit changes. */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { withSource, type ByteSource } from '../files/byte-source';
import { splicedSource, type Splice } from '../files/splice';
import { systemPath } from '../files/system-path';
import { MetadataError } from '../metadata/metadata-error';
import { isEmptyTagEdit, type NewPicture, type TagEdit } from '../metadata/tag-edit';
import { prepareTagEdit } from '../metadata/tags';
import { MOST_SUBJECTS } from './sheet';

/** Splices beyond this many only renumber the pages of an Ogg stream, which no tag depends on. */
const MOST_SPLICES = 1000;

const digests = new WeakMap<NewPicture, string>();

/** A text that changes whenever one of the files or the edit does. */
export function signatureOf(paths: readonly string[], edit?: TagEdit): string {
  const stamps = paths.map((path) => {
    // With `keep-times`, only the ctime shows that a tag was patched.
    const { size, mtimeMs, ctimeMs, ino } = fs.lstatSync(systemPath(path));
    return `${size} ${mtimeMs} ${ctimeMs} ${ino}`;
  });
  if (!edit) return stamps.join();
  return JSON.stringify([stamps, edit], (key, value: unknown) => {
    if (key !== 'picture') return value;
    const picture = value as NewPicture;
    if (!digests.has(picture)) digests.set(picture, createHash('sha1').update(JSON.stringify(picture)).digest('hex'));
    return digests.get(picture);
  });
}

export class FileCache<Value> {
  private readonly known = new Map<string, { signature: string; value: Value }>();

  /** `alsoRead` gives the other files that a value depends on. */
  constructor(
    private readonly read: (path: string, edit: TagEdit) => Value,
    private readonly alsoRead: (path: string) => readonly string[] = () => [],
  ) {}

  get(path: string, edit?: TagEdit): Value {
    const signature = signatureOf([path, ...this.alsoRead(path)], edit);
    const known = this.known.get(path);
    if (known?.signature === signature) return known.value;
    const value = this.read(path, edit ?? {});
    this.keep(path, signature, value);
    return value;
  }

  /** What was last read of a file, which may have changed since. */
  last(path: string): { readonly signature: string; readonly value: Value } | undefined {
    return this.known.get(path);
  }

  keep(path: string, signature: string, value: Value): void {
    if (this.known.size > 2 * MOST_SUBJECTS) this.known.clear();
    this.known.set(path, { signature, value });
  }
}

/**
 * Reads the file as the edit would leave it, or unedited if the edit is refused: the listing says why on its line.
 * Chapters and timed lyrics stay as they are on disk, since the panel shows their pending edits directly.
 */
export function withEdited<Result>(path: string, whole: TagEdit, read: (source: ByteSource) => Result): Result {
  const edit = { ...whole, chapters: undefined, timedLyrics: undefined };
  return withSource(path, (source) => read(isEmptyTagEdit(edit) ? source : edited(source, edit)));
}

function edited(source: ByteSource, edit: TagEdit): ByteSource {
  try {
    const splices: Splice[] = [];
    for (const splice of prepareTagEdit(source, edit).splices()) if (splices.push(splice) === MOST_SPLICES) break;
    return splicedSource(source, splices);
  } catch (error) {
    if (error instanceof MetadataError) return source;
    throw error;
  }
}
