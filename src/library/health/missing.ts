/** Missing tags and covers, a finding for each folder. */
import { withoutExtension } from '../../files/file-names';
import { nameOf, parentOf } from '../../files/paths';
import { counted } from '../../files/text-files/counted';
import { coverIn } from '../find/albums';
import { testOf, textOfCell } from '../find/columns';
import { NEEDED_TAGS } from '../store/column-values';
import { VALUE_SEPARATOR } from '../store/index-schema';
import type { Fix } from '../types';
import { tally, type ExaminedTracks, type FolderCheck, type FolderTracks, type Describe } from './examined';

type Needed = (typeof NEEDED_TAGS)[number];

/** Parses a file name like `03 - Artist - Title`. The number and the artist are optional. */
function namedIn(path: string): Partial<Record<Needed | 'track', string>> {
  const name = withoutExtension(nameOf(path)).replaceAll('_', ' ').trim();
  const [, track, rest = name] = /^(?:\d-)?(\d{1,3})(?:\s*[-.)]\s*|\s+)(\S.*)$/s.exec(name) ?? [];
  const parts = rest.split(/\s+[-–]\s+/);
  return {
    track: track && String(Number(track)),
    title: parts.at(-1),
    artist: parts.length > 1 ? parts[0] : undefined,
  };
}

export function missingTags(examined: ExaminedTracks): FolderCheck {
  const untagged = examined.column('untagged');
  const isLacking = (id: number): boolean => untagged.of(id) === 1;
  return (folder) =>
    folder.ids.some(isLacking) ? [() => describeMissingTags(examined, folder, folder.ids.filter(isLacking))] : [];
}

function describeMissingTags(
  { value, pathOf, pathsOf, isPart }: ExaminedTracks,
  { folder, ids }: FolderTracks,
  lacking: readonly number[],
): ReturnType<Describe> {
  const lacks = (id: number, field: Needed | 'track'): boolean => value(id, field).trim() === '';
  const shared = (field: Needed): string[] | undefined => {
    const known = tally(ids, (id) => value(id, field)).filter(([text]) => text.trim() !== '');
    return known.length === 1 ? known[0]![0].split(VALUE_SEPARATOR) : undefined;
  };
  // A folder's name is taken for an album's only where it reads "Artist - Album", or the files are numbered.
  const [, folderArtist, folderAlbum] = /^(?:(?!\d{4} )(.+?) - )?(?:\d{4} - )?(.+)$/s.exec(nameOf(folder)) ?? [];
  const isAlbum = folderArtist !== undefined || ids.every((id) => namedIn(pathOf(id)).track ?? !lacks(id, 'track'));
  const one = (text: string | undefined): string[] | undefined => (text ? [text] : undefined);
  const [usualArtist, usualAlbum] = [shared('artist'), shared('album')];
  const onAlbum = ids.filter((id) => !lacks(id, 'album')).length;
  const isMostlyAlbum = usualAlbum !== undefined && onAlbum > 1 && onAlbum > ids.length / 2;
  const numbers = new Set(ids.map((id) => value(id, 'track')));
  const fixes = lacking.flatMap((id): Fix[] => {
    const named = namedIn(pathOf(id));
    // A file that merely lies beside a tagged one, as a voice memo beside a single, is not of its album.
    const hasOwnNumber = !lacks(id, 'track') || (named.track !== undefined && !numbers.has(named.track));
    const belongs = hasOwnNumber || !lacks(id, 'album') || isMostlyAlbum;
    const artist = (belongs ? usualArtist : undefined) ?? one(folderArtist);
    const album = (belongs ? usualAlbum : undefined) ?? one(isAlbum ? folderAlbum : '');
    const guesses = { title: one(named.title), artist: one(named.artist) ?? artist, album, track: one(named.track) };
    const fields = ([...NEEDED_TAGS, 'track'] as const).flatMap((field) =>
      lacks(id, field) && guesses[field] ? [[field, guesses[field]] as const] : [],
    );
    return isPart(id) || fields.length === 0 ? [] : [{ path: pathOf(id), fields: Object.fromEntries(fields) }];
  });
  const said = NEEDED_TAGS.flatMap((field) => {
    const count = ids.filter((id) => lacks(id, field)).length;
    return count > 0 ? `No ${field}: ${counted(count, 'track')}.` : [];
  });
  return { subject: nameOf(folder), message: said.join(' '), paths: pathsOf(lacking), fixes };
}

export function missingCovers({ column, pathsOf }: ExaminedTracks): FolderCheck {
  const isBare = testOf(column('hascover'), (cell) => textOfCell(cell) === '');
  const describe = ({ folder, ids }: FolderTracks): ReturnType<Describe> => {
    const paths = pathsOf(ids.filter(isBare));
    const covers = new Map([...new Set(paths.map(parentOf))].map((inside) => [inside, coverIn(inside)]));
    const fixes = paths.flatMap((path) =>
      covers.get(parentOf(path)) ? { path, cover: covers.get(parentOf(path)) } : [],
    );
    const advice = fixes[0] ? `"${nameOf(fixes[0].cover!)}" can be embedded.` : 'The folder has no cover to embed.';
    return { subject: nameOf(folder), message: `No cover: ${counted(paths.length, 'file')}. ${advice}`, paths, fixes };
  };
  return (folder) => (folder.ids.some(isBare) ? [() => describe(folder)] : []);
}
