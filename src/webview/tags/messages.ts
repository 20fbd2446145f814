import * as v from 'valibot';
import { PICTURE_KINDS, TAG_KINDS } from '../../metadata/tag-edit';
import {
  DETAILS,
  type Assistance,
  type Detail,
  type DetailName,
  type FieldSheet,
  type Tally,
} from '../../tagging/sheet';

const text = v.string();
const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const kind = <const Kind extends string, Entries extends v.ObjectEntries>(name: Kind, entries: Entries) =>
  v.object({ kind: v.literal(name), ...entries });

const SET = kind('set', { field: text, text, plain: v.optional(v.boolean()) });
const PARSE = kind('parse', { pattern: text, keep: v.boolean() });

/** The page can hand over a picture's bytes, but never name a file to read. */
const ACTION = v.variant('kind', [
  SET,
  PARSE,
  kind('add-picture', { from: v.instance(Uint8Array), as: v.literal('front') }),
  kind('folder-picture', {}),
  kind('change-picture', { id: text, as: v.optional(v.picklist(PICTURE_KINDS)), description: v.optional(text) }),
  kind('share-picture', { id: text }),
  kind('remove-picture', { id: v.optional(text) }),
  kind('set-frame', { tag: v.picklist(TAG_KINDS), key: text, text }),
  kind('remove-tag', { tag: v.picklist(TAG_KINDS) }),
  kind('restore', { fields: v.array(text) }),
  kind('take-back', { part: v.picklist(['pictures', 'frames']) }),
]);

/**
 * `selection` names the files that the page was showing, so that a click on another line cannot redirect an edit.
 * `box` names the text box that awaits the answer.
 */
export const FROM_PAGE = v.variant('kind', [
  kind('ready', { details: v.array(v.picklist(DETAILS)) }),
  kind('watch', { details: v.array(v.picklist(DETAILS)) }),
  kind('read-anyway', { selection: count }),
  kind('act', { selection: count, serial: count, box: v.optional(text), action: ACTION }),
  kind('assist', { selection: count, box: text, action: v.variant('kind', [SET, PARSE]), cursor: count }),
  kind('suggest', { selection: count, box: text, field: text }),
  kind('choose-picture', { selection: count, another: v.boolean() }),
  kind('drop-picture', { selection: count, address: text }),
  kind('open-picture', { selection: count, id: text }),
  kind('save-picture', { selection: count, id: text }),
  kind('resize-picture', { selection: count, id: v.optional(text) }),
  kind('step', { by: v.picklist([-1, 1]) }),
  kind('run', { command: v.picklist(['apply', 'review', 'batchRenameFolder']) }),
  kind('flushed', {}),
]);

export type FromPage = v.InferOutput<typeof FROM_PAGE>;
export type PageAction = v.InferOutput<typeof ACTION>;
export type TypedAction = PageAction & { kind: 'set' | 'parse' };

export interface SheetMessage {
  readonly kind: 'sheet';
  readonly selection: number;
  /** The serial number of the last action that it reflects. */
  readonly done: number;
  /** Of the one file, if there is just one. */
  readonly name?: string | undefined;
  readonly files: number;
  readonly sheet: FieldSheet;
  /** The fields that the listing has columns for. */
  readonly columns: readonly string[];
  readonly edited: { readonly pictures: boolean; readonly frames: boolean; readonly listing: boolean };
  readonly inListing: boolean;
}

export type ToPage =
  | SheetMessage
  | { readonly kind: 'idle'; readonly reason: 'no-listing' | 'no-files' | 'too-many' }
  /** Other files are selected, whose sheet will follow. */
  | { readonly kind: 'reading' }
  | { readonly kind: 'detail'; readonly selection: number; readonly detail: Detail }
  /** There are so many files that it is read only when asked for. */
  | { readonly kind: 'deferred'; readonly selection: number; readonly name: DetailName }
  | { readonly kind: 'assistance'; readonly box: string; readonly text: string; readonly assistance: Assistance }
  | { readonly kind: 'suggestions'; readonly box: string; readonly values: readonly Tally[] }
  | {
      readonly kind: 'refused';
      readonly box: string;
      readonly text: string;
      readonly message: string;
      readonly mayBePlain: boolean;
    }
  /** Hand over what is being typed, then answer `flushed`. */
  | { readonly kind: 'flush' }
  | { readonly kind: 'reveal'; readonly section: 'fields' | 'name' };
