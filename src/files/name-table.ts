/** The seed is random, so that nobody can choose names that all fall into one slot. */
const SEED = (Math.random() * 2 ** 32) | 0;

/**
 * Finds names by their text. At 100,000 names a `Map` spends most of its time waiting for memory and collecting
 * garbage; this is one array of numbers.
 */
export class NameTable {
  /** The bits of `mask` hold an index plus one, and the others the same bits of that name's hash. */
  private readonly slots: Int32Array;
  private readonly mask: number;

  /** The table starts empty. `add` inserts one of `texts`, to which `spare` more may be appended. */
  constructor(
    private readonly texts: readonly string[],
    spare = 0,
  ) {
    this.mask = 2 ** Math.ceil(Math.log2((texts.length + spare) * 1.5 + 2)) - 1;
    this.slots = new Int32Array(this.mask + 1);
  }

  static of(names: readonly string[], spare = 0): NameTable {
    const table = new NameTable(names, spare);
    for (let at = 0; at < names.length; at++) table.add(at);
    return table;
  }

  /** Inserts `texts[index]`. Returns false if the table already has an equal name. */
  add(index: number): boolean {
    const text = this.texts[index]!;
    const hash = hashOf(text);
    const slot = this.slotOf(text, hash);
    if (this.slots[slot] !== 0) return false;
    this.slots[slot] = (hash & ~this.mask) | (index + 1);
    return true;
  }

  /** Returns the index of the name, or -1. */
  indexOf(text: string): number {
    return (this.slots[this.slotOf(text, hashOf(text))]! & this.mask) - 1;
  }

  private slotOf(text: string, hash: number): number {
    const { slots, mask, texts } = this;
    for (let at = hash & mask; ; at = (at + 1) & mask) {
      const held = slots[at]!;
      if (held === 0 || (((held ^ hash) & ~mask) === 0 && texts[(held & mask) - 1] === text)) return at;
    }
  }
}

function hashOf(text: string): number {
  let hash = SEED;
  for (let at = 0; at < text.length; at++) {
    hash = Math.imul(hash ^ text.charCodeAt(at), 0x5bd1e995);
    hash ^= hash >>> 15;
  }
  return hash;
}
