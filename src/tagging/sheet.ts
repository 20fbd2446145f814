/** What the tag panel shows of some files. The page imports this, so nothing here may need Node. */
import type { PictureKind, TagKind } from '../metadata/tag-edit';

/** The most files that the panel shows and edits at once. */
export const MOST_SUBJECTS = 50_000;

/** How many files around the selected ones supply values as suggestions. */
export const MOST_NEIGHBOURS = 1000;

/** How many of the selected files the panel reads for each early look at them, before it reads all. */
export function earlyCounts(files: number): number[] {
  return files > 300 ? [30, 300, 3000].filter((count) => 3 * count <= files) : [];
}

export interface Tally {
  readonly text: string;
  readonly files: number;
}

/** One field or frame across the files. */
export interface Entry {
  /** The text that all files have, which may be empty. Absent if they differ. */
  readonly text?: string;
  /** Where they differ, the commonest values. */
  readonly tallies?: readonly Tally[];
  /** For keywords: each value with the number of files that have it, and the number of all files. */
  readonly list?: { readonly values: readonly Tally[]; readonly notShown: number; readonly files: number };
  readonly edited?: boolean;
  /** While some files are unread: the text that the others share. The entry then has no `text`. */
  readonly soFar?: string;
  /** For an edited entry, the text that all files have on disk, if they agree. */
  readonly was?: string;
}

export interface FieldSheet {
  /** The files whose audio fields are shown. Videos count, unless they are selected only with photos. */
  readonly audio: number;
  readonly photos: number;
  readonly videos: number;
  /** The files whose tags cannot be read, and why for the first. */
  readonly unreadable?: { readonly files: number; readonly name: string; readonly cause: string };
  /** By name. A field that no file has or had is absent. */
  readonly fields: Readonly<Record<string, Entry>>;
}

export interface ShownPicture {
  readonly id: string;
  readonly kind: PictureKind;
  readonly description: string;
  /** Such as `JPEG`. */
  readonly format: string;
  readonly size: number;
  readonly width?: number;
  readonly height?: number;
  readonly files: number;
  /** The picture's data, unless the page has it already. */
  readonly bytes?: Uint8Array;
}

export interface PictureSheet {
  /** Front covers first, then the commonest. */
  readonly pictures: readonly ShownPicture[];
  readonly notShown: number;
  readonly filesWithout: number;
}

export interface ShownFrame extends Entry {
  readonly key: string;
  /** The field that it holds, if it is a known one. */
  readonly label?: string;
  /** The size of what cannot be edited as text. */
  readonly opaque?: string;
}

export interface RawSheet {
  readonly tags: readonly {
    readonly kind: TagKind;
    readonly label: string;
    readonly files: number;
    readonly frames: readonly ShownFrame[];
    readonly notShown: number;
  }[];
}

export type FactName =
  'format' | 'length' | 'bitrate' | 'sampleRate' | 'depth' | 'channels' | 'pixels' | 'tags' | 'size';
export type FactSheet = Readonly<Partial<Record<FactName, string>>>;

/** One file's chapters and timed lyrics. Both are absent for several files. */
export interface TimedSheet {
  /** Absent where the format holds none. */
  readonly chapters?: { readonly shown: readonly { time: string; title: string }[]; readonly count: number };
  readonly lyricLines?: number;
  /** Why they cannot be read. */
  readonly fault?: string;
}

/** The sections that take long to read for many files, and so are read only while they are shown. */
export const DETAILS = ['pictures', 'raw', 'facts', 'timed'] as const;
export type DetailName = (typeof DETAILS)[number];
export type Detail =
  | { readonly name: 'pictures'; readonly sheet: PictureSheet }
  | { readonly name: 'timed'; readonly sheet: TimedSheet }
  | { readonly name: 'raw'; readonly sheet: RawSheet }
  | { readonly name: 'facts'; readonly sheet: FactSheet };

export interface Offer {
  readonly label: string;
  readonly detail: string;
  /** Takes the place of the typed text from `start` up to `end`. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** The completions and the live result for a text that is being typed. */
export interface Assistance {
  readonly offers: readonly Offer[];
  /** What the first files would get. A file without `fields` would be left as it is, for the reason in `note`. */
  readonly results: readonly {
    readonly name: string;
    readonly fields?: Readonly<Record<string, string>>;
    readonly note?: string;
  }[];
  readonly fault?: string;
}
