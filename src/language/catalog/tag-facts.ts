import { extensionOf } from '../../files/file-names';
import { typeOfExtension } from '../../files/file-types';
import { readFolder } from '../../files/folder-reader';
import { joinPath } from '../../files/paths';
import { isHiddenName } from '../../files/scan';
import { isPackageName } from '../../files/system-entries';
import { PROSE_FIELDS } from '../../metadata/fields';
import type { ReadOptions } from '../../metadata/read-tags';
import { sameValues, type TagValues } from '../../metadata/tag-edit';
import type { RuleBatch } from '../evaluate/batch';
import type { DraftFile } from '../evaluate/draft-file';
import { defineFact, type Fact } from '../evaluate/facts';
import type { BatchSettings } from '../evaluate/settings';
import type { Field } from './declarations';

/** Deep enough for an artist's albums and their discs. */
const DEEPEST_SHARING = 3;

const facts = new Map<string, Fact<TagValues>>();

export function isTagsFact(fact: Fact<unknown>): boolean {
  return [...facts.values()].includes(fact as Fact<TagValues>);
}

export function tagsFact(options: ReadOptions): Fact<TagValues> {
  const key = JSON.stringify(options);
  const fact =
    facts.get(key) ??
    defineFact<TagValues>(
      'its tags',
      async () => {
        const { readOwnTagsAt } = await import('../../metadata/read-tags');
        const read = (path: string): TagValues => readOwnTagsAt(path, options);
        return (path, kind) => (kind === 'file' ? read(path) : kind === 'folder' ? sharedTags(path, read) : undefined);
      },
      { ofAnyEntry: true, address: { name: 'tags', argument: options } },
    );
  facts.set(key, fact);
  return fact;
}

function sharedTags(folder: string, read: (path: string) => TagValues): TagValues | undefined {
  let shared: [string, readonly string[]][] | undefined;
  for (const path of audioFilesIn(folder, DEEPEST_SHARING)) {
    const tags = read(path);
    shared = shared?.filter(([field, values]) => sameValues(values, tags[field] ?? [])) ?? Object.entries(tags);
    if (shared.length === 0) break;
  }
  return shared && Object.fromEntries(shared);
}

/** Returns a folder's audio files, or if it has none, those of its subfolders. */
function audioFilesIn(folder: string, depth: number): string[] {
  const entries = [...readFolder(folder)].filter(([name]) => !isHiddenName(name));
  const own = entries.filter(([name, kind]) => kind === 'file' && typeOfExtension(extensionOf(name)) === 'audio');
  if (own.length > 0 || depth === 1) return own.map(([name]) => joinPath(folder, name));
  return entries.flatMap(([name, kind]) =>
    kind === 'folder' && !isPackageName(name) ? audioFilesIn(joinPath(folder, name), depth - 1) : [],
  );
}

/** The fact that holds the tags which the rules read, or else the one `custom` field. */
export function tagsFactOf(batch: RuleBatch, settings: BatchSettings, custom?: string): Fact<TagValues> {
  const { tagFields, tagOrder: order } = batch.settings;
  for (const wanted of settings.tagFields) tagFields.add(wanted);
  const some = custom ? [custom] : [...tagFields].sort();
  // A cache that outlives the preset holds every field, so that typing another one reads nothing.
  return tagsFact({ ...(order && { order }), ...((custom || !batch.keepsFacts) && { fields: some }) });
}

/** Returns an audio tag field by its name in the field table. */
export function tagField(name: string, settings: BatchSettings): Field {
  const custom = name.startsWith('tag:');
  const known = new WeakMap<RuleBatch, Fact<TagValues>>();
  if (!custom) settings.tagFields.add(name);
  const stored = (file: DraftFile): readonly string[] => {
    const { batch } = file;
    let fact = known.get(batch);
    if (!fact) known.set(batch, (fact = tagsFactOf(batch, settings, custom ? name : undefined)));
    return file.fact(fact)?.[name] ?? [];
  };
  const read = (file: DraftFile): readonly string[] => file.editedTag(name) ?? stored(file);
  if (name === 'year') {
    return {
      name,
      read: (file) => file.editedTag('date')?.flatMap((date) => /^\d{4}/.exec(date) ?? []) ?? read(file),
      write: writeYear,
    };
  }
  if (name === 'originalyear') {
    const fromDate = (file: DraftFile): readonly string[] | undefined =>
      file.edit?.fields?.originaldate?.slice(0, 1).flatMap((date) => /^\d{4}/.exec(date) ?? []);
    return { name, read: (file) => file.edit?.fields?.originalyear ?? fromDate(file) ?? read(file) };
  }
  return { name, read: name === 'date' ? (file) => withYear(read(file), file) : read };
}

/** Sets the year. The tag writer prefers a date to a year, so this also updates a date that an earlier rule set. */
function writeYear(file: DraftFile, values: readonly string[]): void {
  const date = file.edit?.fields?.date;
  file.setTag('year', values);
  if (date) file.setTag('date', values.length > 0 ? [values[0]! + (date[0]?.slice(4) ?? '')] : []);
}

function withYear(dates: readonly string[], file: DraftFile): readonly string[] {
  const { year, date } = file.edit?.fields ?? {};
  return !year || date ? dates : year.slice(0, 1).map((first) => first + (dates[0]?.slice(4) ?? ''));
}

/** The fields that `in=tags` changes. */
export function proseFields(settings: BatchSettings): Field[] {
  return PROSE_FIELDS.map((name) => (name === 'encodedby' ? encodingPerson(settings) : tagField(name, settings)));
}

/** `%encodedby%`, unless it is the program and version that an encoder has left in MP4's item `©too`. */
function encodingPerson(settings: BatchSettings): Field {
  const [field, program] = [tagField('encodedby', settings), tagField('tag:©TOO', settings)];
  return {
    ...field,
    read(file) {
      const values = field.read(file);
      return values.some((text) => /\d/.test(text)) && sameValues(values, program.read(file)) ? [] : values;
    },
  };
}

export function writeField(file: DraftFile, field: Field, values: readonly string[]): void {
  // The plan skips edits that change nothing, but a preview has to know that at once.
  if (file.batch.keepsFacts && sameValues(field.read(file), values)) return;
  if (field.write) field.write(file, values);
  else file.setTag(field.name, values);
}
