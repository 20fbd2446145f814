/** Names that depend on the other videos: one spelling for a title, and labels that tell two versions apart. */
import { typeOfExtension } from '../../../files/file-types';
import { groupBy } from '../../../files/groups';
import { statedQuality } from '../../../metadata/video-names/release-words';
import { titleKey } from '../../../metadata/video-names/words';
import { Sets } from '../../../sets/sets';
import type { RuleBatch } from '../../evaluate/batch';
import type { DraftFile } from '../../evaluate/draft-file';
import { resolutionOf } from '../placeholders/video';
import { extraOf } from './names';

/** Returns a function that computes its value once for each batch. */
function perBatch<Value>(compute: (batch: RuleBatch) => Value): (batch: RuleBatch) => Value {
  const values = new WeakMap<RuleBatch, Value>();
  return (batch) => (values.has(batch) ? values : values.set(batch, compute(batch))).get(batch)!;
}

/** The listed videos, selected or not, apart from extras and from companions such as a copy in another format. */
const mainVideos = perBatch((batch) => {
  const sets = new Sets({ reader: batch.reader });
  return batch.files.filter(
    (file) =>
      file.kind !== 'folder' &&
      typeOfExtension(file.oldExt) === 'video' &&
      !extraOf(file) &&
      !sets.membershipOf(file.path)?.member.owner,
  );
});

/**
 * Makes all videos agree on the spelling of a folder's name. A spelling with capitals and small letters wins,
 * and among those the one that a folder has already.
 */
export function inOneSpelling(spell: (file: DraftFile) => string | undefined): (file: DraftFile) => string | undefined {
  const spellings = perBatch((batch) => {
    const names = mainVideos(batch).flatMap((file) => spell(file) ?? []);
    const { names: entries, kinds } = batch.entriesOf(batch.root);
    const folders = new Set(entries.filter((_, at) => kinds[at] === 'folder'));
    const rank = (name: string): number =>
      2 * Number(/\p{Lu}/u.test(name) && /\p{Ll}/u.test(name)) + Number(folders.has(name));
    const best = (group: string[]): string => group.reduce((one, other) => (rank(other) > rank(one) ? other : one));
    return new Map([...groupBy(new Set(names), titleKey)].map(([key, group]) => [key, best(group)]));
  });
  return (file) => {
    const name = spell(file);
    return name && (spellings(file.batch).get(titleKey(name)) ?? name);
  };
}

export interface Version {
  /** The same for videos that would get the same name. */
  readonly key: string;
  readonly releaseWords: string;
  /** The label that it has from an earlier run, or from the user. */
  readonly label: string | undefined;
}

/** Labels the videos that share a key: by resolution, then by source, and at last by a number. Others get no label. */
export function versionLabels(
  versionOf: (file: DraftFile) => Version | undefined,
): (file: DraftFile) => string | undefined {
  const keyOf = (file: DraftFile): string | undefined => {
    const key = versionOf(file)?.key;
    // Unless the rules gather them, videos in different folders cannot clash.
    return key === undefined || file.batch.settings.hasDestination ? key : `${file.folder}/${key}`;
  };
  const groups = perBatch((batch) => groupBy(mainVideos(batch), keyOf));
  const labelled = new WeakMap<readonly DraftFile[], Map<DraftFile, string>>();
  const labelsOf = (rivals: readonly DraftFile[]): Map<DraftFile, string> => {
    const qualities = rivals.map((file) => {
      const { releaseWords, label } = versionOf(file)!;
      const { resolution = label ? undefined : resolutionOf(file), source } = statedQuality(releaseWords);
      return { file, label, resolution, source };
    });
    const byResolution = groupBy(qualities, ({ resolution }) => resolution);
    const taken = new Set<string>();
    const labels = new Map<DraftFile, string>();
    for (const { file, label, resolution, source } of qualities.toSorted(
      (a, b) => Number(!a.label) - Number(!b.label),
    )) {
      const needsSource = !resolution || byResolution.get(resolution)!.some((other) => other.source !== source);
      const words = label ?? [resolution, needsSource && source].filter(Boolean).join(' ');
      let free = words || 'version 1';
      for (let number = 2; taken.has(free); number++) free = `${words} version ${number}`.trim();
      taken.add(free);
      labels.set(file, free);
    }
    return labels;
  };
  return (file) => {
    const key = keyOf(file);
    const rivals = key && groups(file.batch).get(key);
    if (!rivals || rivals.length < 2) return undefined;
    if (!labelled.has(rivals)) labelled.set(rivals, labelsOf(rivals));
    return labelled.get(rivals)!.get(file);
  };
}
