const NOT_ASCII = /[^\0-\x7f]/;

/**
 * Keys that compare with `<` in natural order: 2 before 10, blind to case and accents, a folder's entries right
 * after it. No collator is used, as its order differs between locales and versions and is far slower.
 */
export function naturalKey(text: string): string {
  const plain = NOT_ASCII.test(text) ? text.normalize('NFKD').replace(/\p{Mn}/gu, '') : text;
  const lower = plain.toLowerCase();
  let key = '';
  let copied = 0;
  for (let at = 0; at < lower.length; at++) {
    const code = lower.charCodeAt(at);
    if (code === 0x2f || code === 0x2e) {
      // A dot comes early so that `a.txt` stands before `a 2.txt`.
      key += lower.slice(copied, at) + (code === 0x2f ? '\x00' : '\x01');
      copied = at + 1;
    } else if (isDigit(code)) {
      key += lower.slice(copied, at);
      while (lower.charCodeAt(at) === 0x30 && isDigit(lower.charCodeAt(at + 1))) at++;
      copied = at;
      while (isDigit(lower.charCodeAt(at + 1))) at++;
      key += `0${String.fromCharCode(at + 1 - copied)}`;
    }
  }
  return key + lower.slice(copied);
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

/** A stable sort into a new array. */
export function sortNaturally<Item>(items: readonly Item[], textOf: (item: Item) => string): Item[] {
  const keyed = items.map((item) => ({ item, key: naturalKey(textOf(item)) }));
  keyed.sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : compareText(textOf(a.item), textOf(b.item))));
  return keyed.map(({ item }) => item);
}
