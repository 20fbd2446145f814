/** `history/<id>/` in the state folder: a batch's record, entries, deltas, and the stamps of what it wrote. */
import fs from 'node:fs';
import { retryWhileLockedSync } from '../../files/brief-locks';
import { stateFolder } from '../../files/state-folder';
import { isStringList, readStored, writeStored } from '../../files/stored-file';
import { errorCode } from '../../files/system-error';
import type { DrivesAndLinks } from '../drives/drive';
import { relocateEntry, type RecordedEffect } from '../entry';
import type { EffectCounts } from '../results';
import { inLines, pathCodec, readLines, writeLines, type RenamePairs } from './lines-file';
import { asOwnFailure, inOwnFolder } from './own-files';

// Each file is written in the lowest version that can hold it, so that an older Tagline can read as much as possible.
/** Version 2 added drives and links. */
const RECORD_VERSION = 2;
const STAMPS_VERSION = 1;
/** Version 2 added made files and empty folders; version 3 traits, creation times and flags. */
const ENTRIES_VERSION = 3;

export interface BatchRecord {
  readonly id: number;
  readonly title: string;
  readonly root: string;
  /** Folders that hold all that it touches. */
  readonly scope: readonly string[];
  /** The drives and links that its paths ran through when it was first applied. */
  readonly places?: DrivesAndLinks;
  readonly time: number;
  readonly counts: EffectCounts;
  /** How often it was applied, undone or redone. */
  readonly runs: number;
  readonly appliedAt: number;
  readonly undoneAt?: number;
  /** The indexes of the entries that are undone. */
  readonly undone: 'all' | readonly number[];
  /** The space that the batch takes in the history. */
  readonly bytes: number;
}

export interface BatchContents {
  readonly entries: readonly RecordedEffect[];
  readonly madeFolders: readonly string[];
  readonly removedFolders: readonly (readonly [path: string, mode: number])[];
}

/** The size and modification time of each written file when its entry was last applied and undone, by its index. */
export type Stamps = Record<'applied' | 'undone', Record<number, readonly [size: number, modified: number]>>;

type StoredEntry = RecordedEffect | readonly [from: string, to: string];
type Line = { entries: StoredEntry[] } | { made: string[] } | { removed: [string, number][] } | { version: number };

function isRecord({ id, title, root, scope, time, counts, runs, appliedAt, undone, bytes }: BatchRecord): boolean {
  const hasUndone = undone === 'all' || (Array.isArray(undone) && undone.every(Number.isInteger));
  const hasNumbers = [id, time, runs, appliedAt, bytes].every(Number.isFinite);
  return hasUndone && hasNumbers && isStringList([title, root]) && isStringList(scope) && counts instanceof Object;
}

function hasStamps({ stamps }: { stamps?: Stamps }): boolean {
  return stamps?.applied instanceof Object && stamps.undone instanceof Object;
}

export function batchFile(id: number, name: string): string {
  return stateFolder('history', String(id), name);
}

export function contentFile(id: number): string {
  return batchFile(id, 'content.bin');
}

export function namesIn(folder: string): string[] {
  try {
    return retryWhileLockedSync(() => fs.readdirSync(folder));
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return [];
    throw error;
  }
}

/** Returns the numbers of all batches, newest first. */
export function batchIds(): number[] {
  const names = namesIn(stateFolder('history')).filter((name) => /^\d+$/.test(name));
  return names.map(Number).sort((a, b) => b - a);
}

/** Reserves the next batch number by making its folder, which is safe against other processes too. */
export function claimId(): number {
  return inOwnFolder(claimNextId);
}

function claimNextId(): number {
  fs.mkdirSync(stateFolder('history'), { recursive: true, mode: 0o700 });
  for (let id = (batchIds()[0] ?? 0) + 1; ; id++) {
    try {
      fs.mkdirSync(batchFile(id, ''));
      return id;
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw error;
    }
  }
}

/** The record goes first, so that a batch is never found with a part missing. */
export function removeBatch(id: number): void {
  removeRecord(id);
  inOwnFolder(() => fs.rmSync(batchFile(id, ''), { recursive: true, force: true }));
}

export function readRecord(id: number): BatchRecord | undefined {
  return readStored(batchFile(id, 'batch.json'), RECORD_VERSION, isRecord);
}

