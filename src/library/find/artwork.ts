/** Covers, scans and posters are indexed as pictures, but are no tracks. */
import { nameOf, parentOf } from '../../files/paths';
import { isArtworkName } from '../../sets/artwork';
import { isExtrasFolder, releaseFolderOf } from '../../sets/release-folders';
import type { LibraryStore } from '../store/store';
import { cachedInStore, columnOf, columnsOf, textOfCell } from './columns';

const IN_DEVICE = 'FROM records CROSS JOIN tracks USING (id) WHERE gone IS NULL AND device = ?';

/** The tracks without the pictures that belong to an album or a film. Returns `ids` itself if there are none. */
export function withoutArtwork(store: LibraryStore, ids: readonly number[]): readonly number[] {
  const kind = columnOf(store, 'kind', ids);
  const pictures = kind.values.includes('image') ? ids.filter((id) => kind.of(id) === 'image') : [];
  const artwork = pictures.length > 0 ? artworkAmong(store, pictures) : undefined;
  return artwork?.size ? ids.filter((id) => !artwork.has(id)) : ids;
}

function artworkAmong(store: LibraryStore, pictures: readonly number[]): Set<number> {
  const { database } = store;
  const columns = columnsOf(store, ['device', 'folder', 'name', 'year'], pictures);
  const answers = cachedInStore(store, 'folders with artwork', false, () => new Map<string, boolean>());
  const once = (key: string, ask: () => boolean): boolean => answers.get(key) ?? answers.set(key, ask()).get(key)!;
  const has = (device: number, folder: string, condition: string, offset = 0): boolean =>
    database.value(`SELECT 1 ${IN_DEVICE} AND folder = ? AND ${condition} LIMIT 1 OFFSET ${offset}`, device, folder) ===
    1;

  /** Whether the folder, or one below it such as a disc's or an album's, has something to play. */
  const holdsMedia = (device: number, folder: string, condition: string): boolean =>
    once(`${condition} ${device}/${folder}`, () => {
      const below = folder === '' ? ['', '\u{10ffff}'] : [`${folder}/`, `${folder}0`];
      const sql = `SELECT 1 ${IN_DEVICE} AND folder >= ? AND folder < ? AND ${condition} LIMIT 1`;
      return has(device, folder, condition) || database.value(sql, device, ...below) === 1;
    });
  const isScans = (device: number, folder: string): boolean =>
    once(`scans ${device}/${folder}`, () => {
      const album = parentOf(folder);
      const sql = `SELECT DISTINCT folder AS item ${IN_DEVICE} AND folder >= ? AND folder < ? AND kind = 'audio'`;
      if (!isExtrasFolder(nameOf(folder))) return false;
      const withAudio = database.list<string>(sql, device, album, album === '' ? '\u{10ffff}' : `${album}0`);
      return withAudio.some((each) => each === album || releaseFolderOf(each) === album);
    });
  const isAlbumWithOnePicture = (device: number, folder: string): boolean =>
    once(
      `one ${device}/${folder}`,
      () => !has(device, folder, "kind = 'image'", 1) && has(device, folder, "kind = 'audio' AND album NOTNULL"),
    );

  const isArtwork = (id: number): boolean => {
    const [device, folder] = [Number(columns.device.of(id)), textOfCell(columns.folder.of(id))];
    if (isScans(device, folder)) return true;
    const hasDate = columns.year.of(id) !== null;
    if (!isArtworkName(textOfCell(columns.name.of(id)))) return !hasDate && isAlbumWithOnePicture(device, folder);
    // A photo called "front.jpg" may lie beside the videos of the same day.
    return holdsMedia(device, folder, hasDate ? "kind = 'audio'" : "kind <> 'image'");
  };
  return new Set(pictures.filter(isArtwork));
}
