/** Adding, updating, changing and removing devices. */
import fs from 'node:fs';
import { Pace, type Control } from '../../files/control';
import { freeName } from '../../files/free-names';
import { nameOf } from '../../files/paths';
import { ProblemError, type Problem } from '../../files/problem';
import { isSamePlace, truePath } from '../../files/real-path';
import { statTarget } from '../../files/stamp';
import { causeOf } from '../../files/system-error';
import { systemPath } from '../../files/system-path';
import { updating } from '../access';
import { leftOutTest } from '../indexing/folder-comparison';
import { catchUp } from '../indexing/follow';
import { relocated, update } from '../indexing/update';
import { markGone } from '../indexing/writing';
import { packColumns } from '../store/packed-columns';
import { hasLibrary, takeNotices, type LibraryStore } from '../store/store';
import type { AddRequest, DeviceEdit, UpdateReport, UpdateRequest } from '../types';
import { sameName } from '../user-data/user-data';
import { findDevice, insertDevice, listDevices, placeFinder, reviseDevice, type StoredDevice } from './device-list';
import { hasIdentity, identityOf, isFoundAt, isOnline } from './presence';
import { findRearranged, firstLandmarks } from './rearranged';

const NOTHING: UpdateReport = { added: 0, changed: 0, moved: 0, removed: 0, read: 0, problems: [] };

const withNotices = (store: LibraryStore, report: UpdateReport, ...others: Problem[]): UpdateReport => ({
  ...report,
  problems: [...takeNotices(store), ...others, ...report.problems],
});

export async function updateLibrary(request: UpdateRequest, control: Control = {}): Promise<UpdateReport> {
  if (!hasLibrary()) return NOTHING;
  return updating(control, async (store) => withNotices(store, await update(store, request, control)));
}

/** Adds and scans a folder. A known folder is updated, and one with an offline device's files becomes its path. */
export async function addToLibrary(request: AddRequest, control: Control = {}): Promise<UpdateReport> {
  requireFolder(request.path);
  return updating(control, async (store) => {
    await catchUp(store, control);
    const before = listDevices(store);
    const { id, path } = await deviceFor(store, request, control);
    const moved = before.filter((device) => device.id === id && device.path !== path);
    // Enclosing devices are updated too, so that they drop the tracks that now belong to this one.
    const around = listDevices(store).filter(
      (device) => isOnline(store, device) && placeFinder([device])(truePath(request.path)),
    );
    const found = await update(store, { devices: [id, ...around.map((device) => device.id)] }, control);
    return withNotices(store, found, ...moved.map((device) => relocated(device, path)));
  });
}

async function deviceFor(
  store: LibraryStore,
  { path, name, exclusions }: AddRequest,
  control: Control,
): Promise<StoredDevice> {
  for (const device of listDevices(store)) {
    const landmarks =
      isSamePlace(device.path, path) && !isOnline(store, device) && (await findRearranged(store, device, control));
    if (landmarks) reviseDevice(store, device.id, { landmarks });
  }
  const devices = listDevices(store);
  const online = devices.filter((device) => isOnline(store, device));
  const place = placeFinder(online)(truePath(path));
  const isCovered =
    place && name === undefined && !exclusions?.length && !(await leftOutTest(place.device))(place.path);
  // A copy of a drive that is added under a different name becomes a second device.
  const mayBe = (device: StoredDevice): boolean =>
    name === undefined || sameName(name, device.name) || hasIdentity(device, path);
  const known =
    (place && (place.path === '' || isCovered) ? place.device : undefined) ??
    devices.find((device) => !online.includes(device) && mayBe(device) && isFoundAt(store, device, path));
  if (!known) {
    const made = { path, exclusions: exclusions ?? [], identity: identityOf(path), landmarks: [], mounts: [] };
    return insertDevice(store, {
      ...made,
      name: name === undefined ? unusedName(devices, path) : checked(store, name),
    });
  }
  return reviseDevice(store, known.id, {
    ...(!online.includes(known) && { path, identity: identityOf(path) }),
    ...(name !== undefined && { name: checked(store, name, known.id) }),
    exclusions: [...new Set([...known.exclusions, ...(exclusions ?? [])])],
  });
}

/** Changes a device's name, path or exclusions. A new path is accepted even if the device's files are not there. */
export async function editDevice({ device, path, name, exclusions }: DeviceEdit, control: Control = {}): Promise<void> {
  if (path !== undefined) requireFolder(path);
  await updating(control, async (store) => {
    const { id } = findDevice(store, device);
    const owner = listDevices(store).find(
      (other) => other.id !== id && path !== undefined && isSamePlace(other.path, path) && isOnline(store, other),
    );
    if (owner) throw new ProblemError('device', owner.path, `This is the device "${owner.name}". Remove that first.`);
    const revised = reviseDevice(store, id, {
      ...(path !== undefined && { path, identity: identityOf(path), mounts: [] }),
      ...(name !== undefined && { name: checked(store, name, id) }),
      ...(exclusions && { exclusions }),
    });
    // On some volumes the identity lasts only until they are unplugged.
    if (path !== undefined && !isOnline(store, { ...revised, identity: undefined })) {
      const landmarks = await firstLandmarks(path, control);
      // An empty folder would otherwise be taken for the mount point of an unplugged drive.
      if (landmarks.length === 0) dropTracks(store, id);
      reviseDevice(store, id, { landmarks });
    }
    store.backUp();
  });
}

function dropTracks(store: LibraryStore, device: number): void {
  const { database } = store;
  database.run('UPDATE folders SET digest = NULL WHERE device = ?', device);
  markGone(
    store,
    database.list('SELECT id AS item FROM records WHERE device = ? AND gone IS NULL', device),
    Date.now(),
  );
}

/** Removes a device from the library. No file is touched, and its tracks' user data is kept in case they return. */
export async function removeDevice({ device }: Pick<DeviceEdit, 'device'>, control: Control = {}): Promise<void> {
  await updating(control, async (store) => {
    const { database } = store;
    const { id } = findDevice(store, device);
    dropTracks(store, id);
    store.change('tracks', () => {
      database.run('DELETE FROM folders WHERE device = ?', id);
      database.run('DELETE FROM devices WHERE id = ?', id);
    });
    store.backUp();
    await packColumns(store, new Pace());
  });
}

function requireFolder(path: string): void {
  try {
    fs.opendirSync(systemPath(path)).closeSync();
  } catch (error) {
    const cause = statTarget(path)?.isFile() ? 'it is a file' : causeOf(error);
    throw new ProblemError('unreadable', path, `Cannot read it as a folder: ${cause}.`);
  }
}

function checked(store: LibraryStore, name: string, id?: number): string {
  const taken = listDevices(store).some((device) => device.id !== id && sameName(device.name, name));
  if (name.trim() !== '' && !taken) return name.trim();
  throw new ProblemError('device', name, 'A device needs a name that no other has. Choose another.');
}

function unusedName(devices: readonly StoredDevice[], path: string): string {
  return freeName(nameOf(path) || path, (name) => devices.some((device) => sameName(device.name, name)));
}
