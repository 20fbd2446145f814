/** The placeholders of a series' episode. They read the file's name, and the episode guide if one was looked up. */
import { nameOf, parentOf } from '../../files/paths';
import { ProblemError } from '../../files/problem';
import { datePlaceholders } from '../../language/catalog/date-placeholders';
import type { PlaceholderDeclaration, ValueReader } from '../../language/catalog/declarations';
import { declarer } from '../../language/catalog/placeholders/declare';
import { namedEpisode, namedFilm, thisYearOf } from '../../language/catalog/films/names';
import { inOneSpelling, versionLabels } from '../../language/catalog/films/versions';
import type { DraftFile } from '../../language/evaluate/draft-file';
import { asUtc, formatWallClock } from '../../metadata/reading/wall-clock';
import type { Episode } from '../../metadata/video-names/episode';
import { showParts } from '../../metadata/video-names/shows';
import { databaseIds, titleKey } from '../../metadata/video-names/words';
import { twoDigits } from '../../text/numerals';
import { withGuide } from './guide';
import { guideFor } from './store';

const EPISODE = { path: 'The.Long.Road.S02E05.Night.Shift.720p.WEB-DL.mkv' };

function declare(name: string, description: string, gives: string, read: ValueReader): PlaceholderDeclaration {
  return declarer('Video', EPISODE)(`<${name}>`, gives, description, { compile: () => read });
}

function episodeOf(file: DraftFile): Episode | undefined {
  const named = namedEpisode(file);
  try {
    const guide = named && guideFor(named.show ?? '', file.folder);
    return guide ? withGuide(named, guide) : named;
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    file.warn(error.problem.code, `What was looked up for it is not used. ${error.problem.path}: ${error.message}`);
    return named;
  }
}

/** As `episodeOf`, with a warning if the numbers are a guess. */
function numberedEpisode(file: DraftFile): Episode | undefined {
  const episode = episodeOf(file);
  const guessedFrom = episode?.guessedFrom;
  if (guessedFrom)
    file.warn(
      'guessed-episode',
      `"${guessedFrom}" is read as the episode ${codeOf(episode)}. Check that this is right.`,
    );
  return episode;
}

const hasGaps = ({ numbers }: Episode): boolean => numbers.some((number, at) => number !== numbers[0]! + at);

/** `05`, or the first and the last, as `05-07`. */
function numbersOf({ numbers, half = '' }: Episode): string {
  return (numbers.length > 1 ? [numbers[0]!, numbers.at(-1)!] : numbers).map(twoDigits).join('-') + half;
}

function codeOf(episode: Episode): string {
  const { season, numbers, half = '', aired } = episode;
  if (numbers.length === 0) return formatWallClock({ ...aired!, dateOnly: true });
  const episodes = hasGaps(episode) ? numbers.map(twoDigits).join('E') + half : numbersOf(episode).replace('-', '-E');
  return `${season === undefined ? '' : `S${twoDigits(season)}`}E${episodes}`;
}

/** Films get a sentence of their own, so that a name that cannot be read at all stands out among them. */
function whyNoEpisode(file: DraftFile): string {
  const film = namedFilm(file);
  return film?.isEvident && film.year
    ? 'Its name reads as a film. If it is an episode, name it like "Show S01E02".'
    : 'Neither its name nor its folder says clearly which episode it is. Name it like "Show S01E02".';
}

function codeOrCause(file: DraftFile): string | undefined {
  const episode = numberedEpisode(file);
  if (episode && (episode.show || episode.numbers.length > 0)) return codeOf(episode);
  file.whyMissing ??= whyNoEpisode(file);
  return undefined;
}

