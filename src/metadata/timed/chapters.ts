/** What all formats of chapters have in common. */
import { twoDigits } from '../../text/numerals';
import type { Chapter } from '../tag-edit';

export const MOST_CHAPTERS = 10_000;
/** In milliseconds. Programs differ by about this much in the length that they find for one file. */
export const LENGTH_SLACK = 1000;
const LONGEST_TITLE = 4000;
/** ID3 counts milliseconds in 32 bits. */
const LATEST = 2 ** 32 - 2;

export interface StoredChapter extends Chapter {
  /** What else the file holds for it, such as `picture` or `link`. */
  readonly extras?: readonly string[];
}

/** The place where a file keeps its chapters. */
export interface ChapterStore {
  /** Returns them in the order of their starts. */
  read(): readonly StoredChapter[];
  /** Whether it keeps them twice, and the two lists disagree or one is missing. */
  isOutOfStep?(): boolean;
  /** Replaces them in memory, and returns them as they will be stored. Throws a `MetadataError` to refuse. */
  write(chapters: readonly Chapter[]): readonly StoredChapter[];
}

export interface ChapterFault {
  /** The chapter's index. */
  readonly at: number;
  /** A sentence without its full stop, which begins in lower case. */
  readonly cause: string;
}

/** Formats milliseconds as `01:02:03.450`. */
export function fullStamp(time: number): string {
  const [hours, minutes, seconds] = [time / 3_600_000, (time / 60_000) % 60, (time / 1000) % 60].map((part) =>
    twoDigits(Math.floor(part)),
  );
  return `${hours}:${minutes}:${seconds}.${String(time % 1000).padStart(3, '0')}`;
}

/** Formats milliseconds as `02:03`, with hours and a fraction only where it has them. */
export function shortStamp(time: number): string {
  return fullStamp(time).replace(/^00:|\.000$/g, '');
}

/** Parses `2:03`, `1:02:03.45` or `62:03,450` into milliseconds. */
export function parseStamp(text: string): number | undefined {
  const [, hours, minutes, seconds, fraction = '0'] =
    /^(?:(\d{1,4}):)?(\d{1,5}):([0-5]?\d)(?:[.,](\d{1,9}))?$/.exec(text.trim()) ?? [];
  if (minutes === undefined || (hours !== undefined && Number(minutes) > 59)) return undefined;
  return Math.round((Number(hours ?? 0) * 3600 + Number(minutes) * 60 + Number(`${seconds}.${fraction}`)) * 1000);
}

/** Finds the chapters that are out of order, overlap, or lie past `length`, which is in milliseconds. */
export function chapterFaults(chapters: readonly Chapter[], length = Infinity): ChapterFault[] {
  if (chapters.length > MOST_CHAPTERS) return [{ at: MOST_CHAPTERS, cause: 'a file takes 10,000 chapters at most' }];
  const causeAt = ({ start, end, title }: Chapter, at: number): string | undefined => {
    if (![start, end ?? 0].every((time) => Number.isInteger(time) && time >= 0 && time <= LATEST))
      return 'has a time that no file can hold';
    if (title.length > LONGEST_TITLE) return 'has a title of more than 4,000 characters';
    if (/\0|\p{Surrogate}/u.test(title)) return 'has a title that is not plain text';
    const [previous, starts] = [chapters[at - 1], `starts at ${shortStamp(start)}`];
    if (previous && start <= previous.start)
      return `${starts}, which is not after the start of chapter ${at} at ${shortStamp(previous.start)}`;
    if (previous?.end !== undefined && start < previous.end)
      return `${starts}, and so overlaps chapter ${at}, which ends at ${shortStamp(previous.end)}`;
    if (end !== undefined && end <= start) return `ends at ${shortStamp(end)}, which is not after its start`;
    if (start >= length) return `${starts}, but the file ends at ${shortStamp(length)}`;
    if (end !== undefined && end > length + LENGTH_SLACK)
      return `ends at ${shortStamp(end)}, but the file ends at ${shortStamp(length)}`;
    return undefined;
  };
  return chapters.flatMap((chapter, at) => {
    const cause = causeAt(chapter, at);
    return cause ? { at, cause: `chapter ${at + 1} ${cause}` } : [];
  });
}

/** Gives each chapter that has no end the start of the next one, and the last one the file's `length`. */
export function withEnds(chapters: readonly Chapter[], length?: number): Chapter[] {
  return chapters.map(({ start, end, title }, at) => {
    const until = end ?? chapters[at + 1]?.start ?? length;
    return until === undefined ? { start, title } : { start, end: Math.min(until, length ?? until), title };
  });
}

/** Removes the ends that `withEnds` would give back, and those that are not after their starts. */
export function withoutUsualEnds<Each extends Chapter>(chapters: readonly Each[], length?: number): Each[] {
  return chapters.map((chapter, at) => {
    const [{ start, end = start }, next] = [chapter, chapters[at + 1]];
    const isUsual = next ? end === next.start : length !== undefined && Math.abs(end - length) <= LENGTH_SLACK;
    return isUsual || end <= start ? { ...chapter, end: undefined } : chapter;
  });
}

/** Whether storing `wanted` would change nothing. An end that a format does not store counts as equal. */
export function sameChapters(stored: readonly Chapter[], wanted: readonly Chapter[]): boolean {
  const isSame = ({ start, end, title }: Chapter, at: number): boolean => {
    const [other, next] = [wanted[at]!, wanted[at + 1]];
    const otherEnd = other.end ?? next?.start ?? end;
    const hasSameEnd = end === undefined || Math.abs(end - otherEnd!) <= (next ? 0 : LENGTH_SLACK);
    return start === other.start && title === other.title && hasSameEnd;
  };
  return stored.length === wanted.length && stored.every(isSame);
}

/** Finds the stored chapter that each wanted one continues: the one with its title, or else with its start. */
export function continuedChapters<Stored extends Chapter>(
  stored: readonly Stored[],
  wanted: readonly Chapter[],
): (Stored | undefined)[] {
  const found: (Stored | undefined)[] = wanted.map(() => undefined);
  const taken = new Set<Stored>();
  const keys: ((chapter: Chapter) => string)[] = [
    ({ start, title }) => `${start} ${title}`,
    ({ title }) => title,
    ({ start }) => String(start),
  ];
  for (const keyOf of keys) {
    const free = new Map(stored.toReversed().flatMap((each) => (taken.has(each) ? [] : [[keyOf(each), each]])));
    wanted.forEach((chapter, at) => {
      const match = found[at] || keyOf(chapter) === '' ? undefined : free.get(keyOf(chapter));
      if (match && !taken.has(match)) taken.add((found[at] = match));
    });
  }
  return found;
}

/**
 * Returns the chapters of the part from `from` to `to`, counted from its start. The result is always valid: of chapters
 * that start together the last stays, and an overlap goes to the later one.
 */
export function chaptersWithin(chapters: readonly Chapter[], from: number, to = Infinity): Chapter[] {
  return chapters.flatMap(({ start, end, title }, at) => {
    const first = Math.max(start, from);
    const last = Math.min(end !== undefined && end > start ? end : Infinity, chapters[at + 1]?.start ?? Infinity, to);
    return last > first ? { start: first - from, ...(last < Infinity && { end: last - from }), title } : [];
  });
}

/** A stream's length in milliseconds, if it is known. */
export function lengthIn(facts: { readonly seconds?: number } | undefined): number | undefined {
  const length = Math.round((facts?.seconds ?? 0) * 1000);
  return length > 0 && length <= LATEST ? length : undefined;
}

export function byStart(one: Chapter, other: Chapter): number {
  return one.start - other.start;
}
