// Collections that are too large to make as files. In each, every tenth item is a rough copy of the one before it, and
// `planted` has those pairs. The same count always gives the same collection.

function seededRandom(seed) {
  return () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), seed | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

const isCopy = (item) => item % 10 === 9;
const plantedIn = (count) => Array.from({ length: Math.floor(count / 10) }, (_, at) => [10 * at + 8, 10 * at + 9]);

/** Artist and title. Artists have about 40 tracks each, and a few words are far more common than the rest. */
export function madeUpTracks(count) {
  const random = seededRandom(1);
  const pick = (from, skew = 1) => from[Math.floor(random() ** skew * from.length)];
  const syllable = () => pick('tnsrhldmbgwpkz', 2) + pick('eaoiu', 1.5) + pick(['', '', 'n', 'r', 'st', 'l']);
  const words = Array.from({ length: 20_000 }, () => syllable() + syllable() + (random() < 0.3 ? syllable() : ''));
  const phrase = (length) => Array.from({ length }, () => pick(words, 2)).join(' ');
  const artists = Array.from({ length: Math.ceil(count / 40) }, () => phrase(2));
  const tracks = [];
  for (let item = 0; item < count; item++) {
    if (!isCopy(item)) tracks.push([pick(artists), phrase(2 + Math.floor(random() * 3))]);
    else {
      const [artist, title] = tracks[item - 1];
      const at = pick([...title.matchAll(/\w/g)]).index;
      tracks.push([
        artist.split(' ').reverse().join(', ').toUpperCase(),
        `${title.slice(0, at)}y${title.slice(at + 1)}`,
      ]);
    }
  }
  return { tracks, planted: plantedIn(count) };
}

/** Fingerprints whose bits drift as those of music do. A copy has 5% of its bits wrong, and every other is an excerpt. */
export function madeUpPrints(count, length) {
  const random = seededRandom(2);
  const word = () => (random() * 2 ** 32) | 0;
  const prints = [];
  for (let item = 0; item < count; item++) {
    if (isCopy(item)) {
      const part = item % 20 === 9 ? prints[item - 1] : prints[item - 1].subarray(length >> 2, (length >> 2) + 100);
      prints.push(part.map((value) => value ^ (word() & word() & word() & word() & (word() | word()))));
      continue;
    }
    const print = new Int32Array(length + Math.floor(random() * 64));
    for (let at = 0, value = word(); at < print.length; at++) print[at] = value ^= word() & word() & word();
    prints.push(print);
  }
  return { prints, planted: plantedIn(count) };
}

/** What `lookOf` makes of clouds under a bright sky. A copy is noisy and turned. */
export function madeUpPictures(count, lookOf) {
  const side = 32;
  const random = seededRandom(3);
  const looks = [];
  let levels;
  for (let item = 0; item < count; item++) {
    if (isCopy(item))
      levels = levels.map(
        (_, at) => levels[(side - 1 - (at % side)) * side + Math.floor(at / side)] + 3 * (random() - 0.5),
      );
    else {
      levels = Float64Array.from({ length: side * side }, (_, at) => 170 - (3 * at) / side);
      for (const size of [16, 8, 4, 2]) {
        const heights = Float64Array.from({ length: 18 * 18 }, () => 4 * size * (random() - 0.5));
        const [left, top] = [random(), random()];
        for (let at = 0; at < levels.length; at++)
          levels[at] += heights[Math.floor(top + at / side / size) * 18 + Math.floor(left + (at % side) / size)];
      }
    }
    const data = new Uint8ClampedArray(4 * levels.length).fill(255);
    for (let at = 0; at < levels.length; at++) data[4 * at] = data[4 * at + 1] = data[4 * at + 2] = levels[at];
    looks.push(lookOf({ width: side, height: side, data }));
  }
  return { looks, planted: plantedIn(count) };
}
