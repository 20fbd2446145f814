import type { Control } from '../../files/control';
import { sortNaturally } from '../../files/natural-order';
import { joinPath, parentOf } from '../../files/paths';
import { folderCover } from '../../language/catalog/audio/cover-files';
import { RuleBatch } from '../../language/evaluate/batch';
import { BatchSettings } from '../../language/evaluate/settings';
import { releaseFolderOf } from '../../sets/release-folders';
import { VARIOUS_ARTISTS } from '../../sets/releases';
import { query } from '../access';
import { devicesById } from '../devices/device-list';
import { VALUE_SEPARATOR } from '../store/index-schema';
import type { LibraryStore } from '../store/store';
import { fromStored } from '../store/stored-path';
import type { Album, SearchRequest } from '../types';
import { nodesOf } from './browse';
import { columnsOf, groupByColumns, textOfCell, type Column } from './columns';
import { ordered, select } from './select';
import { sortNamesOf } from './sort-names';
import { pageOf, shownValues, tracksOf } from './tracks';

interface AlbumTracks {
  /** As stored. */
  readonly title: string;
  readonly albumArtist: string;
  /** The album artist, or else the tracks' one artist, or "Various Artists" if they differ. */
  artist: string;
  /** The folder of its first track, or the parent if that is a disc folder. */
  readonly folder: string;
  readonly ids: number[];
}

export function coverIn(folder: string): string | undefined {
  return folderCover(new RuleBatch(new BatchSettings(), { root: folder, entries: [] }), folder);
}

function soleArtist(ids: readonly number[], column: Column): string {
  let sole = '';
  for (const id of ids) {
    const artist = textOfCell(column.of(id));
    if (sole !== '' && artist !== '' && artist !== sole) return VARIOUS_ARTISTS;
    sole ||= artist;
  }
  return sole;
}

/** Groups tracks into albums by album title and album artist, or by title and folder if there is no album artist. */
function albumsAmong(store: LibraryStore, ids: readonly number[]): AlbumTracks[] {
  const devices = devicesById(store);
  const columns = columnsOf(store, ['album', 'albumartist', 'artist', 'device', 'folder'], ids);
  const albums = new Map<string, AlbumTracks>();
  for (const group of groupByColumns(ids, [columns.device, columns.folder, columns.album, columns.albumartist])) {
    const first = group[0]!;
    const title = textOfCell(columns.album.of(first));
    const albumArtist = textOfCell(columns.albumartist.of(first));
    const root = devices.get(Number(columns.device.of(first)))?.path;
    if (title.trim() === '' || root === undefined) continue;
    const folder = releaseFolderOf(joinPath(root, fromStored(textOfCell(columns.folder.of(first)))));
    // No tag or path has a null character.
    const key = `${title.trim().normalize()}\0${albumArtist.trim().normalize() || `\0${folder}`}`;
    const album = albums.get(key);
    if (album) for (const id of group) album.ids.push(id);
    else albums.set(key, { title, albumArtist, artist: albumArtist, folder, ids: group });
  }
  const named = [...albums.values()];
  for (const album of named) album.artist ||= soleArtist(album.ids, columns.artist);
  const [artists, titles] = [sortNamesOf(store, 'artist'), sortNamesOf(store, 'album')];
  return sortNaturally(named, ({ artist, title }) => `${artists.get(artist) ?? artist}/${titles.get(title) ?? title}`);
}

const known = new WeakMap<readonly number[], AlbumTracks[]>();

/** Sorts albums by the position of their first track in `ids`. */
function inOrderOf(ids: readonly number[], albums: readonly AlbumTracks[]): AlbumTracks[] {
  const byTrack = new Map<number, AlbumTracks>();
  for (const album of albums) for (const id of album.ids) byTrack.set(id, album);
  return [...new Set(ids.flatMap((id) => byTrack.get(id) ?? []))];
}

/** Lists a page of albums, by artist and title unless the query has another order. */
export function listAlbums(request: SearchRequest, control: Control = {}): Promise<{ albums: Album[]; total: number }> {
  return query({ albums: [], total: 0 }, control, async (store) => {
    const isByName = (request.query.order ?? 'album') === 'album';
    const { ids } = await (isByName ? select : ordered)(store, request.query, control);
    if (!known.has(ids)) known.set(ids, isByName ? albumsAmong(store, ids) : inOrderOf(ids, albumsAmong(store, ids)));
    const shown = pageOf(known.get(ids)!, request);
    const step = (template: string, stored: string): { template: string; value: string } => ({
      template,
      value: stored.split(VALUE_SEPARATOR)[0]!.trim().normalize(),
    });
    const branches = shown.map(({ title, albumArtist, folder, ids }) => {
      const within = [...(request.query.within ?? []), step('%album%', title), step('%albumartist%', albumArtist)];
      // An album plays in track order, unless `most` makes the query's order decide which tracks are included.
      const order = request.query.most === undefined ? 'album' : request.query.order;
      const query = { ...request.query, within, order, ...(!albumArtist && { folder }) };
      return { label: shownValues(title), query, ids };
    });
    const tracks = new Map(
      tracksOf(
        store,
        shown.flatMap((album) => album.ids),
      ).map((track) => [track.id, track]),
    );
    const albums = nodesOf(store, branches).map((node, at): Album => {
      const own = shown[at]!.ids.flatMap((id) => tracks.get(id) ?? []);
      const online = own.filter((track) => track.online);
      const embedded = online.find(({ hasCover }) => hasCover)?.path;
      const path = embedded ?? (online[0] && coverIn(parentOf(online[0].path)));
      const year = own.find((track) => track.year)?.year;
      const cover = path === undefined ? undefined : { path, embedded: embedded !== undefined };
      return { ...node, artist: shownValues(shown[at]!.artist), year, cover };
    });
    return { albums, total: known.get(ids)!.length };
  });
}
