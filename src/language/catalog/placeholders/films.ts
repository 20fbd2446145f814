/** The placeholders that read a film's name, and those for its extras and subtitles. */
import { nameOf } from '../../../files/paths';
import type { Film } from '../../../metadata/video-names/film';
import { hasReleaseWords, releaseStart } from '../../../metadata/video-names/release-words';
import { labelOfName } from '../../../metadata/video-names/subtitles';
import { databaseIds, prepare, titleKey } from '../../../metadata/video-names/words';
import { isSubtitleExtension } from '../../../sets/kinds';
import { labelOfMember } from '../../../sets/subtitle-names';
import type { DraftFile } from '../../evaluate/draft-file';
import type { PlaceholderDeclaration, ValueReader } from '../declarations';
import { extraOf, namedEpisode, namedFilm } from '../films/names';
import { inOneSpelling, versionLabels } from '../films/versions';
import { declarer } from './declare';

const FILM = 'Low.Tide.1979.Directors.Cut.CD1.720p.BluRay.x264-GRP.mkv';

function declare(
  name: string,
  gives: string,
  description: string,
  read: ValueReader,
  path = FILM,
): PlaceholderDeclaration {
  return declarer('Video', { path })(`<${name}>`, gives, description, { compile: () => read });
}

/** A name with neither a year nor release words is a film's only in a folder of the same name. */
function libraryName(file: DraftFile): string | undefined {
  const film = namedFilm(file);
  const folder = nameOf(file.folder);
  if (!film || !(film.isEvident || (file.relativePath.includes('/') && titleKey(folder) === titleKey(film.title))))
    return undefined;
  const ids = databaseIds([file.oldName, ...(titleKey(folder).startsWith(titleKey(film.title)) ? [folder] : [])]);
  return [film.title, ...(film.year ? [`(${film.year})`] : []), ...ids].join(' ');
}

const filmName = inOneSpelling(libraryName);

/** As `namedFilm`, with a warning if the title is a guess. */
function titledFilm(file: DraftFile): Film | undefined {
  const film = namedFilm(file);
  if (film?.isGuess)
    file.warn('guessed-film', `It is taken for "${film.title}", after its folder. Check that this is right.`);
  return film;
}

function filmNameOrCause(file: DraftFile): string | undefined {
  const name = titledFilm(file) && filmName(file);
  if (!name)
    file.whyMissing ??= namedEpisode(file)
      ? 'Its name reads as an episode, not as a film.'
      : 'Neither its name nor its folder says which film it is. Name it like "Title (1979)".';
  return name;
}

/** What follows the film's name in `Low Tide (1979) - Open Air.mkv`, unless it is a release's dotted words. */
function ownLabel(file: DraftFile): string | undefined {
  const start = `${libraryName(file)} - `;
  const label = file.oldName.startsWith(start) ? file.oldName.slice(start.length) : '';
  if (!/^[^.]*$| /.test(label)) return undefined;
  return label.replace(/(?:^| - | )(?:part|pt|cd|dis[ck]) ?\d$/i, '') || undefined;
}

const rivalLabel = versionLabels((file) => {
  const [film, name, label] = [namedFilm(file), libraryName(file), ownLabel(file)];
  if (!film || !name) return undefined;
  const afterEdition =
    film.edition && label?.startsWith(film.edition) ? label.slice(film.edition.length).trim() : label;
  const remark = label ? undefined : film.remark;
  return {
    key: [titleKey(name), film.edition, remark, film.part].join('/'),
    releaseWords: film.releaseWords,
    label: afterEdition || undefined,
  };
});

function versionOf(file: DraftFile): string | undefined {
  const { edition, remark } = namedFilm(file) ?? {};
  const [own, rival] = [ownLabel(file), rivalLabel(file)];
  if (own && (!rival || own.endsWith(rival))) return own;
  // Plex shows an edition only in this form, so a name that has it keeps it.
  const shown = edition && /\{edition-/i.test(file.oldName) ? `{edition-${edition}}` : edition;
  return [remark, shown, rival].filter(Boolean).join(' ');
}

function withoutReleaseWords(file: DraftFile): string {
  const { written, text } = prepare(file.oldName);
  const words = namedEpisode(file)?.releaseWords ?? text.slice(releaseStart(text));
  if (!hasReleaseWords(words) || !text.endsWith(words)) return file.oldName;
  return written.slice(0, -words.length).replace(/[\s._([-]+$/, '') || file.oldName;
}

function subtitleLanguage({ oldExt, oldName, oldInfix, member }: DraftFile): string | undefined {
  if (!isSubtitleExtension(oldExt)) return undefined;
  return (member?.owner ? labelOfMember(member) : labelOfName(oldName + oldInfix)).language;
}

export const FILM_PLACEHOLDERS: readonly PlaceholderDeclaration[] = [
  declare(
    'Film',
    'Low Tide',
    "The film's title, from the name or its folder. An episode has none.",
    (file) => titledFilm(file)?.title,
  ),
  declare(
    'Film Year',
    '1979',
    "The film's year. A year in the future is part of the title.",
    (file) => namedFilm(file)?.year,
  ),
  declare(
    'Film Edition',
    "Director's Cut",
    "The film's edition, in its usual spelling.",
    (file) => namedFilm(file)?.edition,
  ),
  declare(
    'Film Name',
    'Low Tide (1979)',
    'The title and year as media servers want them, with an id such as `{tmdb-1}` if the name has one. A video that is not evidently a film has none.',
    filmNameOrCause,
  ),
  declare(
    'Film Version',
    "Director's Cut",
    'What tells it from other videos of the film: its edition, and its resolution or source if another listed video would get the same name.',
    versionOf,
  ),
  declare('Video Name', 'Low.Tide.1979.Directors.Cut.CD1', 'The name up to its release words.', withoutReleaseWords),
  declare(
    'Video Part',
    '1',
    'Which piece of a split film or episode it is, as in `CD1`.',
    (file) => (namedFilm(file) ?? namedEpisode(file))?.part,
  ),
  declare(
    'Video Extra',
    'sample',
    'The kind of extra that its name or folder makes it, such as `sample`, `trailer` or `featurette`.',
    extraOf,
    'low.tide.1979-sample.mkv',
  ),
  declare(
    'Subtitle Language',
    'en',
    "The code of the language in a subtitle file's name.",
    subtitleLanguage,
    'Low Tide.English.forced.srt',
  ),
];
