import fs from 'node:fs';
import { decodeName, systemPath } from './system-path';

/** A link is never followed. Pipes, sockets and devices count as files. */
export type EntryKind = 'file' | 'folder' | 'link';

export type FolderEntries = ReadonlyMap<string, EntryKind>;

export function kindOf(entry: Pick<fs.Stats, 'isDirectory' | 'isSymbolicLink'>): EntryKind {
  return entry.isDirectory() ? 'folder' : entry.isSymbolicLink() ? 'link' : 'file';
}

export function readFolder(path: string): FolderEntries {
  const entries = new Map<string, EntryKind>();
  for (const entry of fs.readdirSync(systemPath(path), { withFileTypes: true })) {
    if (entry.name.includes('\ufffd')) return readFolderAsBytes(path);
    entries.set(entry.name, kindOf(entry));
  }
  return entries;
}

function readFolderAsBytes(path: string): FolderEntries {
  const entries = fs.readdirSync(systemPath(path), { withFileTypes: true, encoding: 'buffer' });
  return new Map(entries.map((entry) => [decodeName(entry.name), kindOf(entry)]));
}

/** Reads each folder once, so that a scan and the plan that follows at once share the work. */
export class FolderReader {
  private readonly known = new Map<string, FolderEntries>();

  read(path: string): FolderEntries {
    let entries = this.known.get(path);
    if (!entries) this.known.set(path, (entries = readFolder(path)));
    return entries;
  }
}
