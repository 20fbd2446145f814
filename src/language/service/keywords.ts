/** The words of the language that are neither rules nor placeholders, with what they mean. */
import type { Comparison } from '../syntax/tree';

export const BLOCK_WORDS = {
  when: 'Runs the rules in its braces for the files for which a condition holds.',
  else: 'Runs the rules in its braces for the files that no `when` before it took.',
} as const;

export const JOINING_WORDS = {
  and: 'Holds if both conditions hold.',
  or: 'Holds if one of the conditions holds.',
  not: 'Holds if the condition does not.',
} as const;

export const COMPARISON_MEANINGS: Readonly<Record<Comparison, string>> = {
  '=': 'Is equal to. Letter case is ignored.',
  '!=': 'Is not equal to.',
  '<': 'Is less than, or earlier than.',
  '<=': 'Is at most.',
  '>': 'Is greater than, or later than.',
  '>=': 'Is at least.',
  contains: 'Has this text in it. Letter case is ignored.',
  like: 'Fits a mask, such as `"IMG_*"`.',
  matches: 'Fits a pattern, such as `/^\\d+/`.',
};
