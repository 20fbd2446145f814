import { Pace, type Control } from '../../files/control';
import type { Problem } from '../../files/problem';
import { statTarget } from '../../files/stamp';
import { findDevice, listDevices, reviseDevice, type StoredDevice } from '../devices/device-list';
import { isFoundAt, isOnline, otherMountsOf } from '../devices/presence';
import { findRearranged } from '../devices/rearranged';
import { damage } from '../sqlite';
import { passesQuickCheck } from '../store/backup';
import { packColumns } from '../store/packed-columns';
import type { LibraryStore } from '../store/store';
import { HAS_USER_DATA, RECORD_COLUMNS, type TrackRecord } from '../store/user-schema';
import type { MediaKind, UpdateReport, UpdateRequest } from '../types';
import { kindOfName } from './folder-comparison';
import { catchUp } from './follow';
import { reconcile } from './reconcile';
import { addToIndex, dropFromIndex } from './writing';

/** How long the record of a missing file is kept if it has no user data. */
const REMEMBERED_MS = 365 * 86_400_000;
const LIST_FOLDERS =
  'INSERT OR IGNORE INTO folders SELECT DISTINCT device, folder, NULL FROM records WHERE gone IS NULL';

/** Scans the requested devices and updates the index. The caller must hold the update lock. */
export async function update(store: LibraryStore, request: UpdateRequest, control: Control): Promise<UpdateReport> {
  const isUnbuilt = Boolean(store.mark('unbuilt'));
  const named = request.devices?.map((device) => findDevice(store, device).id);
  if (isUnbuilt) indexByName(store);
  await catchUp(store, control);

  const problems: Problem[] = [];
  const wanted = listDevices(store).filter(({ id }) => isUnbuilt || (named?.includes(id) ?? true));
  const devices: StoredDevice[] = [];
  for (const device of wanted) {
    const present = await pluggedIn(store, device, problems, control);
    if (present) devices.push(present);
  }
  if (request.rebuild) forgetStamps(store, devices);
  const revision = store.revision('tracks');
  const report = await reconcile(
    store,
    devices.map((device) => ({ device, folder: '', deep: true })),
    control,
  );
  if (isUnbuilt) store.setMark('unbuilt', null);
  if (!named) store.setMark('outdated', null);
  for (const { id } of devices) store.setMark(`updated ${id}`, Date.now());
  if (store.revision('tracks') !== revision) tidy(store);
  // Queries do not follow the history while an update runs, so it is followed again here.
  await catchUp(store, control);
  await packColumns(store, new Pace(control));
  return { ...report, problems: [...problems, ...report.problems] };
}

export function relocated({ name, path: before }: StoredDevice, path: string): Problem {
  const message = `It has the files of the device "${name}", which was at ${before}, and is now that device.`;
  return { severity: 'warning', code: 'relocated', path, message };
}

async function pluggedIn(
  store: LibraryStore,
  device: StoredDevice,
  problems: Problem[],
  control: Control,
): Promise<StoredDevice | undefined> {
  if (isOnline(store, device)) return device;
  const taken = listDevices(store).flatMap((other) => (isOnline(store, other) ? other.path : []));
  const path = otherMountsOf(device.path).find((other) => !taken.includes(other) && isFoundAt(store, device, other));
  if (path) {
    problems.push(relocated(device, path));
    return reviseDevice(store, device.id, { path });
  }
  const landmarks = taken.includes(device.path) ? undefined : await findRearranged(store, device, control);
  if (landmarks) return reviseDevice(store, device.id, { landmarks });
  const advice =
    !statTarget(device.path) || taken.includes(device.path)
      ? 'Plug it in, or add it under its new path.'
      : 'Plug it in. If this folder is still the device and its files were removed, set the device to this path again.';
  const message = `The device "${device.name}" is offline, and its tracks stay in the library. ${advice}`;
  problems.push({ severity: 'warning', code: 'offline', path: device.path, message });
  return undefined;
}

function forgetStamps(store: LibraryStore, devices: readonly StoredDevice[]): void {
  const { database } = store;
  if (!passesQuickCheck(database, 'found')) throw damage('the index is damaged');
  database.transaction(() => {
    database.run(LIST_FOLDERS);
    for (const { id } of devices) {
      database.run('UPDATE folders SET digest = NULL WHERE device = ?', id);
      database.run("UPDATE tracks SET stamp = '' WHERE id IN (SELECT id FROM records WHERE device = ?)", id);
    }
  });
}

/** Fills a new index with every track in the user data, so that offline tracks can still be found by path. */
function indexByName(store: LibraryStore): void {
  const { database } = store;
  database.run(LIST_FOLDERS);
  const sql = `SELECT ${RECORD_COLUMNS} FROM records WHERE id > ? AND gone IS NULL
    AND id NOT IN (SELECT id FROM tracks) ORDER BY id LIMIT 5000`;
  for (let last = 0, records; (records = database.rows<TrackRecord>(sql, last)).length > 0; last = records.at(-1)!.id) {
    const tracks = records.map((record) => {
      const reading = { kind: kindOfName(record.name) as MediaKind, tags: {}, share: record.part === 0 ? 1 : 0 };
      return { id: record.id, arrival: { ...record, stamp: '', reading } };
    });
    store.change('tracks', () => addToIndex(store, tracks));
  }
}

function tidy(store: LibraryStore): void {
  const { database } = store;
  store.change('tracks', () => {
    // After a crash, the index may still have tracks that are marked as gone.
    const orphans = 'SELECT id AS item FROM records JOIN tracks USING (id) WHERE gone NOTNULL';
    dropFromIndex(store, database.list<number>(orphans));
    database.run(`DELETE FROM records WHERE gone < ? AND NOT ${HAS_USER_DATA}`, Date.now() - REMEMBERED_MS);
  });
  store.backUp();
}
