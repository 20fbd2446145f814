/** Spreads the bits of a 32-bit number evenly. */
export function scramble(value: number): number {
  let mixed = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return (mixed ^ (mixed >>> 16)) >>> 0;
}

/** 32 bits that tell most contents apart, far sooner than a digest would. Equal hashes prove nothing. */
export function quickHash(bytes: Uint8Array, length = bytes.length): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  let hash = length;
  let at = 0;
  for (; at + 4 <= length; at += 4)
    hash = Math.imul((hash << 13) ^ (hash >>> 19) ^ view.getInt32(at, true), 0x9e3779b1);
  for (; at < length; at++) hash = Math.imul(hash ^ view.getUint8(at), 0x9e3779b1);
  return scramble(hash);
}

export function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
