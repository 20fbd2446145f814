/** Returns 30 bits that tell most contents apart, far faster than a digest. Equal hashes prove nothing. */
import { scramble } from '../../text/random';

export function quickHash(bytes: Uint8Array, from = 0, to = bytes.length): number {
  let hash = (to - from) | 0;
  let at = from;
  for (; at + 4 <= to; at += 4) {
    const word = bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 24);
    hash = Math.imul(((hash << 13) | (hash >>> 19)) ^ word, 0x2545f491);
  }
  for (; at < to; at++) hash = Math.imul(hash ^ bytes[at]!, 0x2545f491);
  // V8 stores 30 bits as a small integer, which is a much faster key.
  return scramble(hash) >>> 2;
}

/** Equals `quickHash` of the words' bytes in little-endian order, and takes far fewer steps until V8 has optimized it. */
export function quickHashOfWords(words: Int32Array, count: number): number {
  let hash = 4 * count;
  for (let at = 0; at < count; at++) hash = Math.imul(((hash << 13) | (hash >>> 19)) ^ words[at]!, 0x2545f491);
  return scramble(hash) >>> 2;
}

export function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
