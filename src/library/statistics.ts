import type { Control } from '../files/control';
import { twoDigits } from '../text/numerals';
import { query } from './access';
import { branchesOf } from './find/browse';
import { columnsOf } from './find/columns';
import { select } from './find/select';
import { lastId } from './store/column-values';
import type { LibraryStore } from './store/store';
import type { Amount, LibraryQuery, Share, Statistics } from './types';

const NOTHING: Statistics = {
  total: { tracks: 0, seconds: 0, size: 0, plays: 0 },
  genres: [],
  years: [],
  formats: [],
  devices: [],
  artists: [],
  months: [],
};
const MOST_ARTISTS = 100;
/** A log that spans more months has a wrong date in it, and months without plays are then left out. */
const LONGEST_SPAN = 600;

/** Totals a query's tracks by genre, year, format and device. A track with several genres counts under each. */
export function libraryStatistics(
  { query: wanted = {} }: { readonly query?: LibraryQuery },
  control: Control = {},
): Promise<Statistics> {
  return query(NOTHING, control, async (store) => {
    const all = (await select(store, wanted, control)).ids;
    const { seconds, bytes } = columnsOf(store, ['seconds', 'bytes'], all);
    const playCounts = playCountsOf(store);
    const amountOf = (ids: readonly number[]): Amount => {
      const amount = { tracks: ids.length, seconds: 0, size: 0, plays: 0 };
      for (let at = 0; at < ids.length; at++) {
        const id = ids[at]!;
        amount.seconds += (seconds.of(id) ?? 0) as number;
        amount.size += (bytes.of(id) ?? 0) as number;
        amount.plays += playCounts[id] ?? 0;
      }
      return amount;
    };
    const sharesBy = async (template: string): Promise<Share[]> =>
      (await branchesOf(store, wanted, template, control)).map(({ ids, ...node }) => ({ ...node, ...amountOf(ids) }));
    const mostFirst = async (template: string): Promise<Share[]> =>
      (await sharesBy(template)).sort((one, other) => other.tracks - one.tracks);
    const total = amountOf(all);
    const artists = total.plays > 0 ? (await sharesBy('%artist%')).filter(({ plays }) => plays > 0) : [];
    return {
      total,
      genres: await mostFirst('%genre%'),
      years: await sharesBy('%year%'),
      formats: await mostFirst('<Ext>'),
      devices: await mostFirst('%_device%'),
      artists: artists.sort((one, other) => other.plays - one.plays).slice(0, MOST_ARTISTS),
      months: playsByMonth(
        store,
        all.filter((id) => playCounts[id]),
      ),
    };
  });
}

/** By id. The log is quicker to count than the column `playCount`, for which every record has to be read. */
function playCountsOf(store: LibraryStore): Int32Array {
  const counts = new Int32Array(lastId(store) + 1);
  for (const id of store.database.list<number>('SELECT record AS item FROM plays')) counts[id]!++;
  return counts;
}

function playsByMonth({ database }: LibraryStore, ids: readonly number[]): Statistics['months'] {
  const sql = 'SELECT time AS item FROM json_each(?) CROSS JOIN plays ON record = value';
  const counts = new Map<number, number>();
  for (const time of database.list<number>(sql, JSON.stringify(ids))) {
    const date = new Date(time);
    const month = 12 * date.getFullYear() + date.getMonth();
    counts.set(month, (counts.get(month) ?? 0) + 1);
  }
  const played = [...counts.keys()].sort((one, other) => one - other);
  const span = played.length > 0 ? played.at(-1)! - played[0]! + 1 : 0;
  const months = span > LONGEST_SPAN ? played : Array.from({ length: span }, (_, at) => played[0]! + at);
  return months.map((month) => ({
    month: `${Math.floor(month / 12)}-${twoDigits((month % 12) + 1)}`,
    plays: counts.get(month) ?? 0,
  }));
}
