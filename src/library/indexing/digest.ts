/**
 * A 64-bit hash that shows whether a file or folder has changed since it was indexed. It need not be cryptographic, and
 * an update that finds nothing is spared loading `node:crypto`.
 */
const number = new Float64Array(1);
const halves = new Int32Array(number.buffer);

export class ChangeHash {
  private low = 1;
  private high = 2;

  text(text: string): this {
    for (let at = 0; at < text.length; at++) this.mix(text.charCodeAt(at));
    return this.mix(-1);
  }

  number(value: number): this {
    number[0] = value;
    return this.mix(halves[0]!).mix(halves[1]!);
  }

  finish(): string {
    return `${(this.high >>> 0).toString(36)}.${(this.low >>> 0).toString(36)}`;
  }

  /** Each step can be reversed, so a difference in one word always shows. */
  private mix(word: number): this {
    const low = Math.imul(this.low ^ word, 0x9e3779b1);
    const high = Math.imul(this.high + (low ^ (low >>> 15)), 0x85ebca6b);
    this.high = high ^ (high >>> 13);
    this.low = (low + this.high) | 0;
    return this;
  }
}

/** A size and a time that a copy to any volume keeps. FAT keeps times to two seconds. */
export const roughStamp = (size: number, modified: number): string => `${size} ${Math.floor(modified / 2000)}`;
