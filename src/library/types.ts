/** The library's requests and results. All are plain data. Times are milliseconds since 1970. */
import type { FileType } from '../files/file-types';
import type { Problem } from '../files/problem';
import type { TagValues } from '../metadata/tag-edit';

export const MEDIA_KINDS = ['audio', 'video', 'image'] as const;
export type MediaKind = (typeof MEDIA_KINDS)[number];

/** A folder or drive that was added. */
export interface Device {
  readonly id: number;
  readonly name: string;
  readonly path: string;
  /** Masks of what to leave out. They are matched against names, and against paths within the device. */
  readonly exclusions: readonly string[];
  readonly online: boolean;
  readonly tracks: number;
  /** The time of the last complete update. Absent if there has been none. */
  readonly updated?: number;
}

/** Ratings, plays and other data about a track that no scan could bring back. */
export interface UserData {
  /** From 0 to 5. */
  readonly rating?: number;
  readonly playCount: number;
  readonly lastPlayed?: number;
  readonly added: number;
  readonly groups: readonly string[];
  /** The keys are in lower case. */
  readonly properties: Readonly<Record<string, string>>;
}

/** A file, or the part of one that a cue sheet names. The player takes it as a `Track`. */
export interface LibraryTrack extends UserData {
  /** Stays the same when the file moves. */
  readonly id: number;
  readonly path: string;
  readonly from?: number;
  readonly to?: number;
  readonly kind: MediaKind;
  readonly device: string;
  readonly online: boolean;
  readonly title?: string;
  readonly artist?: string;
  readonly albumArtist?: string;
  readonly album?: string;
  readonly genre?: string;
  readonly year?: number;
  readonly disc?: number;
  readonly number?: number;
  readonly seconds?: number;
  /** In bytes; for a part, its share of the file. */
  readonly size: number;
  /** The extension, in lower case. */
  readonly format: string;
  /** Bits a second. */
  readonly bitrate?: number;
  readonly lossless: boolean;
  readonly hasCover: boolean;
}

/** A track's id, or a file's path with the start of a part in it. A path alone means all parts of the file. */
export type TrackReference = number | { readonly path: string; readonly from?: number };

/** `album` is by album artist, album, disc and number. `best`, `newest`, `most-played` and `last-played` descend. */
export const TRACK_ORDERS = ['album', 'path', 'best', 'newest', 'most-played', 'last-played', 'random'] as const;
export type TrackOrder = (typeof TRACK_ORDERS)[number];

/** Selects the tracks that meet all the given criteria. `{}` selects all tracks. */
export interface LibraryQuery {
  /** Words to search for. */
  readonly text?: string;
  /** A condition of the rule language, such as `%genre% = "Jazz" and %_rating% >= 4`. */
  readonly filter?: string;
  /** The absolute path of a playlist or a list of songs. It is read anew when it changes. */
  readonly list?: string;
  /** Without it, all but the pictures that belong to an album or a film. */
  readonly kind?: MediaKind;
  /** Leaves those pictures out even if `kind` is `image`. */
  readonly withoutArtwork?: boolean;
  /** An absolute path. Its subfolders are included. */
  readonly folder?: string;
  /** The tree nodes that the tracks must be under. An empty value selects the tracks that have no value. */
  readonly within?: readonly { readonly template: string; readonly value: string }[];
  readonly onlineOnly?: boolean;
  /** Default: the best matches first if there is a `text`, the order of a `list`, else `album`. */
  readonly order?: TrackOrder;
  /** The maximum number of tracks, counted from the start of the order. */
  readonly most?: number;
}

export interface Page {
  readonly offset?: number;
  /** Default: 200. `Infinity` gives all. */
  readonly limit?: number;
}

export interface SearchRequest extends Page {
  readonly query: LibraryQuery;
}

export interface SearchResult {
  readonly tracks: readonly LibraryTrack[];
  readonly total: number;
  /** Whether `total` is only a lower bound, because a word search stops counting some way past the page. */
  readonly totalIsPartial: boolean;
  /** Nothing matched as typed, so these are the matches with a letter corrected. */
  readonly corrected: boolean;
  readonly problems: readonly Problem[];
}

export interface BrowseRequest extends Page {
  /** The node that is opened; `{}` or a filter at the top. */
  readonly query: LibraryQuery;
  /** A template for each level, from the top, such as `['%genre%', '%artist%', '%album%']`. */
  readonly levels: readonly string[] | 'folders';
}

export interface LibraryNode {
  /** Empty for the tracks that have no value. */
  readonly label: string;
  /** The query for its tracks, used to open, play or export the node. */
  readonly query: LibraryQuery;
  readonly tracks: number;
  /** Whether any of them is online. */
  readonly online: boolean;
}

/** One page of a node's children. Paging counts the nodes first, then the tracks. */
export interface BrowseResult {
  readonly nodes: readonly LibraryNode[];
  readonly tracks: readonly LibraryTrack[];
  readonly total: number;
}

