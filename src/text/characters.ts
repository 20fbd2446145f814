/** Positions and lengths count what a reader takes for one character. */

const MAY_COMBINE = /[^\0-\f\x0e-\u02ff]/;
let segmenter: Intl.Segmenter | undefined;

/** Whether every UTF-16 unit is a character of its own, and composed. */
function isSimple(text: string): boolean {
  return !MAY_COMBINE.test(text);
}

export function charactersOf(text: string): string[] {
  if (isSimple(text)) return text.split('');
  segmenter ??= new Intl.Segmenter('en', { granularity: 'grapheme' });
  const characters: string[] = [];
  // The segmenter takes time in the square of the length, so a long text goes in pieces.
  for (let at = 0; at < text.length;) {
    const piece = Array.from(segmenter.segment(text.slice(at, at + 512)), ({ segment }) => segment);
    // A piece may end inside a character, and even inside a surrogate pair.
    if (at + 512 < text.length) piece.length = Math.max(1, piece.length - 2);
    for (const character of piece) at += characters[characters.push(character) - 1]!.length;
  }
  return characters;
}

export function lengthOf(text: string): number {
  return isSimple(text) ? text.length : charactersOf(text).length;
}

/** Like `String.slice`, but counts whole characters. */
export function sliceCharacters(text: string, start: number, end?: number): string {
  return isSimple(text) ? text.slice(start, end) : charactersOf(text).slice(start, end).join('');
}

export function composed(text: string): string {
  return isSimple(text) ? text : text.normalize('NFC');
}

/** Returns a key that is equal for texts that differ only in case or Unicode form. */
export function folded(text: string): string {
  return composed(text).toLowerCase().replaceAll('ς', 'σ');
}

export function reversed(text: string): string {
  return charactersOf(text).reverse().join('');
}

/** Drops every combining mark, in any script. That suits comparing, not text that is kept: see `stripAccents`. */
export function withoutMarks(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '');
}
