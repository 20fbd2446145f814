/** What the name of a video says, read with the help of its folders and of the videos beside it. */
import { withoutExtension } from '../../../files/file-names';
import { typeOfPath } from '../../../files/file-types';
import type { FolderEntries } from '../../../files/folder-reader';
import { nameOf, parentOf } from '../../../files/paths';
import { parseEpisode, type Episode } from '../../../metadata/video-names/episode';
import { extraKind } from '../../../metadata/video-names/extras';
import { parseFilm, type Film } from '../../../metadata/video-names/film';
import { Neighbours, type Surroundings } from '../../../metadata/video-names/neighbours';
import type { RuleBatch } from '../../evaluate/batch';
import type { DraftFile } from '../../evaluate/draft-file';

interface VideoFolder extends Surroundings {
  readonly episodes: Map<string, Episode | undefined>;
  readonly films: Map<string, Film | undefined>;
}

/** Kept as long as the folder's entries are, since a preview asks again at each keystroke. */
const known = new WeakMap<FolderEntries, VideoFolder>();

/** `names` are those of everything in the folder. */
export function surroundingsOf(folder: string, names: readonly string[]): Surroundings {
  const above = parentOf(folder);
  const stems = (): string[] =>
    names.filter((name) => name[0] !== '.' && typeOfPath(name) === 'video').map((name) => withoutExtension(name));
  return { folders: [folder, above, parentOf(above)].map(nameOf), neighbours: new Neighbours(stems) };
}

function folderOf({ batch, folder }: DraftFile): VideoFolder {
  const entries = batch.entriesOf(folder);
  if (!known.has(entries))
    known.set(entries, { ...surroundingsOf(folder, entries.names), episodes: new Map(), films: new Map() });
  return known.get(entries)!;
}

export function thisYearOf({ now }: RuleBatch): number {
  return new Date(now).getFullYear();
}

export function namedEpisode(file: DraftFile): Episode | undefined {
  const folder = folderOf(file);
  if (!folder.episodes.has(file.oldName)) folder.episodes.set(file.oldName, parseEpisode(file.oldName, folder));
  return folder.episodes.get(file.oldName);
}

/** A guessed episode is a film after all if it has a year, unless its number follows that year, as in `Show.2019.416`. */
function isEpisodeRather(episode: Episode | undefined, film: Film | undefined): boolean {
  if (!episode) return false;
  if (episode.guessedFrom === undefined || film?.year === undefined) return true;
  return /^(?!720)\d+$/.test(episode.guessedFrom) && episode.show?.includes(String(film.year)) === true;
}

/** Returns `undefined` for an episode. */
export function namedFilm(file: DraftFile): Film | undefined {
  const folder = folderOf(file);
  if (!folder.films.has(file.oldName)) {
    const episode = namedEpisode(file);
    const film = parseFilm(file.oldName, thisYearOf(file.batch), folder);
    folder.films.set(file.oldName, isEpisodeRather(episode, film) ? undefined : film);
  }
  return folder.films.get(file.oldName);
}

/** Only the folders inside the listed one count, so that the videos of a listed `Trailers` can be named. */
export function extraOf({ oldName, relativePath, batch }: DraftFile): string | undefined {
  const folders = relativePath.split('/').slice(0, -1).reverse();
  return extraKind(oldName, folders, nameOf(batch.root));
}
