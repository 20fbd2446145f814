/** Compares folders with the index, opening only cue sheets. A folder with an unchanged digest needs no query. */
import { Pace, type Control } from '../../files/control';
import { typeOfExtension } from '../../files/file-types';
import { addTo } from '../../files/groups';
import { isWithin, joinPath, nameOf, parentOf, relativePath } from '../../files/paths';
import type { Problem } from '../../files/problem';
import { truePath, TruePaths } from '../../files/real-path';
import { isHiddenName } from '../../files/scan';
import { isPackageName } from '../../files/system-entries';
import { causeOf, errorCode } from '../../files/system-error';
import { FolderSidecars, needsSidecar } from '../../metadata/image/sidecars';
import { listDevices, placeFinder, type StoredDevice } from '../devices/device-list';
import { unpluggedMounts } from '../devices/presence';
import { isPlaylistFile, type FoundPlaylists } from '../lists/playlist-files';
import type { LibraryStore } from '../store/store';
import { fromStored, toStored } from '../store/stored-path';
import { RECORD_COLUMNS, type TrackRecord } from '../store/user-schema';
import type { MediaKind } from '../types';
import { readParts, type CuePart } from './cue-parts';
import { ChangeHash } from './digest';
import { DISK, diskReadAhead, type Disk } from './read-ahead';

/** A folder to scan, relative to its device's folder. `deep` includes its subfolders. */
export interface ScanScope {
  readonly device: StoredDevice;
  readonly folder: string;
  readonly deep: boolean;
}

interface Listed {
  readonly name: string;
  readonly kind: MediaKind | 'cue';
  readonly size: number;
  readonly modified: number;
  /** The ctime, which reveals an edit that kept the size and the modification time. */
  readonly changed: number;
  /** For a RAW file: the name, size and times of the sidecar that holds its values. */
  readonly sidecar?: string | undefined;
}

/** A file that is new or has changed since it was indexed. `folder` and `name` are in the form of `toStored`. */
export interface FileToIndex extends Pick<TrackRecord, 'device' | 'folder' | 'name' | 'size' | 'modified'> {
  readonly path: string;
  readonly kind: MediaKind;
  readonly stamp: string;
  readonly parts: readonly CuePart[] | undefined;
}

export interface ChangedFolder {
  readonly device: number;
  readonly folder: string;
  /** Absent where there is nothing left to index. */
  readonly digest?: string;
}

export function kindOfName(name: string): Listed['kind'] | undefined {
  const extension = name.slice(name.lastIndexOf('.') + 1 || name.length);
  const type = typeOfExtension(extension);
  if (type === 'audio' || type === 'video' || type === 'image') return type;
  return extension.toLowerCase() === 'cue' ? 'cue' : undefined;
}

/** Returns a test of whether an entry is excluded, by its path in the device. It ignores the folders above it. */
async function exclusionTest({ exclusions }: StoredDevice): Promise<(path: string, name: string) => boolean> {
  const masks = exclusions.map((mask) => mask.replace(/[\\/]+$/, ''));
  const matches = masks.length > 0 && (await import('../../files/masks')).compileMasks(masks);
  return (path, name) =>
    isHiddenName(name) || isPackageName(name) || name.toLowerCase() === 'node_modules' || (matches && matches(path));
}

/** Returns a test of whether a path in the device is excluded, or lies in a folder that is. */
export async function leftOutTest(device: StoredDevice): Promise<(path: string) => boolean> {
  const isExcluded = await exclusionTest(device);
  return (path) =>
    path.split('/').some((name, at, names) => name && isExcluded(names.slice(0, at + 1).join('/'), name));
}

function digestOf(listed: readonly Listed[], context = ''): string {
  const digest = new ChangeHash().text(context);
  for (const { name, size, modified, changed, sidecar } of listed) {
    digest.text(name).number(size).number(modified).number(changed);
    if (sidecar !== undefined) digest.text(sidecar);
  }
  return digest.finish();
}

export class FolderComparison {
  readonly sightings: FileToIndex[] = [];
  /** The records whose file is missing or has changed. */
  readonly unsettled: TrackRecord[] = [];
  readonly folders: ChangedFolder[] = [];
  readonly problems: Problem[] = [];
  /** By device: the subfolders that are on other volumes. */
  readonly mounts = new Map<number, Set<string>>();
  readonly playlists = new Map<ScanScope, FoundPlaylists>();
  private readonly visited = new Set<string>();
  private readonly truePaths = new TruePaths();
  private readonly pace: Pace;
  private count = 0;

  constructor(
    private readonly store: LibraryStore,
    private readonly control: Control,
  ) {
    this.pace = new Pace(control);
  }

