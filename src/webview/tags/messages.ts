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
import type { UnenteredText } from '../../tagging/typed-text';

const text = v.string();
/** The key of the files that the page was showing, so that a click on another line cannot redirect an edit. */
const selection = v.string();
const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const kind = <const Kind extends string, Entries extends v.ObjectEntries>(name: Kind, entries: Entries) =>
  v.object({ kind: v.literal(name), ...entries });

const SET = kind('set', {
  field: text,
  text,
  plain: v.optional(v.boolean()),
  joins: v.optional(v.picklist(['start', 'end'])),
  adds: v.optional(v.boolean()),
});
const SET_FRAME = kind('set-frame', { tag: v.picklist(TAG_KINDS), key: text, text });
const PARSE = kind('parse', { pattern: text, keep: v.boolean() });

/** The page can hand over a picture's bytes, but never name a file to read. */
const ACTION = v.variant('kind', [
  SET,
  PARSE,
  kind('remove-value', { field: text, value: text }),
  kind('add-picture', { from: v.instance(Uint8Array), as: v.literal('front') }),
  kind('folder-picture', {}),
  kind('change-picture', { id: text, as: v.picklist(PICTURE_KINDS) }),
  kind('share-picture', { id: text }),
  kind('remove-picture', { id: v.optional(text) }),
  SET_FRAME,
  kind('remove-tag', { tag: v.picklist(TAG_KINDS) }),
  kind('restore', { fields: v.array(text) }),
  kind('take-back', { part: v.picklist(['pictures', 'frames', 'chapters']) }),
]);

/** `box` names the text box that awaits the answer. */
export const FROM_PAGE = v.variant('kind', [
  kind('ready', { details: v.array(v.picklist(DETAILS)) }),
  kind('watch', { details: v.array(v.picklist(DETAILS)) }),
  kind('read-anyway', { selection }),
  kind('act', { selection, action: ACTION }),
  /** Sent at every change of a box, since VS Code can discard the page at any moment. */
  kind('text', {
    selection,
    state: v.picklist(['begun', 'continued', 'entered', 'taken-back']),
    action: v.variant('kind', [SET, SET_FRAME, kind('change-picture', { id: text, description: text })]),
  }),
  kind('assist', { selection, box: text, action: v.variant('kind', [SET, PARSE]), cursor: count }),
  kind('suggest', { selection, box: text, field: text }),
  kind('edit-timed', { selection, part: v.picklist(['chapters', 'lyrics']), imports: v.boolean() }),
  kind('choose-picture', { selection, another: v.boolean() }),
  kind('drop-picture', { selection, address: text }),
  kind('open-picture', { selection, id: text }),
  kind('save-picture', { selection, id: text }),
  kind('resize-picture', { selection, id: v.optional(text) }),
  /** Goes to the next or previous file. The page chooses its key, `next`, so that the user can type for it at once. */
  kind('step', { selection, by: v.picklist([-1, 1]), next: selection }),
  kind('run', { command: v.picklist(['apply', 'review', 'batchRenameFolder']) }),
  kind('flushed', {}),
  /** The page has got the focus, perhaps after a click on another line. The host answers with `selected`. */
  kind('focused', {}),
]);

export type FromPage = v.InferOutput<typeof FROM_PAGE>;
export type PageAction = v.InferOutput<typeof ACTION>;
export type TypedAction = PageAction & { kind: 'set' | 'parse' };

export const MOST_STEPS_AHEAD = 1000;

export interface SheetMessage {
  readonly kind: 'sheet';
  readonly selection: string;
  /** How many files Page Up and Page Down can reach from these, up to `MOST_STEPS_AHEAD`. */
  readonly steps: { readonly up: number; readonly down: number };
  readonly unentered: readonly UnenteredText[];
  /** The file's name, if exactly one is selected. */
  readonly name?: string | undefined;
  readonly files: number;
  readonly sheet: FieldSheet;
  /** How many files the sheet leaves out, as they are still being read. A whole sheet follows. */
  readonly unread?: number;
  /** The fields that the listing has columns for. */
  readonly columns: readonly string[];
  readonly edited: {
    readonly pictures: boolean;
    readonly frames: boolean;
    readonly chapters?: boolean;
    readonly listing: boolean;
  };
  readonly inListing: boolean;
}

export type ToPage =
  | SheetMessage
  | { readonly kind: 'idle'; readonly reason: 'no-listing' | 'no-files' | 'too-many' }
  /** The files that were selected when the page got the focus. */
  | { readonly kind: 'selected'; readonly selection: string }
  /** Other files are selected, whose sheet will follow. */
  | { readonly kind: 'reading'; readonly selection: string }
  | { readonly kind: 'detail'; readonly detail: Detail }
  /** So many files are selected that this detail is read only on request. */
  | { readonly kind: 'deferred'; readonly name: DetailName }
  | { readonly kind: 'assistance'; readonly box: string; readonly text: string; readonly assistance: Assistance }
  | { readonly kind: 'suggestions'; readonly box: string; readonly values: readonly Tally[] }
  /** Asks the page to enter what is being typed, and then to answer `flushed`. */
  | { readonly kind: 'flush' }
  | { readonly kind: 'reveal'; readonly section: 'fields' | 'name' | 'refused' };
