import { typeOfExtension } from '../../files/file-types';
import { FolderReader } from '../../files/folder-reader';
import { nameOf, parentOf } from '../../files/paths';
import { ProblemError, type Problem } from '../../files/problem';
import { unlessDamaged } from '../../files/stored-file';
import { orNothing } from '../../files/system-error';
import { surroundingsOf } from '../../language/catalog/films/names';
import { parseEpisode, type Episode } from '../../metadata/video-names/episode';
import type { Surroundings } from '../../metadata/video-names/neighbours';
import { titleKey } from '../../metadata/video-names/words';
import type { HttpClient } from '../../online/http/client';
import { sourceNamed } from '../sources';
import { findEpisodes, type Guide, type Show } from './guide';
import { guideFor } from './store';

/** The videos whose file names point to the same show. */
export interface LocalShow {
  readonly name: string;
  readonly files: { readonly path: string; readonly episode: Episode }[];
}

export interface GuideChoice {
  readonly source: string;
  /** Three letters. Only for a source that has translations. */
  readonly language?: string;
}

export function isVideoName(path: string): boolean {
  return typeOfExtension(/\.([^./]+)$/.exec(path)?.[1] ?? '') === 'video';
}

/** Groups videos by show. Episodes with no show in their name or folders are grouped by folder, with the name ''. */
export function showsAmong(paths: readonly string[]): LocalShow[] {
  const shows = new Map<string, LocalShow>();
  const reader = new FolderReader();
  const folders = new Map<string, Surroundings>();
  for (const path of paths.filter(isVideoName)) {
    const folder = parentOf(path);
    if (!folders.has(folder))
      folders.set(folder, surroundingsOf(folder, orNothing(() => reader.read(folder))?.names ?? []));
    const episode = parseEpisode(nameOf(path).replace(/\.[^.]+$/, ''), folders.get(folder));
    if (!episode) continue;
    const name = episode.show ?? '';
    const key = name ? titleKey(name) : `/${folder}`;
    if (!shows.has(key)) shows.set(key, { name, files: [] });
    shows.get(key)!.files.push({ path, episode });
  }
  return [...shows.values()];
}

export function foldersOf({ files }: LocalShow): string[] {
  return [...new Set(files.map(({ path }) => parentOf(path)))];
}

/** The guide that was chosen for all these files before. */
export function chosenBefore(local: LocalShow): Guide | undefined {
  const [first, ...others] = foldersOf(local).map((folder) => unlessDamaged(() => guideFor(local.name, folder)));
  return others.every((guide) => guide?.show.id === first?.show.id && guide?.show.source === first?.show.source)
    ? first
    : undefined;
}

/** Searches for a show. `sure` is set if just one has this exact name, and any year or country that ends the name. */
export async function findShows(
  client: HttpClient,
  name: string,
  { source, language }: GuideChoice,
): Promise<{ shows: Show[]; sure?: Show }> {
  const split = (text: string): (string | undefined)[] =>
    /^(.+?) \(?((?:19|20)\d\d|US|UK|AU|NZ|CA)\)?$/.exec(text)?.slice(1) ?? [text];
  const [bare = name, mark] = split(name);
  const shows = await sourceNamed(source)!.shows!.searchShows(client, bare, language);
  const namesOf = (show: Show): string[] => [show.name, ...show.otherNames];
  const isMarked = ({ year, details }: Show): boolean =>
    !mark ||
    year === mark ||
    details.some((detail) => detail.length <= 3 && detail.startsWith(mark.replace('UK', 'GB')));
  const fitting = shows.filter((show) =>
    namesOf(show).some(
      (own) => titleKey(own) === titleKey(name) || (titleKey(split(own)[0]!) === titleKey(bare) && isMarked(show)),
    ),
  );
  return { shows: [...new Set([...fitting, ...shows])], sure: fitting.length === 1 ? fitting[0] : undefined };
}

export async function fetchGuide(client: HttpClient, id: string, { source, language }: GuideChoice): Promise<Guide> {
  const guide = await sourceNamed(source)!.shows!.fetchGuide(client, id, language);
  if (!guide) throw new ProblemError('no-match', sourceNamed(source)!.label, `It has no show with the number ${id}.`);
  return {
    ...guide,
    language,
    episodes: guide.episodes.toSorted((a, b) => a.season - b.season || a.number - b.number),
  };
}

export function missingEpisodes({ files }: LocalShow, guide: Guide): Problem[] {
  const message = `${sourceNamed(guide.show.source)!.label} lists no such episode of ${guide.show.name}.`;
  const missing = files.filter(({ episode }) => findEpisodes(guide, episode).length === 0);
  return missing.map(({ path }) => ({ severity: 'warning', code: 'no-match', path, message }));
}
