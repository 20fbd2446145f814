/** `history/<id>/` in the state folder: a batch's record, entries, deltas, and the stamps of what it wrote. */
import fs from 'node:fs';
import { stateFolder } from '../../files/state-folder';
import { readStored, writeStored } from '../../files/stored-file';
import { errorCode } from '../../files/system-error';
import type { Entry } from '../entry';
import type { EffectCounts } from '../results';
import { inLines, pathCodec, readLines, writeLines } from './lines-file';

const HISTORY_VERSION = 1;
/** Version 2 added made files and empty folders. A batch without them is still written as version 1. */
const ENTRIES_VERSION = 2;

export interface BatchRecord {
  readonly id: number;
  readonly title: string;
  readonly root: string;
  /** Folders that hold all that it touches. */
  readonly scope: readonly string[];
  readonly time: number;
  readonly counts: EffectCounts;
  /** How often it was applied, undone or redone. */
  readonly runs: number;
  readonly appliedAt: number;
  readonly undoneAt?: number;
  /** The indexes of the entries that are undone. */
  readonly undone: 'all' | readonly number[];
  /** What it takes in the history. */
  readonly bytes: number;
}

export interface BatchContents {
  readonly entries: readonly Entry[];
  readonly madeFolders: readonly string[];
  readonly removedFolders: readonly (readonly [path: string, mode: number])[];
}

/** The size and modification time of each written file when its entry was last applied and undone, by its index. */
export type Stamps = Record<'applied' | 'undone', Record<number, readonly [size: number, modified: number]>>;

type StoredEntry = Entry | readonly [from: string, to: string];
type Line = { entries: StoredEntry[] } | { made: string[] } | { removed: [string, number][] } | { version: number };

export function batchFile(id: number, name: string): string {
  return stateFolder('history', String(id), name);
}

export function contentFile(id: number): string {
  return batchFile(id, 'content.bin');
}

export function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return [];
    throw error;
  }
}

/** The newest first. */
export function batchIds(): number[] {
  const names = namesIn(stateFolder('history')).filter((name) => /^\d+$/.test(name));
  return names.map(Number).sort((a, b) => b - a);
}

/** Making the folder claims the number, also against another process. */
export function claimId(): number {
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
  fs.rmSync(batchFile(id, ''), { recursive: true, force: true });
}

export function readRecord(id: number): BatchRecord | undefined {
  return readStored<BatchRecord>(batchFile(id, 'batch.json'), HISTORY_VERSION);
}

export function writeRecord(record: BatchRecord): void {
  writeStored(batchFile(record.id, 'batch.json'), HISTORY_VERSION, record, true);
}

export function removeRecord(id: number): void {
  fs.rmSync(batchFile(id, 'batch.json'), { force: true });
}

/** Two files take turns, so that a run that is rolled back leaves the stamps of the one before. */
function stampsFile({ id, runs }: BatchRecord): string {
  return batchFile(id, `stamps-${runs % 2}.json`);
}

export function readStamps(record: BatchRecord): Stamps {
  return readStored<{ stamps: Stamps }>(stampsFile(record), HISTORY_VERSION)?.stamps ?? { applied: {}, undone: {} };
}

export function writeStamps(record: BatchRecord, stamps: Stamps): void {
  writeStored(stampsFile(record), HISTORY_VERSION, { stamps }, true);
}

export function writeContents(id: number, root: string, contents: BatchContents): void {
  const { shorten } = pathCodec(root);
  const encode = (entry: Entry): StoredEntry => {
    const [from, to] = [shorten(entry.from), shorten(entry.to)];
    const plain =
      entry.action === 'move' &&
      entry.kind === 'file' &&
      !(entry.delta ?? entry.properties ?? entry.forth ?? entry.requires);
    return plain ? [from, to] : { ...entry, from, to };
  };
  function* lines(): Generator<unknown> {
    for (const entries of inLines(contents.entries, encode)) yield { entries };
    for (const made of inLines(contents.madeFolders, shorten)) yield { made };
    for (const removed of inLines(contents.removedFolders, ([path, mode]) => [shorten(path), mode])) yield { removed };
  }
  const version = contents.entries.some(needsSecondVersion) ? ENTRIES_VERSION : 1;
  writeLines(batchFile(id, 'entries.jsonl'), JSON.stringify({ version }), lines());
}

function needsSecondVersion({ action, kind, kept }: Entry): boolean {
  return kept !== undefined || (kind === 'folder' && (action === 'create' || action === 'delete'));
}

export function readContents({ id, root }: Pick<BatchRecord, 'id' | 'root'>): BatchContents {
  const { expand } = pathCodec(root);
  const decode = (stored: StoredEntry): Entry =>
    'action' in stored
      ? { ...stored, from: expand(stored.from), to: expand(stored.to) }
      : { action: 'move', kind: 'file', from: expand(stored[0]), to: expand(stored[1]) };
  const entries: Entry[] = [];
  const madeFolders: string[] = [];
  const removedFolders: [string, number][] = [];
  for (const line of readLines(batchFile(id, 'entries.jsonl'), ENTRIES_VERSION) as Iterable<Line>) {
    if ('entries' in line) entries.push(...line.entries.map(decode));
    else if ('made' in line) madeFolders.push(...line.made.map(expand));
    else if ('removed' in line) for (const [path, mode] of line.removed) removedFolders.push([expand(path), mode]);
  }
  return { entries, madeFolders, removedFolders };
}

export function storedSize(id: number): number {
  return namesIn(batchFile(id, '')).reduce((sum, name) => sum + fs.statSync(batchFile(id, name)).size, 0);
}
