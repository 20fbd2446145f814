/** Recognizes a drive by the sizes and times of its files, when another program has moved its landmarks. */
import { Pace, type Control } from '../../files/control';
import { readFolder } from '../../files/folder-reader';
import { joinPath } from '../../files/paths';
import { isHiddenName } from '../../files/scan';
import { statTarget } from '../../files/stamp';
import { isPackageName } from '../../files/system-entries';
import { errorCode } from '../../files/system-error';
import { roughStamp } from '../indexing/digest';
import type { LibraryStore } from '../store/store';
import type { TrackRecord } from '../store/user-schema';
import type { Landmark, StoredDevice } from './device-list';
import { LANDMARKS, SHARE_ELSEWHERE } from './presence';

async function* filesIn(root: string, control: Control): AsyncGenerator<{ landmark: Landmark; modified: number }> {
  const [waiting, pace] = [[''], new Pace(control)];
  for (let folder = waiting.pop(), count = 0; folder !== undefined; folder = waiting.pop()) {
    if (pace.due()) await pace.breathe('Looking for changes', count, 0);
    for (const [name, kind] of entriesOf(joinPath(root, folder))) {
      if (isHiddenName(name)) continue;
      const path = joinPath(folder, name);
      if (kind === 'folder' && !isPackageName(name)) waiting.push(path);
      const stats = kind === 'file' ? statTarget(joinPath(root, path)) : undefined;
      if (stats && ++count) yield { landmark: [path, stats.size], modified: stats.mtimeMs };
    }
  }
}

function entriesOf(folder: string): Iterable<readonly [string, string]> {
  try {
    return [...readFolder(folder)];
  } catch (error) {
    if (errorCode(error)) return [];
    throw error;
  }
}

/** Returns new landmarks if most of the device's files are found somewhere in its folder. */
export async function findRearranged(
  { database }: LibraryStore,
  device: StoredDevice,
  control: Control,
): Promise<Landmark[] | undefined> {
  const records = database.rows<Pick<TrackRecord, 'size' | 'modified'>>(
    `SELECT size, modified FROM records WHERE device = ? AND gone IS NULL AND size > 0 ORDER BY random() LIMIT ${LANDMARKS}`,
    device.id,
  );
  const wanted = new Set(records.map(({ size, modified }) => roughStamp(size, modified)));
  const [found, enough] = [[] as Landmark[], wanted.size * SHARE_ELSEWHERE];
  for await (const { landmark, modified } of filesIn(device.path, control)) {
    if (wanted.delete(roughStamp(landmark[1], modified)) && found.push(landmark) >= enough) return found;
  }
  return undefined;
}

/** Takes the first files of a folder as its landmarks, for use until it has been scanned. */
export async function firstLandmarks(folder: string, control: Control): Promise<Landmark[]> {
  const found: Landmark[] = [];
  for await (const { landmark } of filesIn(folder, control)) if (found.push(landmark) === LANDMARKS) break;
  return found;
}
