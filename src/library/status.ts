import type { Control } from '../files/control';
import { sortNaturally } from '../files/natural-order';
import { query } from './access';
import { listDevices } from './devices/device-list';
import { isOnline } from './devices/presence';
import { withoutArtwork } from './find/artwork';
import { allIds, cachedInStore, columnOf, groupByColumns } from './find/columns';
import { takeNotices } from './store/store';
import type { LibraryStatus } from './types';
import { BUILT_IN_PLAYLISTS, savedPlaylists } from './user-data/smart-playlists';
import { parseGroups, parseProperties } from './user-data/user-data';

const NOTHING: LibraryStatus = { devices: [], playlists: BUILT_IN_PLAYLISTS, groups: [], properties: [], problems: [] };

export function libraryStatus(_: object, control: Control = {}): Promise<LibraryStatus> {
  return query(NOTHING, control, (store) => {
    const { database } = store;
    const named = database.rows<{ groups: string | null; properties: string | null }>(
      `SELECT DISTINCT groups, properties FROM records INDEXED BY records_with_names
        WHERE (groups NOTNULL OR properties NOTNULL) AND gone IS NULL`,
    );
    const distinct = (names: readonly string[]): string[] => sortNaturally([...new Set(names)], String);
    const counts = cachedInStore(store, 'tracks by device', false, () => {
      const ids = withoutArtwork(store, allIds(store));
      const device = columnOf(store, 'device', ids);
      return new Map(groupByColumns(ids, [device]).map((group) => [device.of(group[0]!), group.length]));
    });
    return {
      devices: listDevices(store).map((device) => {
        const { id, name, path, exclusions } = device;
        const tracks = counts.get(id) ?? 0;
        const updated = store.mark<number>(`updated ${id}`);
        return { id, name, path, exclusions, online: isOnline(store, device), tracks, updated };
      }),
      playlists: [...BUILT_IN_PLAYLISTS, ...savedPlaylists(store)],
      groups: distinct(named.flatMap(({ groups }) => parseGroups(groups))),
      properties: distinct(named.flatMap(({ properties }) => Object.keys(parseProperties(properties)))),
      problems: takeNotices(store),
    };
  });
}
