/**
 * A release is the tracks of one folder, with its disc folders, that share an album title. The caller brings the tags,
 * from the files, the library's index or a draft:
 *
 *     const folder = releaseFolderOf(parentOf(path));
 *     const releases = releasesOf(tracksIn(folder, reader).map((path) => ({ path, tags: read(path, RELEASE_FIELDS) })));
 */
import { groupBy } from '../files/groups';
import { nameOf, parentOf } from '../files/paths';
import { folded } from '../text/characters';
import { discOfFolder, releaseFolderOf } from './release-folders';

export const VARIOUS_ARTISTS = 'Various Artists';
export const RELEASE_FIELDS = [
  'album',
  'albumartist',
  'artist',
  'year',
  'disc',
  'totaldiscs',
  'track',
  'totaltracks',
  'compilation',
] as const;
export type ReleaseField = (typeof RELEASE_FIELDS)[number];

export interface Track {
  /** Absolute. */
  readonly path: string;
  readonly tags: Readonly<Partial<Record<ReleaseField, readonly string[] | undefined>>>;
}

const GUESTS = /\s*[([]\s*(?:feat|ft|featuring|with)\b.*|[\s,]+(?:feat|ft|featuring)\b\.?\s.*|\s(?:feat|ft)\..*/is;

function withoutGuests(artist: string): string {
  return artist.replace(GUESTS, '').trim() || artist;
}

/** Unlike `GUESTS`, this must be sure, since tags are changed by it. So `Little Feat Live` has no guest. */
const CREDITED_GUESTS =
  /\s*[([]\s*(?:[Ff]eat|FEAT|[Ff]t|FT|[Ff]eaturing)\b\.?\s*([^()[\]]+)[)\]]|,?\s(?:(?:[Ff]eat|FEAT|[Ff]t|FT)\.\s*|(?:feat|ft|[Ff]eaturing|FEATURING)\s+)(\S.*)/s;

/** Splits a credit such as `Mara feat. Ida`. Nothing of it is lost but the word that joins the two. */
export function splitGuests(credit: string): { main: string; guests?: string } {
  const found = CREDITED_GUESTS.exec(credit);
  if (!found || found.index === 0) return { main: credit };
  return { main: credit.replace(found[0], '').trim(), guests: (found[1] ?? found[2]!).trim() };
}

const textOf = ({ tags }: Track, field: ReleaseField): string => tags[field]?.[0]?.trim() ?? '';
const numberOf = (track: Track, field: ReleaseField): number => Math.max(0, parseInt(textOf(track, field)) || 0);
const largest = (numbers: readonly number[]): number => numbers.reduce((a, b) => Math.max(a, b), 0);
const artistKey = (track: Track, field: 'artist' | 'albumartist'): string =>
  folded(withoutGuests(textOf(track, field)));

/** As in `Tide (Disc 2)`, `Tide [CD 2 of 3]` and `Tide - CD2`. */
const DISC_IN_TITLE = /(?<=\S)[\s,:([-]+(?:cd|dis[ck])\s*(\d\d?)(?:\s*(?:of|\/)\s*\d+)?[)\]]?$/i;

/** An album's title without the disc that rippers append to it. */
export function withoutDisc(title: string): string {
  return title.replace(DISC_IN_TITLE, '');
}

const discOfTitle = (track: Track): number => Number(DISC_IN_TITLE.exec(textOf(track, 'album'))?.[1] ?? 0);

/** The same for titles that differ only in case, accents, spaces and punctuation. */
function titleKey(title: string): string {
  const plain = folded(title)
    .normalize('NFD')
    .replace(/(?<=\p{sc=Latin})\p{M}+/gu, '');
  return plain.replace(/[\s_.,:;'’"“”()[\]–—-]+/g, '') || title;
}

/** The most frequent of the texts that are not empty, in its most frequent spelling, and how many have it. */
function commonest(
  texts: readonly string[],
  keyOf: (text: string) => string = folded,
): { text: string; count: number } | undefined {
  const first = (groups: Map<string, string[]>): string[] | undefined =>
    [...groups].sort(([a, one], [b, other]) => other.length - one.length || (a < b ? -1 : 1))[0]?.[1];
  const spellings = first(groupBy(texts.filter(Boolean), keyOf));
  return spellings && { text: first(groupBy(spellings, String))![0]!, count: spellings.length };
}

/** The disc that a track's album title or folder names, or else a name such as `2-07 - Title` on track 7. Otherwise 0. */
function discOfPath(track: Track): number {
  const [, disc, number] = /^(\d\d?)-(\d{2,3})(?:$|[ ._])/.exec(nameOf(track.path)) ?? [];
  const ofName = Number(number) === numberOf(track, 'track') ? Number(disc) : 0;
  return discOfTitle(track) || (discOfFolder(nameOf(parentOf(track.path))) ?? ofName);
}

/** Gives each track's disc, or 0 if nothing tells it. Where the tags say one disc and the paths say several, the paths are believed. */
function discReader(tracks: readonly Track[]): (track: Track) => number {
  const count = (read: (track: Track) => number): number => new Set(tracks.map(read).filter(Boolean)).size;
  const ofTag = (track: Track): number => numberOf(track, 'disc');
  const isTagWrong = count(ofTag) === 1 && count(discOfPath) > 1;
  return (track) => (isTagWrong ? 0 : ofTag(track)) || discOfPath(track);
}

/** What the tracks have in common. It is worked out on first use, which a check of a whole library never makes. */
interface Summary {
  /** Absent for a track without an album, which is a release of its own. */
  readonly title: string | undefined;
  /** Absent if no track names one. */
  readonly artist: string | undefined;
  /** The latest. */
  readonly year: number | undefined;
  /** Whether most tracks are marked so, and none has an album artist that says whose it is. */
  readonly isCompilation: boolean;
  /** Whether the tracks' first artists differ, not counting guests. */
  readonly hasSeveralArtists: boolean;
  /** The width of a track's number. */
  readonly digits: number;
}

const most = (tracks: readonly Track[], field: ReleaseField): number =>
  largest(tracks.map((track) => numberOf(track, field)));

function summaryOf(tracks: readonly Track[]): Summary {
  const texts = (field: ReleaseField): string[] => tracks.map((track) => textOf(track, field)).filter(Boolean);
  const stated = tracks.map(({ tags }) => tags.albumartist?.join(', ').trim() ?? '').filter(Boolean);
  const usual = commonest(stated);
  const isAgreed = usual !== undefined && usual.count > stated.length / 2;
  // A disc that lies alone keeps its title whole.
  const titles = new Set(tracks.map(discOfTitle)).size > 1 ? texts('album').map(withoutDisc) : texts('album');
  return {
    title: commonest(titles, titleKey)?.text,
    artist: isAgreed ? usual.text : leadArtist((stated.length > 0 ? stated : texts('artist')).map(withoutGuests)),
    year: most(tracks, 'year') || undefined,
    isCompilation:
      stated.length === 0 && texts('compilation').filter((flag) => flag === '1').length > tracks.length / 2,
    hasSeveralArtists: new Set(tracks.map((track) => artistKey(track, 'artist')).filter(Boolean)).size > 1,
    digits: Math.max(2, String(Math.max(most(tracks, 'track'), most(tracks, 'totaltracks'))).length),
  };
}

export class Release<Item extends Track = Track> {
  readonly discs: number;
  /** None for a track of several discs that does not say which it is on. */
  readonly discOf: (track: Item) => number | undefined;
  private known: Summary | undefined;

  constructor(readonly tracks: readonly Item[]) {
    const discOf = discReader(tracks);
    this.discs = Math.max(1, most(tracks, 'totaldiscs'), largest(tracks.map(discOf)));
    this.discOf = (track) => (this.discs === 1 ? 1 : discOf(track) || undefined);
  }

  get summary(): Summary {
    return (this.known ??= summaryOf(this.tracks));
  }

  /** As wide as the largest number or total. A number such as `A1` stays as it is. */
  trackNumberOf(track: Item): string | undefined {
    const text = textOf(track, 'track');
    return /^\d+$/.test(text) ? String(Number(text)).padStart(this.summary.digits, '0') : text || undefined;
  }
}

/** `Mara & Ida` counts for Mara, if Mara alone is the artist of other tracks. */
function leadArtist(artists: readonly string[]): string | undefined {
  const alone = new Set(artists.map(folded));
  const leads = artists.map((artist) => {
    const first = artist.split(/\s*[,;]\s|\s(?:&|and|with|x|vs\.?|\/)\s/i)[0]!;
    return alone.has(folded(first)) ? first : artist;
  });
  const isMost = (found: ReturnType<typeof commonest>): boolean =>
    found !== undefined && found.count > artists.length / 2;
  return artists.length === 0
    ? undefined
    : ([commonest(artists), commonest(leads)].find(isMost)?.text ?? VARIOUS_ARTISTS);
}

/**
 * Tracks of one title are several releases if different artists repeat a number. So they are if their album artists differ
 * and most numbers are missing, as with a few loose tracks from albums that are all called "Greatest Hits".
 */
function splitByArtist<Item extends Track>(tracks: readonly Item[]): (readonly Item[])[] {
  const credit = (track: Item): string => textOf(track, 'albumartist') || textOf(track, 'artist');
  if (tracks.every((track) => credit(track) === credit(tracks[0]!))) return [tracks];
  const ownerOf = (track: Item): string => artistKey(track, 'albumartist') || artistKey(track, 'artist');
  const discOf = discReader(tracks);
  const numbered = tracks.filter((track) => numberOf(track, 'track') > 0 && ownerOf(track) !== '');
  const places = groupBy(numbered, (track) => `${discOf(track) || 1} ${numberOf(track, 'track')}`);
  const isRepeated = [...places.values()].some((rivals) => new Set(rivals.map(ownerOf)).size > 1);
  const albumArtists = new Set(tracks.map((track) => artistKey(track, 'albumartist')).filter(Boolean));
  const isSparse = numbered.length * 2 <= largest(numbered.map((track) => numberOf(track, 'track')));
  if (!isRepeated && !(albumArtists.size > 1 && isSparse)) return [tracks];
  return [...groupBy(tracks, ownerOf).values()];
}

/** The tracks may come from any folders. Each is in exactly one of the releases. */
export function releasesOf<Item extends Track>(tracks: readonly Item[]): Release<Item>[] {
  const keys = new Map<string, string>();
  const titled = groupBy(tracks, (track) => {
    const title = textOf(track, 'album');
    if (!keys.has(title)) keys.set(title, titleKey(withoutDisc(title)));
    return title === '' ? track : `${releaseFolderOf(parentOf(track.path))}\0${keys.get(title)}`;
  });
  return [...titled.values()].flatMap(splitByArtist).map((group) => new Release(group));
}
