/** The seed is random, so that nobody can choose names that all fall into one slot. */
const SEED = (Math.random() * 2 ** 32) | 0;

/**
 * Finds names by their text. At 100,000 names a `Map` spends most of its time waiting for memory and collecting
 * garbage; this is one array of numbers, and looks at the tail of a path without cutting it out.
 */
export class NameTable {
  /** The bits of `mask` hold an index plus one, and the others the same bits of that name's hash. */
  private readonly slots: Int32Array;
  private readonly mask: number;

  /** The table starts empty. `add` inserts one of `texts`, without its first `cut` characters. */
  constructor(
    private readonly texts: readonly string[],
    private readonly cut = 0,
  ) {
    this.mask = 2 ** Math.ceil(Math.log2(texts.length * 1.5 + 2)) - 1;
    this.slots = new Int32Array(this.mask + 1);
  }

  static of(names: readonly string[]): NameTable {
    const table = new NameTable(names);
    for (let at = 0; at < names.length; at++) table.add(at);
    return table;
  }

  /** Inserts `texts[index]`. Returns false if the table already has an equal name. */
  add(index: number): boolean {
    const text = this.texts[index]!;
    const hash = hashOf(text, this.cut);
    const slot = this.slotOf(text, this.cut, hash);
    if (this.slots[slot] !== 0) return false;
    this.slots[slot] = (hash & ~this.mask) | (index + 1);
    return true;
  }

  /** Returns the index of the name `text.slice(start)`, or -1. */
  indexOf(text: string, start = 0): number {
    return (this.slots[this.slotOf(text, start, hashOf(text, start))]! & this.mask) - 1;
  }

  private slotOf(text: string, start: number, hash: number): number {
    const { slots, mask, texts, cut } = this;
    for (let at = hash & mask; ; at = (at + 1) & mask) {
      const held = slots[at]!;
      if (held === 0 || (((held ^ hash) & ~mask) === 0 && sameTail(texts[(held & mask) - 1]!, cut, text, start)))
        return at;
    }
  }
}

function hashOf(text: string, start: number): number {
  let hash = SEED;
  for (let at = start; at < text.length; at++) {
    hash = Math.imul(hash ^ text.charCodeAt(at), 0x5bd1e995);
    hash ^= hash >>> 15;
  }
  return hash;
}

function sameTail(one: string, oneStart: number, other: string, otherStart: number): boolean {
  return one.length - oneStart === other.length - otherStart && other.endsWith(one.slice(oneStart));
}
