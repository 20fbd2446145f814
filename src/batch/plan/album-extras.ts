/** Warns when all tracks of an album move to another folder, and its cover, log or scans stay. */
import type { Pace } from '../../files/control';
import { typeOfPath } from '../../files/file-types';
import type { FolderReader } from '../../files/folder-reader';
import { groupBy } from '../../files/groups';
import { begins, nameOf, parentOf, relativePath } from '../../files/paths';
import type { Problem } from '../../files/problem';
import { isArtworkName } from '../../sets/artwork';
import {
  commonReleaseFolder,
  entriesOfRelease,
  isExtrasFolder,
  releaseFolderOf,
  tracksIn,
  type Extra,
} from '../../sets/release-folders';
import type { Change } from '../change';
import type { LeftBehind } from '../results';
import { listed } from './companion-warnings';
import { foldersLeft, movesOrRemoves } from './left-behind';

const PLAYLIST = /\.m3u8?$/i;
const RIPPERS_FILE = /\.(?:cue|log|accurip|m3u8?|nfo|sfv|md5|ffp)$/i;

/** Only names that rippers and shops use count, so that a track may leave a folder of downloads without a warning. */
function isUsualExtra({ path, kind }: Extra): boolean {
  if (kind === 'folder') return isExtrasFolder(nameOf(path));
  return RIPPERS_FILE.test(path) || (typeOfPath(path) === 'image' && isArtworkName(path));
}

function movesTrackAway({ path, to, copy, remove }: Change): boolean {
  if (to === undefined || copy || remove) return false;
  const nameStart = path.lastIndexOf('/') + 1;
  const staysInFolder = begins(to, path.slice(0, nameStart)) && !to.includes('/', nameStart);
  return !staysInFolder && typeOfPath(path) === 'audio';
}

/** `companions` have warnings of their own. An album that is split up has no one place for its extras. */
export async function albumExtrasWarnings(
  changes: readonly Change[],
  companions: readonly LeftBehind[],
  reader: FolderReader,
  pace: Pace,
): Promise<Problem[]> {
  const albums = groupBy(changes.filter(movesTrackAway), ({ path }) => releaseFolderOf(parentOf(path)));
  if (albums.size === 0) return [];
  const handled = new Set([...changes.filter(movesOrRemoves), ...companions].map(({ path }) => path));
  const left = foldersLeft(changes);
  const stays = (path: string): boolean => !handled.has(path) && !handled.has(parentOf(path)) && !left.has(path);
  const problems: Problem[] = [];
  for (const [folder, moves] of albums) {
    if (pace.due()) await pace.breathe('Looking for companions', 0, 0);
    const target = commonReleaseFolder(moves.map(({ to }) => parentOf(to!)));
    if (target === undefined || releaseFolderOf(target) === folder) continue;
    const staying = entriesOfRelease(folder, reader).filter((entry) => stays(entry.path) && isUsualExtra(entry));
    // A playlist alone makes no album, and is repaired where it lies.
    if (staying.every(({ path }) => PLAYLIST.test(path)) || tracksIn(folder, reader).some(stays)) continue;
    const names = listed(staying.map(({ path }) => `"${relativePath(folder, path)}"`).sort());
    const message = `All tracks leave this album's folder, but ${names} ${staying.length === 1 ? 'stays' : 'stay'} behind.`;
    problems.push({ severity: 'warning', code: 'extras-left-behind', path: moves[0]!.path, message });
  }
  return problems;
}
