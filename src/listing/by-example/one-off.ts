/** Recognizes an edit that is about one file alone, for which an offer would only be in the way. */
import type { Draft } from '../draft/draft';
import { untypedRow } from '../steps/hand-edits';
import { pathKey } from '../text/row';
import type { Lesson } from './lesson';

const YEAR_OR_DATE = /(?<!\d)(?:(?:\d\d?[-._]){0,2}(?:19|20)\d\d(?:[-._]?\d\d?){0,2})(?!\d)/g;
const COPY_NUMBER = / ?\(\d+\)(?=(?:\.\w+)?$)/;

/** Whether the only example corrects a date, or adds a number to a name that another line has. */
export function isOneOff(draft: Draft, { typed }: Lesson): boolean {
  const [example] = typed;
  if (!example || typed.size > 1) return false;
  const [old, path] = [pathKey(untypedRow(draft, example[0]) ?? ''), pathKey(example[1])];
  const plain = path.replace(COPY_NUMBER, '');
  if (plain !== path && draft.lines.some(({ text }) => pathKey(text) === plain)) return true;
  const outline = (text: string): string => text.replace(YEAR_OR_DATE, (date) => date.replace(/\d/g, '0'));
  const changedNumbers = (old.match(/\d+/g) ?? []).filter((number, at) => number !== path.match(/\d+/g)?.[at]);
  return outline(old) === outline(path) && changedNumbers.length === 1;
}
