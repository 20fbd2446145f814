/** Finds the files beside a shot that may know its date: XMP, a video's THM, and Google Takeout's JSON. */
import { nameOf, relativePath } from '../../../files/paths';
import type { TakeoutNotes } from '../../../metadata/takeout-notes';
import { pathOf, sharesValues, type Member } from '../../../sets/file-set';
import { Sets } from '../../../sets/sets';
import type { RuleBatch } from '../../evaluate/batch';
import { DraftFile } from '../../evaluate/draft-file';
import { defineFact, type Fact } from '../../evaluate/facts';

export const TAKEOUT_NOTES = defineFact(
  'its content',
  async () => (await import('../../../metadata/takeout-notes')).readTakeoutNotes,
  { address: { name: 'takeoutNotes' } },
);

export interface Sidecar {
  /** It is no part of the batch, and serves only to read facts. */
  readonly file: DraftFile;
  /** Whether it is named after another file of the set, such as the original of an edit. */
  readonly isBorrowed: boolean;
}

const ENDINGS = { metadata: /^(?:xmp|thm)$/i, takeout: /^json$/i };
const setsOfBatch = new WeakMap<RuleBatch, Sets>();

/** A shot's own sidecars of that kind, or else those of the rest of its set. It needs no `pairs on`. */
export function sidecarsOf({ batch, path }: DraftFile, kind: keyof typeof ENDINGS): Sidecar[] {
  if (!setsOfBatch.has(batch)) setsOfBatch.set(batch, new Sets({ reader: batch.reader }));
  const found = setsOfBatch.get(batch)!.membershipOf(path);
  if (!found || !sharesValues(found.member)) return [];
  const { set, member: shot } = found;
  // yt-dlp's `.info.json` and `.live_chat.json` can be very large.
  const isWanted = ({ ext, name, kind: entry }: Member): boolean =>
    entry === 'file' && ENDINGS[kind].test(ext) && !/\.(?:info|live_chat)\.json$/i.test(name);
  const all = set.members.filter((member) => member !== shot && isWanted(member));
  const own = all.filter(({ owner }) => owner === shot);
  return (own.length > 0 ? own : all).map((member) => ({
    file: new DraftFile(batch, { path: relativePath(batch.root, pathOf(set, member)), kind: 'file' }, -1),
    isBorrowed: own.length === 0,
  }));
}

/** Reads a fact of a sidecar. If that fails, the shot gets the warning. */
export function sidecarFact<Value>(shot: DraftFile, { file }: Sidecar, fact: Fact<Value>): Value | undefined {
  const value = file.fact(fact);
  shot.failure ??= file.failure?.replace(/^[^:]*/, () => `Cannot read "${nameOf(file.path)}"`);
  return value;
}

/** Reads Takeout's JSON file, and warns about each value in it that cannot be used. */
export function takeoutNotesIn(shot: DraftFile, sidecar: Sidecar): TakeoutNotes | undefined {
  const notes = sidecarFact(shot, sidecar, TAKEOUT_NOTES);
  if (notes?.faults.length)
    shot.failure ??= `Cannot use all of "${nameOf(sidecar.file.path)}": ${[...new Set(notes.faults)].join(', and ')}.`;
  return notes;
}
