/** Scores how much a change to a text differs from the change that an example shows. */
import { kindAt } from './tokens';

/** From this oddness on, a result counts as mangled. */
export const MANGLED = 0.9;

export interface Traits {
  readonly text: string;
  readonly lower: string;
  readonly outline: string;
  readonly words: readonly string[];
  /** Without zeros in front. */
  readonly numbers: readonly string[];
  readonly widths: readonly number[];
  readonly signs: readonly string[];
  readonly letterCase: readonly boolean[];
}

export interface Change {
  readonly before: Traits;
  readonly after: Traits;
  readonly lostWords: readonly string[];
  readonly lostNumbers: readonly string[];
  /** The words and numbers that the old text does not have. */
  readonly added: readonly string[];
  /** Nothing of the old text is left, so it says nothing about the new one. */
  readonly isRewritten: boolean;
  /** If the new text is a part of the old one: the signs that stood before and after it. */
  readonly cuts: readonly string[] | undefined;
}

export function differences(example: Change, change: Change): number {
  const isBlank = ({ words, numbers }: Traits): boolean => words.length + numbers.length === 0;
  if (isBlank(change.after)) return isBlank(example.after) ? 0 : 2;
  if (example.isRewritten) return oddSigns(example, change) / 2;
  if (change.isRewritten && example.added.length === 0) return 1.2;
  // The example gave up a part of its text. This text has nothing like that part, and merely gained the fixed text.
  const isUnlike =
    example.before.signs.length > 0 && !change.before.signs.some((run) => example.before.signs.includes(run));
  const onlyGains = change.after.text.includes(change.before.text) && example.lostWords.length > 0;
  if (isUnlike && onlyGains && change.after.numbers.length < example.after.numbers.length) return MANGLED;
  const sameBefore = example.before.outline === change.before.outline;
  const outline = example.after.outline === change.after.outline ? 0 : sameBefore ? 0.4 : 0.08;
  const letterCase = example.after.letterCase.some(
    (holds, at) => holds && !example.before.letterCase[at] && !change.after.letterCase[at],
  );
  return (
    outline +
    (letterCase ? 0.4 : 0) +
    oddSigns(example, change) +
    oddNumbers(example, change) +
    oddWords(example, change)
  );
}

function oddSigns(example: Change, { before, after, cuts }: Change): number {
  const cutsElsewhere = (cut: string, side: number): boolean => cut !== cuts![side] && before.signs.includes(cut);
  let odd = cuts && example.cuts?.some(cutsElsewhere) ? 0.4 : 0;
  for (const end of [0, -1]) {
    const kindIn = ({ text }: Traits): string | undefined => kindAt(text, end === 0 ? 0 : text.length - 1);
    if (kindIn(after) === kindIn(example.after)) continue;
    const dangles = /[\s._,-]/.test(after.text.at(end)!) && after.text.at(end) !== before.text.at(end);
    odd += dangles ? 1 : 0.1;
  }
  const isNew = (run: string): boolean => !example.after.signs.includes(run) && !before.signs.includes(run);
  if (after.signs.some((run) => isNew(run) && /[\s._-]{2}|\(\)/.test(run))) odd += 0.5;
  const remains = (sign: string): boolean => !example.after.text.includes(sign) && after.text.includes(sign);
  // A sign that went with a removed part may well stand in the part that is kept.
  if (example.before.signs.some((run) => run.split('').some(remains)))
    odd += example.lostWords.length > 0 ? 0.08 : 0.35;
  const isUnbalanced = ({ text }: Traits): boolean => text.split(/[([]/).length !== text.split(/[)\]]/).length;
  if (isUnbalanced(after) && !isUnbalanced(before) && !isUnbalanced(example.after)) odd += 0.8;
  return odd;
}

function oddNumbers(example: Change, change: Change): number {
  const [wanted, found] = [example.after.numbers.length, change.after.numbers.length];
  const sameGrowth = wanted - example.before.numbers.length === found - change.before.numbers.length;
  let odd = wanted === found || sameGrowth ? 0 : 0.4;
  if (change.lostNumbers.length > example.lostNumbers.length)
    odd += example.lostNumbers.length > 0 ? 0.1 : example.lostWords.length > 0 ? 0.25 : 0.8;
  const isPadded = (at: number): boolean => example.after.widths[at]! > example.after.numbers[at]!.length;
  if (wanted === found && change.after.widths.some((width, at) => isPadded(at) && width < example.after.widths[at]!))
    odd += 0.3;
  return odd;
}

function oddWords(example: Change, change: Change): number {
  let odd = 0;
  if (change.lostWords.length > example.lostWords.length) odd += example.lostWords.length === 0 ? 0.9 : 0.06;
  if (example.lostWords.some((word) => word.length > 1 && change.after.words.includes(word))) odd += 0.3;
  const repeats = ({ before, after }: Change): boolean =>
    after.words.some(
      (word, at) => after.words.indexOf(word) < at && before.words.filter((old) => old === word).length === 1,
    );
  if (change.before.words.length < example.before.words.length && repeats(change) && !repeats(example)) odd += 0.9;
  // What both add is fixed text. Anything more, where the example has nothing more, is a word or number cut in two.
  const isFixed = (item: string): boolean => example.after.words.includes(item) || example.after.numbers.includes(item);
  const exampleInvents = example.added.some(
    (item) => !change.after.words.includes(item) && !change.after.numbers.includes(item),
  );
  const isJoined = change.after.words.join('') === change.before.words.join('') && change.lostNumbers.length === 0;
  if (!exampleInvents && !isJoined && !change.added.every(isFixed)) odd += 0.9;
  return odd;
}
