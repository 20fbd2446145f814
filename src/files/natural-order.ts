/**
 * Natural order: 2 before 10, ignoring case and accents, a folder's entries right after it. No collator is used, as
 * its order differs between locales and versions and is far slower.
 */
import { RadixSort } from './radix-sort';

/** Keys one after another in an array of numbers, which costs the garbage collector nothing. */
class Keys {
  units = new Uint16Array(256);
  length = 0;

  add(text: string): void {
    if (this.addFolded(text, 0x7f)) return;
    const withoutAccents = text.normalize('NFKD').replace(/\p{Mn}/gu, '');
    this.addFolded(withoutAccents.toLowerCase(), 0xffff);
  }

  /** Adds nothing, and returns false, if the text has a character above `highest`. */
  private addFolded(plain: string, highest: number): boolean {
    this.reserve(3 * plain.length);
    const { units } = this;
    let end = this.length;
    for (let at = 0; at < plain.length;) {
      const code = plain.charCodeAt(at);
      if (isDigit(code)) {
        let last = at;
        while (last + 1 < plain.length && isDigit(plain.charCodeAt(last + 1))) last++;
        while (at < last && plain.charCodeAt(at) === 0x30) at++;
        units[end++] = 0x30;
        units[end++] = last + 1 - at;
        while (at <= last) units[end++] = plain.charCodeAt(at++);
        continue;
      }
      if (code > highest) return false;
      // A dot comes early so that `a.txt` stands before `a 2.txt`.
      units[end++] = code === 0x2f ? 0 : code === 0x2e ? 1 : code >= 0x41 && code <= 0x5a ? code + 0x20 : code;
      at++;
    }
    this.length = end;
    return true;
  }

  reserve(more: number): void {
    if (this.length + more <= this.units.length) return;
    const larger = new Uint16Array(2 * this.length + more);
    larger.set(this.units.subarray(0, this.length));
    this.units = larger;
  }
}

const single = new Keys();

/** Returns a sort key: comparing two keys with `<` gives natural order. */
export function naturalKey(text: string): string {
  single.length = 0;
  single.add(text);
  let key = '';
  for (let at = 0; at < single.length; at += 4096) {
    key += Reflect.apply(
      String.fromCharCode,
      undefined,
      single.units.subarray(at, Math.min(at + 4096, single.length)),
    ) as string;
  }
  return key;
}

function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

function compareText(one: string, other: string): number {
  return one < other ? -1 : one > other ? 1 : 0;
}

export function compareNaturally(one: string, other: string): number {
  return compareText(naturalKey(one), naturalKey(other)) || compareText(one, other);
}

/** For fewer items, a radix sort is not worth compiling. */
const MANY = 2000;
const SAMPLES = 64;

/** Whether many neighbours are out of order. The built-in sort is quick only if few are. */
function looksShuffled(count: number, compare: (one: number, other: number) => number): boolean {
  const places = Array.from({ length: SAMPLES }, (_, at) => Math.floor((at * (count - 1)) / SAMPLES));
  return places.filter((at) => compare(at, at + 1) > 0).length > SAMPLES / 4;
}

/** A stable sort into a new array. */
export function sortNaturally<Item>(items: readonly Item[], textOf: (item: Item) => string): Item[] {
  const order = naturalOrder(items, textOf);
  return items.map((_, at) => items[order[at]!]!);
}

/** Returns the indexes of the items in the order of `sortNaturally`. */
export function naturalOrder<Item>(items: readonly Item[], textOf: (item: Item) => string): ArrayLike<number> {
  const keys = new Keys();
  keys.reserve(32 * items.length);
  const starts = new Uint32Array(items.length + 1);
  items.forEach((item, index) => {
    keys.add(textOf(item));
    starts[index + 1] = keys.length;
  });
  const { units } = keys;
  const compare = (one: number, other: number, depth = 0): number => {
    let at = starts[one]! + depth;
    let otherAt = starts[other]! + depth;
    const end = starts[one + 1]!;
    const otherEnd = starts[other + 1]!;
    for (; at < end && otherAt < otherEnd; at++, otherAt++) {
      if (units[at] !== units[otherAt]) return units[at]! - units[otherAt]!;
    }
    return end - at - (otherEnd - otherAt) || compareText(textOf(items[one]!), textOf(items[other]!));
  };
  if (items.length < MANY || !looksShuffled(items.length, compare))
    return items.map((_, index) => index).toSorted(compare);
  const order = new Uint32Array(items.length).map((_, index) => index);
  new RadixSort(units, starts, order, compare).sort();
  return order;
}
