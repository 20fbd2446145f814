/** Gaps in an album's numbers, and fields in which its tracks disagree. */
import { nameOf } from '../../files/paths';
import { releasesOf, VARIOUS_ARTISTS, withoutDisc, type Release, type Track } from '../../sets/releases';
import { textOfCell, type Column } from '../find/columns';
import { shownValues } from '../find/tracks';
import { VALUE_SEPARATOR } from '../store/index-schema';
import { tally, type ExaminedTracks, type Field, type FolderCheck, type FolderTracks, type Describe } from './examined';

const HIGHEST_TRACK = 200;
const SHARED: readonly (readonly [Field, label: string])[] = [
  ['album', 'Album'],
  ['albumartist', 'Album artist'],
  ['year', 'Year'],
  ['genre', 'Genre'],
];

const RELEASE_COLUMNS = ['album', 'albumartist', 'artist', 'disc', 'track'] as const;

type Album = Release<Track & { readonly id: number }>;

/** The releases among a folder's tracks. A single track is no album. */
function albumsIn({ value, pathOf }: ExaminedTracks, { ids }: FolderTracks): Album[] {
  const tracks = ids.map((id): Album['tracks'][number] => {
    const tags: Partial<Record<(typeof RELEASE_COLUMNS)[number], string[]>> = {};
    for (const field of RELEASE_COLUMNS) tags[field] = value(id, field).split(VALUE_SEPARATOR);
    return { id, path: pathOf(id), tags };
  });
  return releasesOf(tracks).filter((release) => release.tracks.length > 1);
}

function agree(ids: readonly number[], column: Column): boolean {
  const first = column.code(ids[0]!);
  return ids.every((id) => column.code(id) === first);
}

/** Most folders are one album that is numbered from 1 to its end. Those are passed over without finding their releases. */
export function trackGaps(examined: ExaminedTracks): FolderCheck {
  const names = [examined.column('album'), examined.column('albumartist')];
  const numbersIn = (column: Column): ((id: number) => number) => {
    const numbers = column.values.map((cell) => parseInt(textOfCell(cell)) || 0);
    return (id) => numbers[column.code(id)]!;
  };
  const [numberOf, totalOf] = [numbersIn(examined.column('track')), numbersIn(examined.column('totaltracks'))];
  const isComplete = (ids: readonly number[]): boolean =>
    names.every((column) => agree(ids, column)) &&
    ids.every((id) => totalOf(id) <= ids.length) &&
    (ids.every((id, at) => numberOf(id) === at + 1) ||
      ids
        .map(numberOf)
        .sort((one, other) => one - other)
        .every((number, at) => number === at + 1));
  return (folder) =>
    isComplete(folder.ids) ? [] : albumsIn(examined, folder).flatMap((album) => gapsIn(examined, album));
}

function gapsIn({ value, pathOf, pathsOf, isPart }: ExaminedTracks, album: Album): Describe[] {
  const ids = album.tracks.map(({ id }) => id);
  const number = (id: number, field: Field): number => parseInt(value(id, field)) || 0;
  const discs = tally(album.tracks, (track) => String(album.discOf(track) ?? 1)).map(
    ([disc, tracks]) => [disc, tracks.map(({ id }) => id)] as const,
  );
  const everywhere = new Set(ids.map((id) => number(id, 'track')));
  // Some albums continue their track numbers from disc to disc.
  const runsOn = everywhere.size === ids.length && !everywhere.has(0);
  return (runsOn || discs.length === 1 ? [['', [...ids]] as const] : discs).flatMap(([disc, tracks]): Describe[] => {
    const numbers = new Set(
      tracks.map((id) => number(id, 'track')).filter((track) => track > 0 && track <= HIGHEST_TRACK),
    );
    const total = Number(tally(tracks, (id) => String(number(id, 'totaltracks')))[0]![0]);
    const isAlbumTotal = discs.length > 1 && total === ids.length;
    const last = numbers.size > 0 ? Math.max(...numbers, total <= HIGHEST_TRACK && !isAlbumTotal ? total : 0) : 0;
    const absent = Array.from({ length: last }, (_, at) => at + 1).filter((track) => !numbers.has(track));
    if (absent.length === 0) return [];
    const describe: Describe = () => {
      const unnumbered = tracks.filter((id) => number(id, 'track') === 0 && !isPart(id));
      const fixes = unnumbered.flatMap((id) => {
        const named = Number(/^\d{1,3}(?!\d)/.exec(nameOf(pathOf(id)))?.[0]);
        const track = absent.includes(named) ? named : absent.length === 1 && unnumbered.length === 1 && absent[0];
        return track ? { path: pathOf(id), fields: { track: [String(track)] } } : [];
      });
      const what = absent.length === 1 ? `Track ${absent[0]} is` : `Tracks ${ranges(absent)} are`;
      const message = `${what} missing${disc && ` from disc ${disc}`}.`;
      return { subject: shownValues(value(ids[0]!, 'album')), message, paths: pathsOf(tracks), fixes };
    };
    return [describe];
  });
}

function ranges(numbers: readonly number[]): string {
  const starts = numbers.filter((number) => !numbers.includes(number - 1));
  const ends = numbers.filter((number) => !numbers.includes(number + 1));
  return starts.map((start, at) => (start === ends[at] ? start : `${start}–${ends[at]}`)).join(', ');
}

export function disagreements(examined: ExaminedTracks): FolderCheck {
  const columns = SHARED.map(([field]) => examined.column(field));
  return (folder) =>
    columns.every((column) => agree(folder.ids, column))
      ? []
      : albumsIn(examined, folder).flatMap((album) => disagreementsIn(examined, album));
}

function disagreementsIn({ value, pathOf, pathsOf, isPart }: ExaminedTracks, album: Album): Describe[] {
  const ids = album.tracks.map(({ id }) => id);
  // The tracks of a compilation come from many years and genres.
  const isCompilation = ids.some(
    (id) => value(id, 'compilation') === '1' || value(id, 'albumartist') === VARIOUS_ARTISTS,
  );
  // The discs of one album may each have their number in the title.
  const titles = new Set(ids.map((id) => withoutDisc(value(id, 'album'))));
  const differsByDisc = album.discs > 1 && titles.size === 1;
  const split = SHARED.slice(0, isCompilation ? 2 : undefined)
    .filter(([field]) => !(field === 'album' && differsByDisc))
    .map(([field, label]) => ({ field, label, values: tally(ids, (id) => value(id, field)) }))
    .filter(({ values }) => values.length > 1);
  if (split.length === 0) return [];
  const describe: Describe = () => {
    // Between two values that are equally frequent, nothing is proposed.
    const usual = split.flatMap(({ field, values }) => {
      const [first, second] = values.filter(([text]) => text !== '');
      return first![1].length > (second?.[1].length ?? 0) ? { field, text: first![0] } : [];
    });
    const fixes = ids.flatMap((id) => {
      const odd = usual.filter(({ field, text }) => value(id, field) !== text && !isPart(id));
      const fields = Object.fromEntries(odd.map(({ field, text }) => [field, text.split(VALUE_SEPARATOR)]));
      return odd.length > 0 ? { path: pathOf(id), fields } : [];
    });
    const said = split.map(({ label, values }) => {
      const listed = values.map(([text, tracks]) => `${text ? `"${shownValues(text)}"` : 'none'} (${tracks.length})`);
      return `${label}: ${listed.join(', ')}.`;
    });
    return { subject: shownValues(value(ids[0]!, 'album')), message: said.join(' '), paths: pathsOf(ids), fixes };
  };
  return [describe];
}
