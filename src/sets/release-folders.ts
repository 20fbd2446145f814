/** Where a release lies: one folder with its disc folders, holding the tracks and the extras. */
import { typeOfPath } from '../files/file-types';
import { FolderEntries, type EntryKind, type FolderReader } from '../files/folder-reader';
import { joinPath, nameOf, parentOf } from '../files/paths';
import { isHiddenName } from '../files/scan';
import { isPackageName } from '../files/system-entries';

/** A name that says nothing but the disc, or starts with it: `CD1`, `Disc 2 - Live`. */
export const DISC_FOLDER = /^(?:cd|dis[ck]|dvd|disque)[\s._-]*(\d+)(?:$|[\s._-])/i;
/** As `Tide (Disc 2)`. The folder above may be the album's or the artist's. */
const TITLE_AND_DISC = /[\s._([-](?:cd|dis[ck])[\s._-]*(\d\d?)[)\]]?$/i;
const EXTRAS_FOLDER =
  /^(?:scans?|art|artworks?|covers?|(?:digital )?booklets?|extras?|bonus|logs?|lyrics|subs?|subtitles|samples?|proofs?|trailers?|featurettes|interviews|(?:deleted|behind the) scenes|extrafanart|extrathumbs)$/i;

export interface Extra {
  /** Absolute. */
  readonly path: string;
  readonly kind: EntryKind;
}

/** The number of the disc that a folder of this name holds. */
export function discOfFolder(name: string): number | undefined {
  const match = DISC_FOLDER.exec(name) ?? TITLE_AND_DISC.exec(name);
  return match ? Number(match[1]) : undefined;
}

/** Whether rippers and media servers use this name for a folder of an album's or a film's extras. */
export function isExtrasFolder(name: string): boolean {
  return EXTRAS_FOLDER.test(name);
}

/** The folder itself, or the one above a disc folder. */
export function releaseFolderOf(folder: string): string {
  return discOfFolder(nameOf(folder)) === undefined ? folder : parentOf(folder);
}

/** The one folder among these, or the one above if they are the disc folders of one. */
export function commonReleaseFolder(folders: Iterable<string>): string | undefined {
  const different = [...new Set(folders)];
  const common = different.length === 1 ? different : [...new Set(different.map(releaseFolderOf))];
  return common.length === 1 ? common[0] : undefined;
}

function visibleIn(folder: string, reader: FolderReader): Extra[] {
  let entries = new FolderEntries();
  try {
    entries = reader.read(folder);
  } catch {
    // A folder that cannot be read has no tracks to offer, and the scan has reported it.
  }
  return [...entries]
    .filter(([name]) => !isHiddenName(name))
    .map(([name, kind]) => ({ path: joinPath(folder, name), kind }));
}

const isTrack = ({ path, kind }: Extra): boolean => kind !== 'folder' && typeOfPath(path) === 'audio';

/** Everything in a release's folder, with each disc folder replaced by what is in it. */
export function entriesOfRelease(folder: string, reader: FolderReader): Extra[] {
  return visibleIn(folder, reader).flatMap((entry) => {
    const isDisc = entry.kind === 'folder' && discOfFolder(nameOf(entry.path)) !== undefined;
    return isDisc ? visibleIn(entry.path, reader) : entry;
  });
}

/** The audio files of a folder and its disc folders. They may be of several releases. */
export function tracksIn(folder: string, reader: FolderReader): string[] {
  return entriesOfRelease(folder, reader)
    .filter(isTrack)
    .map(({ path }) => path);
}

/** Whether a folder, at any depth, holds a file that passes the test. A package counts as holding one. */
export function holdsAny(folder: string, reader: FolderReader, test: (path: string) => boolean): boolean {
  if (isPackageName(nameOf(folder))) return true;
  return visibleIn(folder, reader).some(({ path, kind }) =>
    kind === 'folder' ? holdsAny(path, reader, test) : test(path),
  );
}