function libraryName(file: DraftFile): string | undefined {
  const episode = episodeOf(file);
  const show = episode?.show ?? episode?.showFolder;
  if (!show) return undefined;
  const thisYear = thisYearOf(file.batch);
  const own = showParts(show, thisYear);
  // A show's folder may have the year or the id that the names in it lack.
  const folders = [file.folder, parentOf(file.folder)].map(nameOf);
  const folder = folders.find((name) => titleKey(name.replace(/ [([{].*/, '')) === titleKey(own.title)) ?? '';
  const ofFolder = showParts(folder.replace(/ [[{].*/, ''), thisYear);
  const marks = [own.country ?? ofFolder.country, own.year ?? ofFolder.year].flatMap((mark) =>
    mark ? `(${mark})` : [],
  );
  return [own.title, ...marks, ...databaseIds([file.oldName, folder])].join(' ');
}

const showName = inOneSpelling(libraryName);

function showNameOrCause(file: DraftFile): string | undefined {
  const [name, episode] = [showName(file), episodeOf(file)];
  if (!name)
    file.whyMissing ??= episode ? 'Neither its name nor its folder says which show it is.' : whyNoEpisode(file);
  else if (!episode!.show)
    file.warn('guessed-episode', `Its name has no show, so its folder's name is used: "${name}".`);
  return name;
}

const versionOf = versionLabels((file) => {
  const episode = episodeOf(file);
  if (!episode) return undefined;
  return {
    key: [titleKey(libraryName(file) ?? ''), codeOf(episode), episode.part].join('/'),
    releaseWords: episode.releaseWords ?? '',
    label: /^ ?\(((?:\d{3,4}[pi]|version \d|Remux|Blu-ray)[^)]*)\)/.exec(episode.releaseWords ?? '')?.[1],
  };
});

export const EPISODE_PLACEHOLDERS: readonly PlaceholderDeclaration[] = [
  declare(
    'Show',
    "The series, as it was looked up, or else from the name or the season's folder.",
    'The Long Road',
    (file) => episodeOf(file)?.show,
  ),
  declare('Season', "The season's number, from the name or its folder.", '02', (file) => {
    const season = numberedEpisode(file)?.season;
    return season === undefined ? undefined : twoDigits(season);
  }),
  declare(
    'Episode',
    "The episode's number, from the name; `05-06` for a double episode, and `11.5` for half a one.",
    '05',
    (file) => {
      const episode = numberedEpisode(file);
      if (episode && hasGaps(episode)) {
        const message = `"${numbersOf(episode)}" reads as a range, but it holds ${codeOf(episode)}. <Episode Code> keeps them apart.`;
        file.warn('episode-gaps', message);
      }
      return episode && numbersOf(episode);
    },
  ),
  declare(
    'Episode Code',
    "`S02E05`, `S02E05-E06`, `E105` without a season, or a daily show's date.",
    'S02E05',
    codeOrCause,
  ),
  declarer('Video', { path: '[Group] Long Road - 105 [720p].mkv' })(
    '<Episode Absolute>',
    '105',
    "Its number among all the show's episodes, if the name has that.",
    {
      compile: () => (file) => {
        const episode = numberedEpisode(file);
        return episode?.absolute ?? (episode?.season === undefined ? episode?.numbers[0] : undefined);
      },
    },
  ),
  {
    ...declare(
      'Episode Version',
      'Its resolution or source, if another listed video is the same episode.',
      '',
      versionOf,
    ),
    example: { ...EPISODE, template: '[<Episode Version>|only one]', gives: 'only one' },
  },
  declare(
    'Show Name',
    'The series as media servers want it, such as `Harbour (US) (2019)`, in one spelling for all its episodes.',
    'The Long Road',
    showNameOrCause,
  ),
  declare(
    'Episode Title',
    "The episode's title, as it was looked up, or else from the name, without release words.",
    'Night Shift',
    (file) => episodeOf(file)?.title,
  ),
  ...datePlaceholders({
    group: 'Video',
    nameOf: (part) => (part === 'Date' ? 'Episode Date' : undefined),
    when: "on which the episode was shown, as it was looked up, or else from a daily show's name",
    clockOf(file) {
      const aired = episodeOf(file)?.aired;
      return aired && asUtc(aired);
    },
    sample: { path: 'Evening.News.2024.03.05.720p.mkv' },
  }),
];
