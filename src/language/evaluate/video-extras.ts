/** With `media-server`: decides what follows the videos of a folder, and where it goes. */
import { withoutExtension } from '../../files/file-names';
import { typeOfPath } from '../../files/file-types';
import type { FolderReader } from '../../files/folder-reader';
import { nameOf, parentOf } from '../../files/paths';
import { parseEpisode } from '../../metadata/video-names/episode';
import { extraKind, extrasFolderKind } from '../../metadata/video-names/extras';
import { parseFilm } from '../../metadata/video-names/film';
import { seasonFolder, showOfFolder, showParts } from '../../metadata/video-names/shows';
import { isScrambled, titleKey } from '../../metadata/video-names/words';
import { holdsAny, isExtrasFolder, type Extra } from '../../sets/release-folders';

/** The files that Plex, Jellyfin and Kodi look for in the folder of a film or a show. */
const SERVER_FILE =
  /^(?:(?:season[\w-]*|poster|folder|cover|default|movie|show|fanart|backdrop|background|art|banner|landscape|thumb|logo|clear(?:art|logo)|disc(?:art)?|keyart)-?\d*\.(?:jpe?g|png|webp|tbn)|(?:movie|tvshow|season)\.nfo|theme\.mp3)$/i;

/** Whether servers look for it only in the show's folder, even though it came with a season. */
export function isFileOfShow(path: string): boolean {
  return nameOf(path).toLowerCase() === 'tvshow.nfo';
}

/** Whether it is a film or an episode, or a folder with one in it. */
export function holdsMainVideo({ path, kind }: Extra, reader: FolderReader): boolean {
  const isMain = (each: string): boolean =>
    typeOfPath(each) === 'video' &&
    !extraKind(withoutExtension(nameOf(each)), [nameOf(parentOf(each))], nameOf(parentOf(parentOf(each))));
  if (kind !== 'folder') return isMain(path);
  return !extrasFolderKind(nameOf(path), nameOf(parentOf(path))) && holdsAny(path, reader, isMain);
}

/** Whether its name shows that it belongs to a video, even in a folder that holds other things too. */
export function isUsualExtra({ path, kind }: Extra): boolean {
  const name = nameOf(path);
  if (kind === 'folder') return extrasFolderKind(name) !== undefined || isExtrasFolder(name);
  return SERVER_FILE.test(name) || (typeOfPath(name) === 'video' && extraKind(withoutExtension(name)) !== undefined);
}

/** The folder of the show, if this is that of a season. */
export function aboveSeason(folder: string): string {
  const season = seasonFolder(nameOf(folder));
  return (season && !season.show) || /^season \d{4}$/i.test(nameOf(folder)) ? parentOf(folder) : folder;
}

/** Whether a folder is named after the film or show that goes to `target`, so that all in it belongs to that. */
export function isNamedAfter(folder: string, target: string): boolean {
  const name = nameOf(folder);
  if (seasonFolder(name) || isScrambled(name)) return true;
  const keyOf = (title: string): string =>
    titleKey(showParts(parseFilm(title, Infinity)?.title ?? title, Infinity).title);
  const episode = parseEpisode(name);
  if (episode && !episode.guessedFrom) return true;
  const own = episode?.show ?? showOfFolder(name);
  return [name, own ?? name].map(keyOf).includes(keyOf(nameOf(aboveSeason(target))));
}
