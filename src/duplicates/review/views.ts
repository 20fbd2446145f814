/** The plain data that passes between the panel and a review. */
import type { Problem } from '../../files/problem';
import type { Reason } from '../choosing/keep-rules';
import type { Member, Method } from '../search';

/** How many files of a group stand side by side. */
export const COLUMNS = 10;

export interface Viewpoint {
  /** The rows that are wanted. */
  readonly from: number;
  readonly to: number;
  /** The current group, as the path of one of its files. If that is gone, `row` is used. */
  readonly key?: string | undefined;
  readonly row: number;
  /** The current file in it. */
  readonly column: number;
}

export type Edit =
  /** `select-all` and `clear-all` act on every group that passes the filter. */
  | { readonly kind: 'select-all' | 'clear-all' | 'undo' }
  | { readonly kind: 'select' | 'clear' | 'dismiss-group' | 'open-or-close'; readonly key: string }
  | { readonly kind: 'toggle' | 'keep-only' | 'dismiss-file'; readonly key: string; readonly column: number };

export type Refusal = 'protected' | 'last-copy' | 'excerpt' | 'folders';

export interface Row {
  readonly key: string;
  readonly name: string;
  readonly folder: string;
  readonly files: number;
  readonly marked: number;
  readonly saving: number;
  readonly similarity: number;
  /** Present if the row stands for folders that are copies of each other. `files` then counts the folders. */
  readonly folders?: FolderSummary;
  /** Whether it is a group of an opened finding. */
  readonly isInner?: boolean;
}

export interface FolderSummary {
  /** How many files each folder holds. */
  readonly files: number;
  /** Whether its groups are listed below it. */
  readonly isOpen: boolean;
}

export interface ShownFile extends Member {
  readonly name: string;
  readonly folder: string;
  readonly isMarked: boolean;
  readonly isProtected: boolean;
  /** For a folder: whether only some of its files are marked. */
  readonly isPartlyMarked?: boolean;
  /** Present on the file that the rules would keep. */
  readonly bestFor?: Reason | undefined;
}

export interface CurrentGroup {
  readonly key: string;
  readonly row: number;
  readonly count: number;
  /** The column of the first of `files`. */
  readonly first: number;
  readonly files: readonly ShownFile[];
  /** Present if `files` are folders. */
  readonly folders?: FolderSummary;
}

export interface Totals {
  readonly groups: number;
  /** The length of the list, in which copies of a folder take one row. */
  readonly rows: number;
  /** How many findings are copies of folders. */
  readonly folders: number;
  readonly saving: number;
  readonly marked: number;
  readonly markedBytes: number;
}

export interface ReviewView {
  readonly by: Method;
  readonly state: 'searching' | 'done' | 'cancelled';
  readonly searched: number;
  /** The totals of the groups that pass the filter. */
  readonly totals: Totals;
  /** How many groups the search found, whatever has become of them. */
  readonly found: number;
  /** Whether no group is shown although some were not cleared: all their files have gone, as with an unplugged drive. */
  readonly isOutOfReach: boolean;
  readonly canUndo: boolean;
  readonly problemCount: number;
  /** The first problems, with paths as they are shown. */
  readonly problems: readonly Problem[];
  readonly from: number;
  readonly rows: readonly Row[];
  readonly current?: CurrentGroup | undefined;
}

export interface FileFacts {
  readonly path: string;
  readonly isAudio: boolean;
  readonly hasPicture: boolean;
  /** Set for a video, whose picture is a frame that the page takes. */
  readonly isVideo?: boolean;
  /** Text by its label, in the order to show. */
  readonly facts: Readonly<Record<string, string>>;
}
