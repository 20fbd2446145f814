import { Pace, type Control } from '../files/control';
import { causeOf } from '../files/system-error';
import { yearIn } from '../metadata/audio/field-access';
import { wantedValues } from '../metadata/audio/wanted-values';
import { findField, type TagField } from '../metadata/fields';
import { isVideoField } from '../metadata/image/field-table';
import { MetadataError } from '../metadata/metadata-error';
import { isScrubbed, type TagEdit, type TagValues } from '../metadata/tag-edit';
import { readRestructured, readStoredTags } from './stored-tags';
import type { TagPanelFile } from './subject';

export interface TaggedFile extends TagPanelFile {
  /** Absent for a file that holds no tags, or cannot be read. */
  readonly media?: TagField['media'] | undefined;
  /** An MP4 or MOV video, which holds a few of a photo's fields besides those of audio. */
  readonly isVideo?: boolean | undefined;
  /** A sidecar whose photo is among the files. It is left out, since it changes with that photo. */
  readonly followsPhoto?: boolean;
  readonly stored: TagValues;
  /** The values with the pending edit applied. */
  readonly values: TagValues;
  readonly failure?: string;
}

/** Whether the file can store the field. */
export function holds({ media, isVideo }: TaggedFile, field: TagField | undefined): boolean {
  return field !== undefined && (media === field.media || (isVideo === true && isVideoField(field.name)));
}

export function restructures({ raw, strip, clearAll }: TagEdit = {}): boolean {
  return Boolean(raw?.length || strip?.length || clearAll);
}

export async function readTagged(files: readonly TagPanelFile[], control: Control = {}): Promise<TaggedFile[]> {
  const onDisk = await readStoredTags(files, control);
  const followers = new Set(onDisk.flatMap(({ sidecars }) => sidecars));
  return mapPaced([...files.entries()], control, ([at, file]) => {
    const [{ path, edit }, found] = [file, onDisk[at]!];
    if (followers.has(path)) return { ...file, stored: {}, values: {}, followsPhoto: true };
    if ('failure' in found) return { ...file, stored: {}, values: {}, failure: found.failure };
    const { values: stored, media, isVideo } = found.reading;
    try {
      const plain = edit?.fields || edit?.scrub;
      const values = restructures(edit) ? readRestructured(path, edit) : plain ? withFields(stored, edit) : stored;
      return { ...file, media, isVideo, stored, values };
    } catch (error) {
      return { ...file, stored: {}, values: {}, failure: causeOf(error) };
    }
  });
}

/** Overlays the fields on the values without building the new tag, which keeps an edit to thousands of files quick. */
function withFields(stored: TagValues, { fields = {}, scrub }: TagEdit): TagValues {
  const base = scrub ? Object.fromEntries(Object.entries(stored).filter(([name]) => !isScrubbed(name, scrub))) : stored;
  const { videoclock, ...values } = { ...base, ...asWritten(fields, base) };
  // Such a zone only converts a video's clock to UTC.
  if (videoclock?.includes('unstated')) values.imgzone = base.imgzone ?? [];
  const year = values.date?.slice(0, 1).map((date) => yearIn(date) ?? date) ?? [];
  return Object.fromEntries(Object.entries({ ...values, year }).filter(([, texts]) => texts.length > 0));
}

/** Normalizes fields as writing would, splitting `3/12`. What audio cannot take, like photo fields, stays as typed. */
function asWritten(fields: TagValues, stored: TagValues): TagValues {
  try {
    const ofShots = Object.entries(fields).filter(([name]) => findField(name)?.media === 'image');
    const ofAudio = Object.fromEntries(Object.entries(fields).filter(([name]) => findField(name)?.media !== 'image'));
    const wanted = wantedValues(ofAudio, (name) => stored[name] ?? []);
    return {
      ...Object.fromEntries(wanted.map(({ field, values }) => [field.name, values])),
      ...Object.fromEntries(ofShots),
    };
  } catch (error) {
    if (error instanceof MetadataError) return fields;
    throw error;
  }
}

export async function mapPaced<Item, Result>(
  items: readonly Item[],
  control: Control,
  map: (item: Item) => Result | Promise<Result>,
): Promise<Result[]> {
  const pace = new Pace(control);
  const results: Result[] = [];
  for (const item of items) {
    if (pace.due()) await pace.breathe('Reading tags', results.length, items.length);
    results.push(await map(item));
  }
  return results;
}

export function audioAmong(files: readonly TaggedFile[]): TaggedFile[] {
  return files.filter(({ media }) => media === 'audio');
}
