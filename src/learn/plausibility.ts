/**
 * Judges rules by the files that the user has not edited. A result is plausible if it differs from its old text in the
 * same ways as an example's result does.
 */
import { withoutZeros } from '../text/numerals';
import { differences, MANGLED, type Change, type Traits } from './oddness';
import { outlineOf, small, tokensOf, unique } from './tokens';
import { wordSwapOf } from './word-swaps';

/** What it costs if every other file gets a result that is plainly wrong. */
const WEIGHT = 8;

export type ResultCosts = (results: readonly string[], fromTags?: boolean) => number;

const CAMEL = /(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u;
const WORD_WITHOUT_CAPITAL = /(?<![\p{L}\p{M}\d'’])\p{Ll}/u;

/** The cost of the paths that are given twice. */
export function clashCost(paths: readonly string[]): number {
  return (WEIGHT * 1.2 * (paths.length - new Set(paths).size)) / Math.max(2, paths.length - 1);
}

export class Judge {
  private readonly known = new Map<string, Traits>();

  /** From 0 to 1: how alike two texts are built. */
  likeness(one: string, other: string): number {
    const [first, second] = [this.traitsOf(one), this.traitsOf(other)];
    const sharesWords = overlap(first.words, second.words);
    const sameStart = first.words[0] === second.words[0] ? 1 : 0;
    const details = (overlap(first.widths, second.widths) + Number(first.words.length === second.words.length)) / 2;
    return 0.65 * this.outlineLikeness(first, second) + 0.15 * sharesWords + 0.1 * sameStart + 0.1 * details;
  }

  /** Whether the new text has a word that the old one does not hold. */
  addsWords(old: string, result: string): boolean {
    return this.traitsOf(result).words.some((word) => !this.traitsOf(old).lower.includes(word));
  }

  /** Whether the new text has no word or number in common with the old one. */
  isRewritten(old: string, result: string): boolean {
    return this.changeOf(old, result).isRewritten;
  }

  /** Returns a function that gives the oddness of a result, about 0 to 2, for a row after the examples. `shouldStay` says which rows are like the unchanged examples, if more than their texts tells that. */
  oddness(
    texts: readonly string[],
    wanted: readonly string[],
    shouldStay?: (row: number) => boolean,
  ): (row: number, result: string) => number {
    const examples = wanted.map((text, row) => this.changeOf(texts[row]!, text));
    const changed = examples.filter(({ before, after }) => before !== after);
    const kept = examples.filter(({ before, after }) => before === after);
    const others = texts.slice(wanted.length).map((text) => this.traitsOf(text));
    // An example may remove a word that marks the files that are meant, as "Copy of" does.
    const markShares = changed.map(({ lostWords }) =>
      lostWords.length === 0
        ? 0
        : others.filter(({ words }) => lostWords.every((word) => words.includes(word))).length / others.length,
    );
    const lacksMark = (at: number, { words, outline }: Traits): boolean =>
      markShares[at]! > 0 &&
      !changed[at]!.lostWords.some((word) => words.includes(word)) &&
      (markShares[at]! >= 0.5 || outline === 'a' || outline !== changed[at]!.before.outline);

    const swaps = changed.map(({ before, after, isRewritten }) => {
      const swap = wordSwapOf(before, after);
      if (!swap || (isRewritten && !swap.isCorrection)) return undefined;
      // Another example may show that the same happens to other words.
      const isGeneral = changed.some(
        (other) =>
          !swap.removed.some((word) => other.before.words.includes(word)) &&
          (swap.isCorrection
            ? other.added.length + other.lostWords.length > 0
            : other.added.some((word) => swap.added.includes(word))),
      );
      return isGeneral ? undefined : swap;
    });
    const lacksSwapped = (at: number, { words }: Traits): boolean =>
      swaps[at]?.removed.every((word) => !words.includes(word)) ?? false;
    const overwrites = (at: number, { before, added, lostWords }: Change): boolean =>
      lacksSwapped(at, before) &&
      (swaps[at]!.isCorrection
        ? added.length + lostWords.length > 0
        : added.some((word) => swaps[at]!.added.includes(word)));

    const judge = (row: number, result: string): number => {
      const text = texts[row]!;
      const change = this.changeOf(text, result);
      const { before } = change;
      const nearest = (list: readonly Change[]): number =>
        Math.max(0, ...list.map((example) => this.likeness(example.before.text, text)));
      const looksKept = shouldStay?.(row) ?? (kept.length > 0 && nearest(kept) > nearest(changed));
      if (result === text) {
        const urges = changed.map((example, at) => {
          const looksDone = before.outline === example.after.outline && before.outline !== example.before.outline;
          return looksDone || lacksMark(at, before) || lacksSwapped(at, before)
            ? 0.05
            : 0.2 + 0.5 * this.outlineLikeness(before, example.before) ** 2;
        });
        return looksKept ? 0 : Math.max(0, ...urges);
      }
      const odd = changed.map((example, at) => {
        const losesOnlyMark = markShares[at]! >= 0.5 || lacksMark(at, before);
        const losesMore = losesOnlyMark && change.lostWords.some((word) => !example.lostWords.includes(word));
        const overwriting = overwrites(at, change) ? (swaps[at]!.isCorrection ? MANGLED : 0.6) : 0;
        return differences(example, change) + Math.max(overwriting, losesMore && !example.isRewritten ? 0.4 : 0);
      });
      return Math.min(2, ...odd) + (looksKept ? 0.3 : 0);
    };
    const known = texts.map(() => new Map<string, number>());
    return (row, result) => {
      if (changed.length === 0) return 0;
      if (!known[row]!.has(result)) known[row]!.set(result, judge(row, result));
      return known[row]!.get(result)!;
    };
  }

  /**
   * Returns a function that gives the cost of a program's results. Where the examples need tags for their new words, a
   * name that is made `fromTags` alone is not compared with the old one, which says nothing about it.
   */
  costs(texts: readonly string[], wanted: readonly string[], shouldStay?: (row: number) => boolean): ResultCosts {
    const oddness = this.oddness(texts, wanted, shouldStay);
    const addsWords = wanted.every((text, row) => this.addsWords(texts[row]!, text));
    return (results, fromTags) => {
      let sum = 0;
      for (let row = wanted.length; row < texts.length; row++) {
        if (!(fromTags && addsWords && results[row] !== texts[row])) sum += oddness(row, results[row]!);
      }
      return (WEIGHT * sum) / Math.max(2, texts.length - wanted.length);
    };
  }

  private outlineLikeness(one: Traits, other: Traits): number {
    const pairsOf = ({ outline }: Traits): string[] =>
      Array.from({ length: outline.length + 1 }, (_, at) => (outline[at - 1] ?? '\n') + (outline[at] ?? '\n'));
    return one.outline === other.outline ? 1 : 0.9 * overlap(pairsOf(one), pairsOf(other));
  }

  private changeOf(old: string, result: string): Change {
    const [before, after] = [this.traitsOf(old), this.traitsOf(result)];
    const isKept = (word: string): boolean => (word.length > 2 ? after.lower : after.words).includes(word);
    const lostWords = before.words.filter((word) => !isKept(word));
    const lostNumbers = before.numbers.filter((number) => !after.numbers.includes(number));
    return {
      before,
      after,
      cuts: cutsOf(before.lower, after.lower),
      lostWords,
      lostNumbers,
      isRewritten:
        !before.words.some((word) => after.words.some((kept) => word.includes(kept) || kept.includes(word))) &&
        !before.numbers.some((number) => after.numbers.some((kept) => isTakenFrom(number, kept))) &&
        old !== result,
      added: [
        ...after.words.filter((word) => !before.words.includes(word)),
        ...after.numbers.filter((number) => !before.numbers.includes(number)),
      ],
    };
  }

  private traitsOf(text: string): Traits {
    let traits = this.known.get(text);
    if (traits) return traits;
    const [words, digits, signs]: [string[], string[], string[]] = [[], [], []];
    for (const token of tokensOf(text)) {
      if (token.kind === 'word') words.push(...token.text.split(CAMEL).map(small));
      else (token.kind === 'number' ? digits : signs).push(token.text);
    }
    traits = {
      text,
      lower: small(text),
      outline: outlineOf(text),
      words,
      numbers: digits.map(withoutZeros),
      widths: digits.map(({ length }) => length),
      signs,
      letterCase: [
        text === text.toLowerCase(),
        text === text.toUpperCase(),
        !WORD_WITHOUT_CAPITAL.test(text),
        !/\p{Lu}\p{Lu}/u.test(text),
        !/[^\0-\x7f]/.test(text),
      ],
    };
    this.known.set(text, traits);
    return traits;
  }
}

/** Whether `part` comes from this number. A lone digit is in many numbers by chance, so it must be the whole number. */
function isTakenFrom(number: string, part: string): boolean {
  return part.length > 1 ? number.includes(part) : number === part;
}

function cutsOf(old: string, result: string): string[] | undefined {
  const at = old.indexOf(result);
  if (at < 0 || old === result) return undefined;
  const [before, after] = [tokensOf(old.slice(0, at)).at(-1), tokensOf(old.slice(at + result.length))[0]];
  return [before, after].map((token) => (token?.kind === 'signs' ? token.text : (token?.kind ?? '')));
}

/** The share of their distinct items that two lists have in common. */
function overlap<Item>(one: readonly Item[], other: readonly Item[]): number {
  const [first, second] = [unique(one), unique(other)];
  const shared = first.filter((item) => second.includes(item)).length;
  return first.length + second.length === 0 ? 1 : (2 * shared) / (first.length + second.length);
}
