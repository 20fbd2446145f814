/** Finds the tracks that match a query. Each step is cached, so opening a node costs only as much as its tracks. */
import type { Control } from '../../files/control';
import { addTo } from '../../files/groups';
import { isWithin, joinPath } from '../../files/paths';
import { ProblemError } from '../../files/problem';
import { truePath, TruePaths } from '../../files/real-path';
import { statTarget } from '../../files/stamp';
import { listDevices, placeFinder, storedPlace } from '../devices/device-list';
import { onlineDevices, placesOf, unpluggedMounts } from '../devices/presence';
import type { ListMatches } from '../lists/matching';
import type { Cell } from '../sqlite';
import type { LibraryStore } from '../store/store';
import { toStored } from '../store/stored-path';
import type { LibraryQuery, TrackReference } from '../types';
import { withoutArtwork } from './artwork';
import { allIds, columnOf, cachedInStore, testOf, type ColumnName } from './columns';
import { inOrder } from './order';
import { findWords, RANKED, type Matches } from './text-search';

/** The rule language is loaded only for a query that uses it. */
const expressions = (): Promise<typeof import('./expressions')> => import('./expressions');

/** Every placeholder of the library has one of these in its name. */
const MAY_READ_USER_DATA = /_|property/i;
const SHORT_ROUNDS = 2;

/** Caches a query's result. The key includes the online devices, and the time for filters like `%_added% > 30d`. */
function cachedFor<Value>(store: LibraryStore, purpose: string, query: LibraryQuery, make: () => Value): Value {
  const { text, filter, kind, folder, within, onlineOnly, order = 'album', most } = query;
  const online = onlineOnly && [[...onlineDevices(store)], unpluggedFolders(store)];
  const period = filter && Math.floor(Date.now() / 600_000);
  const list = query.list === undefined ? undefined : keyOfList(store, query.list);
  const kinds = [kind, query.withoutArtwork];
  const key = JSON.stringify([purpose, text, filter, list, kinds, folder, within, online, period, query.order, most]);
  const templates = [purpose, filter, ...(within ?? []).map(({ template }) => template)].join().replace(/\s/g, '');
  return cachedInStore(store, key, MAY_READ_USER_DATA.test(templates) || !['album', 'path'].includes(order), make);
}

/** Changes with the list's file, and with the online devices, which decide between the copies of a song. */
function keyOfList(store: LibraryStore, path: string): string {
  const stats = statTarget(path);
  return JSON.stringify([path, stats?.size, stats?.mtimeMs, stats?.ctimeMs, [...onlineDevices(store)]]);
}

export function matchesOfList(store: LibraryStore, path: string, control: Control): Promise<ListMatches> {
  return cachedInStore(store, `list ${keyOfList(store, path)}`, false, async () =>
    (await import('../lists/matching')).matchList(store, path, control),
  );
}

export function hasText({ text }: LibraryQuery): boolean {
  return Boolean(text?.trim());
}

/** The tracks that match a query: the best match first if it has words, and otherwise in no particular order. */
export async function select(store: LibraryStore, query: LibraryQuery, control: Control): Promise<Matches> {
  const { within = [], order, most, ...rest } = query;
  const last = within.at(-1);
  if (last) {
    const parent = { ...query, within: within.slice(0, -1) };
    const { corrected } = await select(store, parent, control);
    return { ids: (await branches(store, parent, last.template, control)).get(last.value) ?? [], corrected };
  }
  if (most !== undefined) {
    return cachedFor(store, 'first', { ...rest, order, most }, async () => {
      const { ids, corrected } = await ordered(store, { ...rest, order }, control);
      return { ids: ids.slice(0, most), corrected };
    });
  }
  return cachedFor(store, 'select', rest, () => narrow(store, rest, control));
}

export async function ordered(store: LibraryStore, query: LibraryQuery, control: Control): Promise<Matches> {
  const matches = await select(store, query, control);
  if ((hasText(query) || query.list !== undefined) && query.order === undefined) return matches;
  const sort = (): number[] => inOrder(store, matches.ids, query.order ?? 'album');
  return { ...matches, ids: cachedFor(store, 'order', query, sort) };
}

/** Groups the tracks of a query by the values of a template. */
export function branches(
  store: LibraryStore,
  query: LibraryQuery,
  template: string,
  control: Control,
): Promise<Map<string, number[]>> {
  return cachedFor(store, `branches ${template}`, query, async () => {
    const { compileLevel, evaluate } = await expressions();
    const level = compileLevel(template);
    const { ids } = await select(store, query, control);
    const labelsAt = await evaluate(store, level, ids, control);
    const groups = new Map<string, number[]>();
    for (let at = 0; at < ids.length; at++) {
      for (const label of labelsAt(at)) addTo(groups, label, ids[at]!);
    }
    return groups;
  });
}

/** Finds at least `wanted` of the best word matches, or all. It reads the full-text index only as far as needed. */
export async function firstMatches(
  store: LibraryStore,
  query: LibraryQuery,
  wanted: number,
  control: Control,
): Promise<Matches & { readonly isPartial: boolean }> {
  for (let most = Math.max(RANKED, wanted), round = 1; ; most = ++round > SHORT_ROUNDS ? Infinity : most * 8) {
    const found = findWords(store, query.text!, most);
    const matches = await narrow(store, query, control, found);
    const isPartial = found.ids.length >= most;
    if (!isPartial || matches.ids.length >= wanted) return { ...matches, isPartial };
  }
}

