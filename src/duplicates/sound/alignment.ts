/** Laying one fingerprint over another. Unrelated music agrees in a little over half of its bits. */
import { countBits } from '../finding/quick-hash';

/** Items, of which a second has eight. */
const SHORTEST = 16;
const SHORTEST_EXCERPT = 40;
/** By so much the ends of one recording differ, since where a fade sinks into silence depends on the volume. */
const LOOSE_ENDS = 32;
/** No stretch of this length may be like unrelated music: two takes can share most of their length. */
const STRETCH = 48;
const WORST_STRETCH = 0.72;
/** A longer recording is an album, a concert or a mix, and the tracks in it are not mere excerpts: 20 minutes. */
const LONGEST_WHOLE = 9700;

/** Whether the first is clearly shorter. */
export function isShorter(one: Int32Array, other: Int32Array): boolean {
  return other.length - one.length > Math.min(LOOSE_ENDS, other.length / 4);
}

/** Whether their lengths allow a match. */
export function mayMatch(short: Int32Array, long: Int32Array, excerpts: boolean): boolean {
  return !isShorter(short, long) || (excerpts && short.length >= SHORTEST_EXCERPT && long.length <= LONGEST_WHOLE);
}

/**
 * The share of equal bits where `short` starts at `offset` in `long`. It is 0 if that is below `least`, if more than
 * the loose ends of `short` stick out, or if any stretch differs.
 */
export function similarityAt(short: Int32Array, long: Int32Array, offset: number, least: number): number {
  const from = Math.max(0, -offset);
  const to = Math.min(short.length, long.length - offset);
  if (short.length - (to - from) > Math.min(LOOSE_ENDS, short.length / 4)) return 0;
  const mostWrong = 32 * (to - from) * (1 - least);
  const mostInStretch = 32 * STRETCH * (1 - Math.min(WORST_STRETCH, least - 0.1));
  let wrong = 0;
  let inStretch = 0;
  for (let at = from; at < to; at++) {
    const bits = countBits(short[at]! ^ long[at + offset]!);
    wrong += bits;
    inStretch += bits;
    if (at - STRETCH >= from) inStretch -= countBits(short[at - STRETCH]! ^ long[at - STRETCH + offset]!);
    if (wrong > mostWrong || inStretch > mostInStretch) return 0;
  }
  return 1 - wrong / (32 * (to - from));
}

/** At the best of all offsets. */
export function bestSimilarity(short: Int32Array, long: Int32Array, least: number): number {
  let best = similarityAt(short, long, 0, least);
  for (let offset = -LOOSE_ENDS; best < 1 && offset <= long.length - short.length + LOOSE_ENDS; offset++) {
    best = Math.max(best, similarityAt(short, long, offset, Math.max(least, best)));
  }
  return best;
}

/** A steady tone or hum gives one item over and over, and so would match any other. */
export function isDistinctive(print: Int32Array): boolean {
  const seen = new Set<number>();
  for (let at = 0; at < print.length && seen.size < SHORTEST / 2; at++) seen.add(print[at]!);
  return print.length >= SHORTEST && seen.size >= SHORTEST / 2;
}
