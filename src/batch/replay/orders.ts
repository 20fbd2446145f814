/** Undo and redo are batches like any other, whose changes are made from the history's entries. */
import type { Control } from '../../files/control';
import { statAhead } from '../../files/many-stats';
import { joinPath, parentOf, relativePath } from '../../files/paths';
import type { Problem } from '../../files/problem';
import { matchesStamp, sameTime, statEntry } from '../../files/stamp';
import { errorCode } from '../../files/system-error';
import { reverse } from '../delta';
import type { DriveLocations } from '../drives/locations';
import type { Destination, RecordedEffect } from '../entry';
import type { EngineChange, EngineRequest } from '../plan/item';
import { hasContentOf, hasOwnAttributes, sameTree, type ComparisonContext } from '../same-tree';
import { undoneTest } from '../settle';
import { readContents, readStamps, type BatchRecord } from '../store/batch-store';
import { isInTrash } from '../trash';

export type ReplayDirection = 'undo' | 'redo';

export interface Replay extends EngineRequest {
  /** The number of entries in the whole batch. */
  readonly entryCount: number;
}

export async function replayOrders(
  record: BatchRecord,
  direction: ReplayDirection,
  drives: DriveLocations,
  comparing: ComparisonContext,
  control: Control,
  problems: Problem[],
): Promise<Replay> {
  const { entries, madeFolders, removedFolders } = readContents(
    record,
    drives.moves.length > 0 ? drives.relocate : undefined,
  );
  const stamps = readStamps(record);
  const isUndone = undoneTest(record);
  const undoing = direction === 'undo';

  // After a part was skipped, some folders already stand where this run would take them.
  const arrived = new Map<string, string>();
  for (const [index, { action, kind, from, to }] of entries.entries()) {
    const moved = kind === 'folder' && (action === 'move' || action === 'trash');
    if (moved && isUndone(index) === undoing) arrived.set(undoing ? to : from, undoing ? from : to);
  }
  const folderNow = (path: string): string => followMoves(path, arrived);
  const now = (path: string): string =>
    arrived.size === 0 ? path : joinPath(folderNow(parentOf(path)), relativePath(parentOf(path), path));
  const way = (destination: Destination | undefined, plain: string): Partial<Destination> => {
    if (!destination) return { to: plain };
    const follows = folderNow(destination.follows);
    return { follows, to: joinPath(follows, relativePath(destination.follows, destination.to)) };
  };

  const carried = sourcesNow(entries);
  const changes: EngineChange[] = [];
  const unstamped: EngineChange[] = [];
  for (const [index, entry] of entries.entries()) {
    if (isUndone(index) === undoing) continue;
    const stamp = (undoing ? stamps.applied : stamps.undone)[index];
    const expected = stamp && { size: stamp[0], modified: stamp[1] };
    const path = now(undoing ? entry.to : entry.from);
    const destination =
      entry.action === 'update' ? {} : way(undoing ? entry.back : entry.forth, undoing ? entry.from : entry.to);
    const base = { path, entry: index, expected };
    if (!undoing) changes.push(redoOrder(entry, base, destination, stamps.applied[index]?.[1]));
    else if (isDeletedByUndo(entry)) {
      const source = entry.action === 'copy' ? now(carried(entry.from)) : undefined;
      changes.push(await deleteOrTrash(entry, base, source, comparing, problems));
    } else changes.push(undoOrder(entry, base, destination));
    if (undoing && !expected && entry.kind === 'file') unstamped.push(base);
  }
  const statsOf = await statAhead(
    unstamped.map(({ path }) => path),
    control,
  );
  for (const { path, entry } of unstamped) {
    if (!isWrittenSince(record.appliedAt, statsOf(path)?.mtimeMs ?? 0, entries[entry!]!)) continue;
    // Renaming it back loses nothing, but it may be another file by now.
    const message = 'It has changed since the batch, and keeps its new content.';
    problems.push({ severity: 'warning', code: 'changed', path, message });
  }
  return {
    root: drives.relocate(record.root),
    changes,
    entryCount: entries.length,
    playlists: false,
    emptied: (undoing ? madeFolders : [...removedFolders.map(([path]) => path), ...trashFolders(entries)]).map(now),
    folderModes: undoing ? new Map(removedFolders) : undefined,
  };
}

