/**
 * Updates the index after Tagline's own batches and undos, from any process, and after renames in the editor. The
 * history only says where to look and what went where; the disk decides, so following a batch twice does no harm.
 */
import {
  changesSince,
  destinationAfter,
  lastChangeTime,
  type HistoryMark,
  type PastChanges,
} from '../../batch/follow/changes-since';
import { Pace, type Control } from '../../files/control';
import { nameOf, parentOf } from '../../files/paths';
import { TruePaths } from '../../files/real-path';
import { TRASH_FOLDER } from '../../files/scan';
import { isXmpName } from '../../metadata/image/sidecars';
import { listDevices, reviseDevice } from '../devices/device-list';
import { isOnline, placesOf } from '../devices/presence';
import { isPlaylistFile } from '../lists/playlist-files';
import { packColumns } from '../store/packed-columns';
import { unlessUpdating } from '../store/scan-lock';
import type { LibraryStore } from '../store/store';
import { kindOfName, type ScanScope } from './folder-comparison';
import { followOffline, lookAtOverdue, overdueScopes } from './follow-offline';
import { reconcile, type Moves } from './reconcile';

/** A volume may round times to two seconds, so a more recent time might not change with the next run. */
const SETTLED_MS = 2500;

export async function followHistory(store: LibraryStore, control: Control): Promise<void> {
  if (store.mark('lastRun') !== lastChangeTime() || overdueScopes(store).length > 0)
    await unlessUpdating(store.folder, control, async () => {
      await catchUp(store, control);
      await packColumns(store, new Pace(control));
    });
}

/** Follows the batches and renames since the last call. The caller must hold the scan lock. */
export async function catchUp(store: LibraryStore, control: Control): Promise<void> {
  const [time, started] = [lastChangeTime(), Date.now()];
  await lookAtOverdue(store, control);
  if (store.mark('lastRun') === time) return;
  const [seen, renamed] = [store.mark<string>('seen'), store.mark<number>('renamed') ?? 0];
  const batches = seen === undefined ? undefined : (JSON.parse(seen) as HistoryMark['batches']);
  const changes = changesSince(batches && { batches, renamed });
  if (changes.steps.length + changes.repeated.length > 0) await follow(store, changes, control);
  const { mark } = changes;
  if (JSON.stringify(mark.batches) !== seen) store.setMark('seen', JSON.stringify(mark.batches));
  if (mark.renamed !== renamed) store.setMark('renamed', mark.renamed);
  if (Math.abs(started - time) > SETTLED_MS) store.setMark('lastRun', time);
}

async function follow(store: LibraryStore, { steps, repeated }: PastChanges, control: Control): Promise<void> {
  /** The folders to scan, each with whether to include its subfolders. */
  const folders = new Map<string, boolean>();
  const truePaths = new TruePaths();
  const real = (path: string): string => truePaths.inTrueFolder(path);
  let keptContent = true;
  for (const { kind, from, to, rewritten } of [...steps.flatMap(({ effects }) => effects), ...repeated]) {
    const names = [nameOf(from), nameOf(to)];
    const kinds = names.map(kindOfName);
    if (kind !== 'folder' && !kinds.some(Boolean) && !names.some((name) => isPlaylistFile(name) || isXmpName(name)))
      continue;
    for (const path of [real(from), real(to)]) {
      if (kind === 'folder') folders.set(path, true);
      else if (!folders.has(parentOf(path))) folders.set(parentOf(path), false);
    }
    if (rewritten && kinds[0] !== 'cue' && !names.some(isPlaylistFile)) keptContent = false;
  }
  const destinationOf = destinationAfter(steps, real);
  followDevices(store, destinationOf);
  // A later batch may have moved a folder that an earlier one changed, so its new path is scanned too.
  for (const [folder, deep] of Array.from(folders)) {
    const moved = destinationOf(folder);
    folders.set(moved, deep || (folders.get(moved) ?? false));
  }
  const moves: Moves = { destinationOf, keptContent };
  const online = new Set(
    listDevices(store).flatMap((device) => (isOnline(store, device, destinationOf) ? device.id : [])),
  );
  const scopes = scopesOf(store, folders, destinationOf);
  await followOffline(
    store,
    scopes.filter(({ device }) => !online.has(device.id)),
    moves,
  );
  await reconcile(
    store,
    scopes.filter(({ device }) => online.has(device.id)),
    control,
    moves,
  );
}

/** Updates the path of each device whose folder, or a folder above it, was renamed. */
function followDevices(store: LibraryStore, destinationOf: Moves['destinationOf']): void {
  for (const device of listDevices(store)) {
    const path = destinationOf(device.path);
    const isTrashed = path.split('/').includes(TRASH_FOLDER);
    if (!isTrashed && !isOnline(store, device) && isOnline(store, { ...device, path })) {
      reviseDevice(store, device.id, { path });
    }
  }
}

function scopesOf(
  store: LibraryStore,
  folders: ReadonlyMap<string, boolean>,
  moved: Moves['destinationOf'],
): ScanScope[] {
  const placeOf = placesOf(store, moved);
  const scopes = [...folders].flatMap(([folder, deep]) => {
    const place = placeOf(folder);
    return place ? { device: place.device, folder: place.path, deep } : [];
  });
  return scopes.sort((one, other) => Number(other.deep) - Number(one.deep));
}