async function narrow(
  store: LibraryStore,
  query: LibraryQuery,
  control: Control,
  found = hasText(query) ? findWords(store, query.text!, Infinity) : undefined,
): Promise<Matches> {
  const { filter, list, kind, folder, onlineOnly } = query;
  let ids = found?.ids;
  if (list !== undefined) {
    const listed = (await matchesOfList(store, list, control)).ids;
    const wanted = ids && new Set(listed);
    ids = ids?.filter((id) => wanted!.has(id)) ?? listed;
  }
  if (folder === undefined) ids ??= allIds(store);
  const keep = (name: ColumnName, test: (cell: Cell) => boolean): void => {
    const passes = testOf(columnOf(store, name, ids!), test);
    if (!ids!.every(passes)) ids = ids!.filter(passes);
  };
  if (folder !== undefined) {
    const inside = idsInFolder(store, folder);
    const wanted = ids && new Set(inside);
    ids = ids?.filter((id) => wanted!.has(id)) ?? inside;
  }
  if (kind) keep('kind', (cell) => cell === kind);
  if (query.withoutArtwork || (!kind && list === undefined)) ids = withoutArtwork(store, ids!);
  if (onlineOnly) {
    const online = onlineDevices(store);
    keep('device', (cell) => online.has(Number(cell)));
    const away = new Set(unpluggedFolders(store).flatMap((mount) => idsInFolder(store, mount)));
    if (away.size > 0) ids = ids!.filter((id) => !away.has(id));
  }
  if (filter?.trim()) {
    const { compileFilter, evaluate } = await expressions();
    const passesAt = await evaluate(store, compileFilter(filter), ids!, control);
    ids = ids!.filter((_, at) => passesAt(at));
  }
  return { ids: ids!, corrected: found?.corrected ?? false };
}

function unpluggedFolders(store: LibraryStore): string[] {
  return listDevices(store).flatMap((device) => unpluggedMounts(device).map((mount) => joinPath(device.path, mount)));
}

/** The tracks in a folder. The folder may contain devices, and may lie in one, or in several that share a path. */
function idsInFolder(store: LibraryStore, folder: string): number[] {
  const [devices, real] = [listDevices(store), truePath(folder)];
  const place = placeFinder(devices)(real);
  const from = 'SELECT id AS item FROM records WHERE gone IS NULL AND device = ?';
  const below = `${from} AND folder >= ? AND folder < ? AND (folder = ? OR folder >= ?)`;
  const top = toStored(place?.path ?? '');
  return devices.flatMap(({ id, path }) => {
    if (isWithin(truePath(path), real)) return store.database.list<number>(from, id);
    return path === place?.device.path ? store.database.list<number>(below, id, top, `${top}0`, top, `${top}/`) : [];
  });
}

function isReferences(tracks: readonly TrackReference[] | LibraryQuery): tracks is readonly TrackReference[] {
  return Array.isArray(tracks);
}

/** Returns a function that gives the track ids for a reference, or none if it is not in the library. */
export function referenceFinder(store: LibraryStore): (reference: TrackReference) => number[] {
  const [placeOf, truePaths] = [placesOf(store), new TruePaths()];
  return (reference) => {
    if (typeof reference === 'number')
      return store.database.list('SELECT id AS item FROM tracks WHERE id = ?', reference);
    const sql = `SELECT id AS item FROM records JOIN tracks USING (id) WHERE device = ? AND folder = ? AND name = ?
      AND gone IS NULL AND coalesce(abs(start - ?), 0) < 0.01 ORDER BY part`;
    const idsAt = (path: string): number[] => {
      const place = placeOf(path);
      return place ? store.database.list(sql, ...storedPlace(place), reference.from ?? null) : [];
    };
    const ids = idsAt(reference.path);
    return ids.length > 0 ? ids : idsAt(truePaths.ofEntry(reference.path));
  };
}

/** The ids of a query's tracks or of a list of references. Throws for a file that is not in the library. */
export async function idsOf(
  store: LibraryStore,
  tracks: readonly TrackReference[] | LibraryQuery,
  control: Control,
): Promise<readonly number[]> {
  if (!isReferences(tracks)) return (await ordered(store, tracks, control)).ids;
  const find = referenceFinder(store);
  return tracks.flatMap((reference) => {
    const ids = find(reference);
    if (ids.length > 0 || typeof reference === 'number') return ids;
    throw new ProblemError('not-in-library', reference.path, 'It is not in the library. Add its folder, or update.');
  });
}

/** Returns an error message if the filter or a level's template is invalid. */
export async function checkLibraryQuery(given: {
  readonly filter?: string;
  readonly levels?: readonly string[];
}): Promise<string | undefined> {
  const { compileFilter, compileLevel } = await expressions();
  try {
    if (given.filter?.trim()) compileFilter(given.filter);
    given.levels?.forEach(compileLevel);
    return undefined;
  } catch (error) {
    if (error instanceof ProblemError) return error.message;
    throw error;
  }
}
