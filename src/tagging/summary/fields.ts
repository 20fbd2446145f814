import type { Control } from '../../files/control';
import { compareNaturally } from '../../files/natural-order';
import { nameOf } from '../../files/paths';
import { findField } from '../../metadata/fields';
import { sameValues } from '../../metadata/tag-edit';
import { composed } from '../../text/characters';
import type { Entry, FieldSheet, Tally } from '../sheet';
import type { TagPanelFile } from '../subject';
import { holds, mapPaced, readTagged, type TaggedFile } from '../tagged-files';
import { textOfValues } from '../values';
import { agreed, entryOf, tally } from './entry';

const MOST_FIELDS = 300;
const MOST_KEYWORDS = 200;
const MOST_SUGGESTIONS = 500;

export async function summarizeFields(subjects: readonly TagPanelFile[], control: Control): Promise<FieldSheet> {
  const files = await readTagged(subjects, control);
  const count = (test: (file: TaggedFile) => unknown): number => files.filter(test).length;
  const [audio, photos] = [count(({ media }) => media === 'audio'), count(({ media }) => media === 'image')];
  const videos = count(({ isVideo }) => isVideo);
  const names = new Set<string>();
  for (const { stored, values } of files) for (const name in { ...stored, ...values }) names.add(name);
  // Known fields come first, so that a file with thousands of custom fields cannot crowd them out.
  const shown = [...names]
    .sort((a, b) => Number(a.startsWith('tag:')) - Number(b.startsWith('tag:')))
    .slice(0, MOST_FIELDS);
  const fields = await mapPaced(shown, { signal: control.signal }, (name) => {
    const field = findField(name);
    const holders = files.filter((file) => (field ? holds(file, field) : file.media === 'audio'));
    return [name, fieldEntry(name, holders)] as const;
  });
  const failed = files.filter(({ failure }) => failure !== undefined);
  return {
    audio: photos > 0 && audio === videos ? 0 : audio,
    photos,
    videos,
    unreadable: failed[0] && { files: failed.length, name: nameOf(failed[0].path), cause: failed[0].failure! },
    fields: Object.fromEntries(fields),
  };
}

/** The sheet of the first of more files. It says of no value that all files have it. */
export async function summarizeFirstFields(first: readonly TagPanelFile[], control: Control): Promise<FieldSheet> {
  const { fields, audio, photos, videos } = await summarizeFields(first, control);
  const entries = Object.entries(fields).map(
    ([name, { text }]) => [name, text === undefined ? {} : { soFar: text }] as const,
  );
  return { audio, photos, videos, fields: Object.fromEntries(entries) };
}

function fieldEntry(name: string, files: readonly TaggedFile[]): Entry {
  // Cameras give every shot 0 stars, which is no rating.
  const shown = (text: string): string => (name === 'imgrating' && text === '0' ? '' : text);
  const texts = files.map(({ values }) => shown(textOfValues(name, values[name] ?? [])));
  const entry = { ...entryOf(texts), ...(name === 'imgkeywords' && { list: listOf(name, files) }) };
  if (files.every(({ stored, values }) => sameValues(stored[name] ?? [], values[name] ?? []))) return entry;
  return { ...entry, edited: true, was: agreed(files.map(({ stored }) => textOfValues(name, stored[name] ?? []))) };
}

/** The commonest values, in alphabetical order so that none moves when it is given to more files. */
function listOf(name: string, files: readonly TaggedFile[]): Entry['list'] {
  const all = files.flatMap(({ values }) => [...new Set(values[name]?.map(composed))]);
  const values = tally(all, MOST_KEYWORDS).sort((one, other) => compareNaturally(one.text, other.text));
  return { values, notShown: new Set(all).size - values.length, files: files.length };
}

/** Suggests the single values that these files have in a field. An artist field also gets artists and album artists. */
export async function suggestValues(
  subjects: readonly TagPanelFile[],
  field: string,
  control: Control,
): Promise<Tally[]> {
  const sources = field.endsWith('artist') ? ['artist', 'albumartist', field] : [field];
  const texts = (await readTagged(subjects, control)).flatMap(({ values }) => [
    ...new Set(sources.flatMap((name) => values[name] ?? []).map((value) => textOfValues(field, [value]))),
  ]);
  return tally(texts, MOST_SUGGESTIONS);
}
