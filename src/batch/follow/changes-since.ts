/**
 * Tells what happened to files since a feature last looked: batches, undos and redos from any process, and renames in
 * the editor, in one order. The feature stores a `HistoryMark` with its paths, so it may start at any later time.
 */
import { ProblemError } from '../../files/problem';
import { statTarget } from '../../files/stamp';
import { stateFolder } from '../../files/state-folder';
import type { Effect } from '../results';
import { undoneTest } from '../settle';
import { batchIds, readContents, readRecord, type BatchRecord } from '../store/batch-store';
import { readRenames, renameTimes } from './editor-renames';
import { relocation, type Move } from './relocation';

/** A point in the history. It is plain JSON. */
export interface HistoryMark {
  /** The state of each batch, by its id. */
  readonly batches: Readonly<Record<number, Pick<BatchRecord, 'time' | 'runs' | 'undone'>>>;
  /** The time of the last rename in the editor, or 0. */
  readonly renamed: number;
}

/** Effects that happened together. An undone effect has `from` and `to` exchanged. */
export interface PastStep {
  readonly time: number;
  readonly effects: readonly Effect[];
}

export interface PastChanges {
  /** Oldest first. */
  readonly steps: readonly PastStep[];
  /** Effects that were undone and redone again, or the reverse. Their files are where they were, with new times. */
  readonly repeated: readonly Effect[];
  /** The mark to pass next time. */
  readonly mark: HistoryMark;
}

/**
 * A number that changes with every run and every rename, for a quick test of whether to look. A volume may round times
 * to two seconds, so trust an unchanged number only if it was that old when it was noted.
 */
export function lastChangeTime(): number {
  // Every run creates and removes a journal in `running`.
  return Math.max(...['running', 'renames'].map((folder) => statTarget(stateFolder(folder))?.mtimeMs ?? 0));
}

export function presentMark(): HistoryMark {
  return changesSince(undefined).mark;
}

/** The mark for paths that were stored at this time without one. A record has only the times of its last two runs. */
export function markAt(time: number): HistoryMark {
  const states = readableRecords().flatMap(({ id, time: first, runs, undone, appliedAt, undoneAt = 0 }) => {
    const [wasRedone, wasUndone] = [appliedAt > time, undoneAt > time];
    const state = wasRedone === wasUndone ? { runs, undone } : { runs: 0, undone: wasRedone ? 'all' : [] };
    return first > time ? [] : [[id, { time: first, ...state }]];
  });
  return { batches: Object.fromEntries(states) as HistoryMark['batches'], renamed: time };
}

/** Without a mark there are no changes, only a first mark. Batches that cannot be read are left out. */
export function changesSince(since: HistoryMark | undefined): PastChanges {
  const records = readableRecords();
  const times = renameTimes();
  const mark = {
    batches: Object.fromEntries(records.map(({ id, time, runs, undone }) => [id, { time, runs, undone }])),
    renamed: times.at(-1) ?? 0,
  };
  const steps: PastStep[] = [];
  const repeated: Effect[] = [];
  if (!since) return { steps, repeated, mark };
  for (const record of records.reverse()) {
    // An id is used again after the history was emptied.
    const was = since.batches[record.id]?.time === record.time ? since.batches[record.id] : undefined;
    if (was?.runs === record.runs) continue;
    const [wasUndone, isUndone] = [undoneTest(was && { ...record, ...was }), undoneTest(record)];
    const [forth, back] = [[] as Effect[], [] as Effect[]];
    for (const [index, entry] of (unlessUnreadable(() => readContents(record))?.entries ?? []).entries()) {
      if (wasUndone(index) === isUndone(index)) repeated.push(entry);
      else if (isUndone(index)) back.push({ ...entry, from: entry.to, to: entry.from });
      else forth.push(entry);
    }
    steps.push({ time: record.appliedAt, effects: forth }, { time: record.undoneAt ?? 0, effects: back });
  }
  for (const time of times.filter((time) => time > since.renamed))
    steps.push({ time, effects: readRenames(time).map((rename) => ({ ...rename, action: 'move' })) });
  return {
    steps: steps.filter(({ effects }) => effects.length > 0).sort((one, other) => one.time - other.time),
    repeated,
    mark,
  };
}

/**
 * Returns a function that maps a path from before the steps to where its file is after them, which may be the trash.
 * `spell` is applied to every path first, so that two spellings of one place match.
 */
export function destinationAfter(
  steps: readonly PastStep[],
  spell: (path: string) => string = (path) => path,
): (path: string) => string {
  const movesOf = ({ effects }: PastStep): Move[] =>
    effects.flatMap(({ action, from, to }) =>
      action === 'move' || action === 'trash' ? { from: spell(from), to: spell(to) } : [],
    );
  const relocations = steps.map(movesOf).flatMap((moves) => (moves.length > 0 ? relocation(moves) : []));
  return (path) => relocations.reduce((place, move) => move(place), spell(path));
}

/** Newest first. */
function readableRecords(): BatchRecord[] {
  return batchIds().flatMap((id) => unlessUnreadable(() => readRecord(id)) ?? []);
}

function unlessUnreadable<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof ProblemError) return undefined;
    throw error;
  }
}