export function writeRecord(record: BatchRecord): void {
  writeDurably(batchFile(record.id, 'batch.json'), record.places ? RECORD_VERSION : 1, record);
}

function writeDurably(path: string, version: number, content: object): void {
  try {
    writeStored(path, version, content, true);
  } catch (error) {
    throw asOwnFailure(error);
  }
}

export function removeRecord(id: number): void {
  inOwnFolder(() => fs.rmSync(batchFile(id, 'batch.json'), { force: true }));
}

/** Runs alternate between two files, so that one that is rolled back leaves the stamps of the one before. */
function stampsFile({ id, runs }: BatchRecord): string {
  return batchFile(id, `stamps-${runs % 2}.json`);
}

export function readStamps(record: BatchRecord): Stamps {
  return readStored(stampsFile(record), STAMPS_VERSION, hasStamps)?.stamps ?? { applied: {}, undone: {} };
}

export function writeStamps(record: BatchRecord, stamps: Stamps): void {
  writeDurably(stampsFile(record), STAMPS_VERSION, { stamps });
}

/** `pairs` are the entries, if all are plain renames. */
export function writeContents(id: number, root: string, contents: BatchContents, pairs?: RenamePairs): void {
  const { shorten } = pathCodec(root);
  const encode = (entry: RecordedEffect): StoredEntry => {
    const [from, to] = [shorten(entry.from), shorten(entry.to)];
    const plain =
      entry.action === 'move' &&
      entry.kind === 'file' &&
      !(entry.delta ?? entry.properties ?? entry.forth ?? entry.requires ?? entry.traits);
    return plain ? [from, to] : { ...entry, from, to };
  };
  function* lines(): Generator<unknown> {
    if (pairs) yield* pairs.lines(root, 'entries');
    else for (const entries of inLines(contents.entries, encode)) yield { entries };
    for (const made of inLines(contents.madeFolders, shorten)) yield { made };
    for (const removed of inLines(contents.removedFolders, ([path, mode]) => [shorten(path), mode])) yield { removed };
  }
  const version = pairs ? 1 : contents.entries.reduce((highest, entry) => Math.max(highest, versionFor(entry)), 1);
  writeLines(batchFile(id, 'entries.jsonl'), JSON.stringify({ version }), lines);
}

function versionFor({ action, kind, kept, traits, properties }: RecordedEffect): number {
  const isOld = (name: string): boolean => name === 'modified' || name === 'accessed' || name === 'mode';
  if (traits || (properties && !Object.keys(properties.after).every(isOld))) return 3;
  return kept !== undefined || (kind === 'folder' && (action === 'create' || action === 'delete')) ? 2 : 1;
}

/** Reads a batch's entries and folders. `relocate` maps a recorded path to its current one. */
export function readContents(
  { id, root }: Pick<BatchRecord, 'id' | 'root'>,
  relocate?: (path: string) => string,
): BatchContents {
  const { expand } = pathCodec(root);
  const decode = (stored: StoredEntry): RecordedEffect =>
    'action' in stored
      ? { ...stored, from: expand(stored.from), to: expand(stored.to) }
      : { action: 'move', kind: 'file', from: expand(stored[0]), to: expand(stored[1]) };
  const entries: RecordedEffect[] = [];
  const madeFolders: string[] = [];
  const removedFolders: [string, number][] = [];
  for (const line of readLines(batchFile(id, 'entries.jsonl'), ENTRIES_VERSION) as Iterable<Line>) {
    if ('entries' in line) entries.push(...line.entries.map(decode));
    else if ('made' in line) madeFolders.push(...line.made.map(expand));
    else if ('removed' in line) for (const [path, mode] of line.removed) removedFolders.push([expand(path), mode]);
  }
  if (!relocate) return { entries, madeFolders, removedFolders };
  return {
    entries: entries.map((entry) => relocateEntry(entry, relocate)),
    madeFolders: madeFolders.map(relocate),
    removedFolders: removedFolders.map(([path, mode]) => [relocate(path), mode]),
  };
}

export function storedSize(id: number): number {
  const sizeOf = (name: string): number => inOwnFolder(() => fs.statSync(batchFile(id, name)).size);
  return namesIn(batchFile(id, '')).reduce((sum, name) => sum + sizeOf(name), 0);
}