  async look(scope: ScanScope): Promise<void> {
    const { device, folder: top, deep } = scope;
    const [isExcluded, isLeftOut] = [await exclusionTest(device), await leftOutTest(device)];
    if (isLeftOut(top)) return;
    const known = this.knownFolders(device.id, top, deep);
    const nested = deep ? this.devicesIn(device) : [];
    const playlists: FoundPlaylists = { folder: top, deep, paths: [], unread: unpluggedMounts(device) };
    this.playlists.set(scope, playlists);
    const spare = (folder: string, message: string): void => {
      playlists.unread.push(folder);
      for (const inside of known.keys()) if (folder === '' || isWithin(inside, folder)) known.delete(inside);
      this.problems.push({ severity: 'warning', code: 'unreadable', path: joinPath(device.path, folder), message });
    };
    const mounts = this.mounts.get(device.id) ?? new Set(device.mounts);
    this.mounts.set(device.id, mounts);
    const unplugged = unpluggedMounts(device);
    for (const mount of unplugged) {
      if ([...known.keys()].some((folder) => isWithin(folder, mount)) && !isLeftOut(mount))
        spare(
          mount,
          'The drive that was here is not plugged in. Its tracks stay until the device is given its path again.',
        );
    }

    const start = joinPath(device.path, top);
    // A volume that ignores case still answers to the old name of a folder whose letter case has changed.
    const isRespelled = top !== '' && nameOf(this.truePaths.ofEntry(start)) !== nameOf(top);
    const isWanted = (path: string, isFolder: boolean): boolean => {
      const [inside, name] = [relativePath(device.path, path), nameOf(path)];
      return (isFolder ? !nested.includes(inside) : kindOfName(name) !== undefined) && !isExcluded(inside, name);
    };
    const disk = deep && top === '' ? await diskReadAhead(start, isWanted, this.control) : DISK;
    const waiting = isRespelled ? [] : [{ folder: top, volume: DISK.volumeOf(parentOf(start)) }];
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const { folder } = next;
      if (unplugged.includes(folder)) continue;
      if (this.pace.due()) await this.pace.breathe('Looking for changes', this.count, 0);
      const path = joinPath(device.path, folder);
      const listed: Listed[] = [];
      try {
        const volume = disk.volumeOf(path);
        if (folder !== '' && volume !== undefined && volume !== next.volume) mounts.add(folder);
        const entries = disk.readFolder(path);
        let sidecars: FolderSidecars | undefined;
        for (const [name, entry] of entries) {
          const inside = joinPath(folder, name);
          if (entry === 'link' || isExcluded(inside, name)) continue;
          const [sidecar] = needsSidecar(name) ? (sidecars ??= new FolderSidecars(entries)).namedAfter(name) : [];
          if (entry === 'file' && isPlaylistFile(name)) playlists.paths.push(inside);
          else if (entry === 'file') this.list(disk, listed, path, name, sidecar);
          else if (deep && !nested.includes(inside)) waiting.push({ folder: inside, volume });
        }
      } catch (error) {
        const isGone = folder !== '' && ['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '');
        if (!isGone) spare(folder, `Cannot read this folder: ${causeOf(error)}. Its tracks stay in the library.`);
        continue;
      }
      if (listed.length === 0) continue;
      const digest = digestOf(listed);
      if (known.get(folder) !== digest) await this.compare(device, folder, listed, digest);
      known.delete(folder);
    }
    for (const folder of known.keys()) await this.compare(device, folder, [], undefined);
  }

  private list(
    { statEntry }: Disk,
    listed: Listed[],
    folder: string,
    name: string,
    sidecarName: string | undefined,
  ): void {
    const kind = kindOfName(name);
    const stats = kind && statEntry(joinPath(folder, name));
    if (!kind || !stats?.isFile()) return;
    const beside = sidecarName === undefined ? undefined : statEntry(joinPath(folder, sidecarName));
    const sidecar = beside && [sidecarName, beside.size, beside.mtimeMs, beside.ctimeMs].join();
    listed.push({ name, kind, size: stats.size, modified: stats.mtimeMs, changed: stats.ctimeMs, sidecar });
    this.count++;
  }

  private knownFolders(device: number, top: string, deep: boolean): Map<string, string | null> {
    const stored = toStored(top);
    const [from, to] = !deep ? [stored, stored] : top === '' ? ['', '\u{10ffff}'] : [stored, `${stored}0`];
    const digests = this.store.database.value<string>(
      `SELECT json_group_array(json_array(folder, digest)) FROM folders WHERE device = ? AND folder BETWEEN ? AND ?`,
      device,
      from,
      to,
    );
    const known = new Map<string, string | null>();
    for (const [folder, digest] of JSON.parse(digests!) as [string, string | null][]) {
      if (top === '' || isWithin(folder, stored)) known.set(fromStored(folder), digest);
    }
    return known;
  }

  /** The folders of other devices inside this one. Those devices index them. */
  private devicesIn(device: StoredDevice): string[] {
    const placeOf = placeFinder([device]);
    return listDevices(this.store).flatMap(({ path }) => placeOf(truePath(path))?.path || []);
  }

  private async compare(device: StoredDevice, at: string, listed: readonly Listed[], digest?: string): Promise<void> {
    if (this.visited.has(`${device.id}/${at}`)) return;
    this.visited.add(`${device.id}/${at}`);
    const [folder, folderPath] = [toStored(at), joinPath(device.path, at)];
    this.folders.push({ device: device.id, folder, digest });
    const recorded = new Map<string, (TrackRecord & { stamp: string | null })[]>();
    for (const record of this.store.database.rows<TrackRecord & { stamp: string | null }>(
      `SELECT ${RECORD_COLUMNS}, stamp FROM records LEFT JOIN tracks USING (id)
        WHERE device = ? AND folder = ? AND gone IS NULL`,
      device.id,
      folder,
    )) {
      addTo(recorded, record.name, record);
    }
    const sheets = listed.flatMap(({ kind, name }) => (kind === 'cue' ? joinPath(folderPath, name) : []));
    const cut = sheets.length > 0 ? await readParts(sheets, this.problems) : undefined;
    for (const file of listed) {
      const { kind, size, modified } = file;
      if (kind === 'cue') continue;
      const parts = kind === 'audio' ? cut?.get(file.name) : undefined;
      const [name, stamp] = [toStored(file.name), digestOf([file], parts ? folder + JSON.stringify(parts) : folder)];
      const records = recorded.get(name) ?? [];
      if (records.length === (parts?.length ?? 1) && records.every((record) => record.stamp === stamp)) {
        recorded.delete(name);
      } else {
        const path = joinPath(folderPath, file.name);
        this.sightings.push({ device: device.id, folder, name, size, modified, path, kind, stamp, parts });
      }
    }
    for (const records of recorded.values()) this.unsettled.push(...records);
  }
}
