/** Writes a list of chapters in each of the forms that `parse.ts` reads. */
import type { Chapter } from '../../metadata/tag-edit';
import { fullStamp, shortStamp, withEnds, withoutUsualEnds } from '../../metadata/timed/chapters';
import { twoDigits } from '../../text/numerals';

export interface ChapterFile {
  readonly name: string;
  /** In milliseconds. */
  readonly length?: number | undefined;
}

interface ChapterForm {
  readonly description: string;
  /** What follows the audio file's name in the name of the list. */
  readonly ending: string;
  readonly lines: (chapters: readonly Chapter[], file: ChapterFile) => string[];
}

const escapedXml = (text: string): string => text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);

export const CHAPTER_FORMS = {
  text: {
    description: 'A time and a title on each line, as under a video.',
    ending: '.chapters.txt',
    lines: (chapters, { length }) =>
      withoutUsualEnds(chapters, length).map(({ start, end, title }) => {
        const times = end === undefined ? shortStamp(start) : `${shortStamp(start)}-${shortStamp(end)}`;
        // A sign after the time is read as a separator, so a title that begins with one gets another.
        return `${times}${/^[-–—:|;,]/.test(title) ? ' |' : ''} ${title}`.trim();
      }),
  },
  ogm: {
    description: 'The simple chapters of OGM and MKVToolNix.',
    ending: '.chapters.txt',
    lines: (chapters) =>
      chapters.flatMap(({ start, title }, at) => [
        `CHAPTER${twoDigits(at + 1)}=${fullStamp(start)}`,
        `CHAPTER${twoDigits(at + 1)}NAME=${title}`,
      ]),
  },
  ffmetadata: {
    description: 'The metadata file of ffmpeg.',
    ending: '.ffmetadata',
    lines: (chapters, { length }) => [
      ';FFMETADATA1',
      ...withEnds(chapters, length).flatMap(({ start, end = start, title }) => [
        '[CHAPTER]',
        'TIMEBASE=1/1000',
        `START=${start}`,
        `END=${end}`,
        `title=${title.replace(/[=;#\\]/g, '\\$&')}`,
      ]),
    ],
  },
  cue: {
    description: 'A cue sheet, which counts in 75ths of a second.',
    ending: '.cue',
    lines: (chapters, { name }) => [
      `FILE "${name}" ${/\.mp3$/i.test(name) ? 'MP3' : 'WAVE'}`,
      ...chapters.flatMap(({ start, title }, at) => {
        const frames = Math.round(start * 0.075);
        return [
          `  TRACK ${twoDigits(at + 1)} AUDIO`,
          `    TITLE "${title.replaceAll('"', "'")}"`,
          `    INDEX 01 ${[frames / 4500, (frames / 75) % 60, frames % 75].map(Math.floor).map(twoDigits).join(':')}`,
        ];
      }),
    ],
  },
  audacity: {
    description: 'The labels of Audacity.',
    ending: '.labels.txt',
    lines: (chapters, { length }) =>
      withEnds(chapters, length).map(({ start, end = start, title }) =>
        [(start / 1000).toFixed(6), (end / 1000).toFixed(6), title].join('\t'),
      ),
  },
  xml: {
    description: 'The XML of Matroska.',
    ending: '.chapters.xml',
    lines: (chapters) => [
      '<?xml version="1.0" encoding="UTF-8"?>',
      '<Chapters>',
      '  <EditionEntry>',
      ...chapters.flatMap(({ start, end, title }) => [
        '    <ChapterAtom>',
        `      <ChapterTimeStart>${fullStamp(start)}</ChapterTimeStart>`,
        ...(end === undefined ? [] : [`      <ChapterTimeEnd>${fullStamp(end)}</ChapterTimeEnd>`]),
        `      <ChapterDisplay><ChapterString>${escapedXml(title)}</ChapterString></ChapterDisplay>`,
        '    </ChapterAtom>',
      ]),
      '  </EditionEntry>',
      '</Chapters>',
    ],
  },
} satisfies Record<string, ChapterForm>;

export type ChapterFormName = keyof typeof CHAPTER_FORMS;

export function formatChapters(chapters: readonly Chapter[], form: ChapterFormName, file: ChapterFile): string {
  const onOneLine = chapters.map((chapter) => ({ ...chapter, title: chapter.title.replace(/\p{Cc}+/gu, ' ') }));
  const { lines }: ChapterForm = CHAPTER_FORMS[form];
  return lines(onOneLine, file)
    .map((line) => `${line}\n`)
    .join('');
}