function undoOrder(entry: RecordedEffect, base: EngineChange, back: Partial<Destination>): EngineChange {
  const { action, delta, tags, modified, properties, traits } = entry;
  if (entry.kept !== undefined) return { ...base, to: entry.kept, trashed: true };
  if (action === 'delete') return { ...base, ...back, folder: true, mode: entry.mode };
  if (action === 'create') return { ...base, discard: { folder: true } };
  if (!delta && !properties) return { path: base.path, entry: base.entry, to: back.to, follows: back.follows, traits };
  const swapped = tags?.map(({ field, before, after }) => ({ field, before: after, after: before }));
  const replay = delta && { delta: reverse(delta), tags: swapped, newModified: modified };
  return { ...base, ...back, replay, properties: properties?.before, traits };
}

/** Builds the change that redoes an entry. The file gets its time from after the batch, which later batches expect. */
function redoOrder(
  entry: RecordedEffect,
  base: EngineChange,
  forth: Partial<Destination>,
  newModified: number | undefined,
): EngineChange {
  const { action, delta, tags, properties } = entry;
  const order = {
    ...base,
    ...forth,
    replay: delta && { delta, tags, newModified },
    properties: properties?.after,
    link: entry.link,
    requires: entry.requires,
  };
  if (entry.kept !== undefined) return { ...order, path: entry.kept, restored: true };
  if (action === 'create')
    return { ...order, recreate: true, folder: entry.kind === 'folder' || undefined, expected: undefined };
  if (action === 'delete') return { path: base.path, entry: base.entry, discard: { folder: true } };
  if (action === 'copy') return { ...order, copy: true, expected: undefined };
  return action === 'trash' ? { ...order, trashed: true } : order;
}

function isDeletedByUndo({ action, kind, kept }: RecordedEffect): boolean {
  return kept === undefined && (action === 'copy' || (action === 'create' && kind !== 'folder'));
}

/** Undoes a copy or a new file: deletes it if it can provably be recreated, and otherwise moves it to the trash. */
async function deleteOrTrash(
  entry: RecordedEffect,
  base: EngineChange,
  source: string | undefined,
  comparing: ComparisonContext,
  problems: Problem[],
): Promise<EngineChange> {
  const { path, expected } = base;
  const stats = statEntry(path);
  // The plan refuses these, and says why.
  if (!stats || (expected && !matchesStamp(stats, expected))) return { ...base, remove: true };
  const { delta, link, properties } = entry;
  const hasOwnTime = entry.kind === 'file' && (delta ?? properties?.after.modified) !== undefined;
  const isProven = async (): Promise<boolean> =>
    (source === undefined || hasOwnTime || sameTree(source, path)) &&
    (await hasContentOf(path, { source, delta }, comparing)) &&
    !(await hasOwnAttributes(path, source));
  // A read error is retried once. After a second one the file counts as not proven.
  const unproven = (error: unknown): Promise<false> =>
    errorCode(error) ? Promise.resolve(false) : Promise.reject(error);
  if (await isProven().catch((error: unknown) => unproven(error).then(isProven).catch(unproven)))
    return { ...base, link, discard: { source, delta } };
  const message =
    source === undefined
      ? 'It goes to the trash, as it has changed since it was made.'
      : statEntry(source)
        ? 'This copy goes to the trash, as it is no longer the same as its original.'
        : 'Its original is gone or out of reach, so this copy may be the only one. It goes to the trash.';
  problems.push({ severity: 'warning', code: 'changed', path, message });
  return { ...base, remove: true };
}

/** Where the batch took the original of a copy. */
function sourcesNow(entries: readonly RecordedEffect[]): (path: string) => string {
  let moved: Map<string, string> | undefined;
  return (path) => {
    moved ??= new Map(
      entries.filter(({ action }) => action === 'move' || action === 'trash').map(({ from, to }) => [from, to]),
    );
    return followMoves(path, moved);
  };
}

/** Where a path is once it, or the nearest folder above it that moves, has moved. */
function followMoves(path: string, moves: ReadonlyMap<string, string>): string {
  for (let above = path; moves.size > 0 && parentOf(above) !== above; above = parentOf(above)) {
    const to = moves.get(above);
    if (to !== undefined) return joinPath(to, relativePath(above, path));
  }
  return path;
}

/** The folders of the trash that hold made files, which are left empty once those are back. */
function trashFolders(entries: readonly RecordedEffect[]): string[] {
  const folders = new Set<string>();
  for (const { kept } of entries) {
    for (let below = kept ?? ''; isInTrash(below); below = parentOf(below)) folders.add(parentOf(below));
  }
  return [...folders];
}

function isWrittenSince(appliedAt: number, modified: number, { properties }: RecordedEffect): boolean {
  return modified > appliedAt + 1 && modified <= Date.now() && !sameTime(modified, properties?.after.modified ?? NaN);
}