export interface Album extends LibraryNode {
  readonly artist: string;
  readonly year?: number;
  /** A track with an embedded cover, or else a picture in the album's folder. Absent while offline. */
  readonly cover?: { readonly path: string; readonly embedded: boolean };
}

export interface SmartPlaylist {
  readonly name: string;
  readonly query: LibraryQuery;
  /** Set for Best of, Newest and the other built-in playlists, which cannot be removed. */
  readonly builtIn?: boolean;
}

/** A playlist that a scan has found on a device. */
export interface PlaylistFile {
  readonly path: string;
  readonly device: string;
  readonly online: boolean;
}

export interface LibraryStatus {
  /** Empty until a folder is added. */
  readonly devices: readonly Device[];
  readonly playlists: readonly SmartPlaylist[];
  /** The group names and property names that are in use. */
  readonly groups: readonly string[];
  readonly properties: readonly string[];
  readonly problems: readonly Problem[];
}

export interface AddRequest {
  readonly path: string;
  readonly name?: string;
  readonly exclusions?: readonly string[];
}

/** `device` is an id, a name or a path. The next update acts on new exclusions. */
export interface DeviceEdit extends Partial<AddRequest> {
  readonly device: number | string;
}

export interface UpdateRequest {
  /** Ids, names or paths. Default: all. */
  readonly devices?: readonly (number | string)[];
  /** Reads every file again. */
  readonly rebuild?: boolean;
}

/** The counts are of tracks, so they leave out covers. */
export interface UpdateReport {
  readonly added: number;
  readonly changed: number;
  readonly moved: number;
  readonly removed: number;
  /** The number of files that were opened. */
  readonly read: number;
  readonly problems: readonly Problem[];
}

export interface UserDataEdit {
  readonly tracks: readonly TrackReference[] | LibraryQuery;
  /** From 0 to 5, in halves. 0 removes it. */
  readonly rating?: number;
  readonly addGroups?: readonly string[];
  readonly removeGroups?: readonly string[];
  /** An empty text removes the property. */
  readonly properties?: Readonly<Record<string, string>>;
  /** Lets the caller undo this edit later, rather than the latest. */
  readonly key?: string;
}

export interface UndoneEdit {
  /** Such as `rating 4 for "a.mp3"`. */
  readonly title: string;
  readonly tracks: number;
  /** The number of tracks that stay as they are, because they were changed again since. */
  readonly kept: number;
}

export interface Play {
  readonly time: number;
  readonly track: LibraryTrack;
}

export interface PickRequest {
  readonly query: LibraryQuery;
  readonly count: number;
  /** The tracks that were played or are queued, the oldest first. */
  readonly recent?: readonly TrackReference[];
  readonly seed?: number;
}

export const FINDING_KINDS = [
  'missing-tags',
  'missing-cover',
  'track-gap',
  'album-disagrees',
  'spellings',
  'garbled-tags',
] as const;
export type FindingKind = (typeof FINDING_KINDS)[number];

export interface Fix {
  readonly path: string;
  readonly fields?: TagValues;
  /** The path of a picture to embed. */
  readonly cover?: string;
}

export interface Finding {
  readonly kind: FindingKind;
  /** The album, folder or artist. */
  readonly subject: string;
  /** Sentences that say what is wrong. */
  readonly message: string;
  readonly paths: readonly string[];
  /** Empty where nothing can be proposed, as for a track that is not there. */
  readonly fixes: readonly Fix[];
}

export interface HealthRequest extends Page {
  readonly query?: LibraryQuery;
  /** Only this check is run. Default: all. */
  readonly kind?: FindingKind;
}

export interface HealthReport {
  readonly findings: readonly Finding[];
  /** The number of findings on all pages. */
  readonly total: number;
}

export interface Amount {
  readonly tracks: number;
  readonly seconds: number;
  readonly size: number;
  readonly plays: number;
}

export interface Share extends Amount {
  /** Empty for the tracks that have no value. */
  readonly label: string;
  readonly query: LibraryQuery;
}

/** Years ascend; the others have the most tracks first. */
export interface Statistics extends Record<'genres' | 'years' | 'formats' | 'devices', readonly Share[]> {
  readonly total: Amount;
  /** The most played artists, the most plays first. */
  readonly artists: readonly Share[];
  /** The plays of every month from the first play to the last, by local time. A month is written `2024-03`. */
  readonly months: readonly { readonly month: string; readonly plays: number }[];
}

export interface DiskNode {
  readonly name: string;
  readonly path: string;
  /** `rest` stands for the entries that are too small to show, and has its folder's path. */
  readonly kind: 'folder' | 'file' | 'rest';
  readonly size: number;
  readonly files: number;
  /** A file's type, or the type that takes up the most space in a folder. */
  readonly type: FileType;
  /** The largest first. Absent below the depth that was asked for. */
  readonly children?: readonly DiskNode[];
}

export interface DiskUse {
  readonly root: DiskNode;
  /** The largest first. */
  readonly types: readonly { readonly type: FileType; readonly size: number; readonly files: number }[];
  readonly extensions: readonly { readonly extension: string; readonly size: number; readonly files: number }[];
  readonly problems: readonly Problem[];
}
