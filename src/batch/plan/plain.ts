/**
 * The commonest large batch gives files free names in their own folders. It needs no tree and no order, which are
 * half of the cost of planning. Whatever is not so plain, or has any problem, is left to the full plan.
 */
import type { Pace } from '../../files/control';
import type { FolderEntries } from '../../files/folder-reader';
import type { StatEntry } from '../../files/many-stats';
import { nameFault, type NameSystem } from '../../files/name-rules';
import { NameTable } from '../../files/name-table';
import { isEntryOf, parentOf, prefixOf, SAFE_LENGTH } from '../../files/paths';
import { matchesStamp } from '../../files/stamp';
import { errorCode } from '../../files/system-error';
import { nameKey } from '../../files/volume';
import type { RecordedEffect } from '../entry';
import type { MoveStep } from '../step';
import type { DiskCache, DiskFolder } from './disk';
import type { EngineChange, EngineRequest } from './item';
import { stricterFolding, type Folding } from './target-clashes';

/** Plans a batch of simple renames. Returns `undefined` if any change needs the full plan. */
export async function planPlainRenames(
  orders: EngineRequest,
  disk: DiskCache,
  pace: Pace,
): Promise<RecordedEffect[] | undefined> {
  const { changes, targets = [] } = orders;
  if (orders.emptied?.length || orders.crossing?.size || orders.brokenGroups?.length) return undefined;
  if (!changes.every(onlyRenames)) return undefined;
  const folders = new Map<string, PlainFolder>();
  let folder: PlainFolder | undefined;
  try {
    for (let at = 0; at < changes.length; at++) {
      if (at % 256 === 0 && pace.due()) await pace.breathe('Checking', at, changes.length);
      const order = changes[at]!;
      if (!folder?.holds(order.path)) {
        const path = parentOf(order.path);
        folders.set(path, (folder = folders.get(path) ?? new PlainFolder(disk.folder(path), targets, changes.length)));
      }
      if (!folder.admit(order, disk.statsOf)) return undefined;
    }
  } catch (error) {
    if (!errorCode(error)) throw error;
    return undefined;
  }
  return changes.map(({ path, to }) => ({ action: 'move', kind: 'file', from: path, to: to! }));
}

class PlainFolder {
  private readonly prefix: string;
  private readonly systems: readonly NameSystem[];
  private readonly folding: Folding;
  /** The keys of the entries' names, and after them those of the new names. Two that are equal would clash. */
  private readonly keys: string[];
  private readonly table: NameTable;
  /** By the index of an entry: whether it is renamed. */
  private readonly leaves: Uint8Array;
  private lastIndex = -1;

  constructor(
    private readonly disk: DiskFolder,
    targets: readonly NameSystem[],
    mostChanges: number,
  ) {
    const names = disk.entries?.names ?? [];
    this.prefix = prefixOf(disk.path);
    this.systems = [disk.volume.system, ...targets];
    this.folding = stricterFolding(disk.volume, targets) ?? disk.volume;
    this.keys = names.map((name) => nameKey(name, this.folding));
    this.table = NameTable.of(this.keys, Math.min(mostChanges, names.length));
    this.leaves = new Uint8Array(names.length);
  }

  holds(path: string): boolean {
    return isEntryOf(path, this.prefix);
  }

  admit({ path, to = path, expected }: EngineChange, statsOf: StatEntry): boolean {
    const { disk, leaves } = this;
    const { entries, volume } = disk;
    if (!entries || to.length > SAFE_LENGTH || !this.holds(to) || disk.whyReadOnly()) return false;
    const index = (this.lastIndex = this.indexIn(entries, path));
    if (index < 0 || entries.kinds[index] !== 'file' || leaves[index]) return false;
    leaves[index] = 1;
    const name = to.slice(this.prefix.length);
    if (!this.table.add(this.keys.push(nameKey(name, this.folding)) - 1)) return false;
    if (this.folding !== volume && disk.find(name) !== undefined) return false;
    for (let at = 0; at < this.systems.length; at++) if (nameFault(name, this.systems[at]!)) return false;
    const stats = expected && statsOf(path);
    return !expected || (stats !== undefined && matchesStamp(stats, expected, volume.stableInodes));
  }

  /** Changes mostly come in the folder's own order, so the next entry is tried before the name is looked up. */
  private indexIn({ names }: FolderEntries, path: string): number {
    if (this.hasName(path, names[this.lastIndex + 1])) return this.lastIndex + 1;
    const index = this.table.indexOf(nameKey(path.slice(this.prefix.length), this.folding));
    return this.hasName(path, names[index]) ? index : -1;
  }

  private hasName(path: string, name: string | undefined): boolean {
    return name?.length === path.length - this.prefix.length && path.endsWith(name);
  }
}

export function plainSteps(entries: readonly RecordedEffect[], openPaths: readonly string[]): MoveStep[] {
  const open = new Set(openPaths);
  return entries.map(({ from, to }) => ({
    op: 'move',
    path: from,
    to,
    subject: from,
    open: open.size > 0 && open.has(from),
  }));
}

/** Whether a change is only a rename. It allows known keys alone, so a new kind of change is never taken for one. */
function onlyRenames(order: EngineChange): boolean {
  for (const key in order) {
    if (key === 'path' || key === 'to' || key === 'expected' || key === 'group' || key === 'entry') continue;
    if (order[key as keyof EngineChange] !== undefined) return false;
  }
  return true;
}
