/** Finds artists whose name is spelled in several ways. */
import { addTo } from '../../files/groups';
import { sortNaturally } from '../../files/natural-order';
import { groupByColumns } from '../find/columns';
import { plainWords } from '../find/words';
import { VALUE_SEPARATOR } from '../store/index-schema';
import { tally, type ExaminedTracks, type LazyFinding } from './examined';

const FIELDS = ['artist', 'albumartist'] as const;
/** Shorter names are too often one letter from another artist's. */
const SHORTEST_WITH_TYPO = 8;
/** A name counts as a typo, and not as a second artist, if it is this many times rarer. */
const RARER = 3;

/** A comparison key that ignores case, accents, punctuation, spaces, "the", "and", and the form "Last, First". */
function keyOf(name: string): string {
  const words = plainWords(name.replace(/^([^,&]+), ([^,&]+)$/, '$2 $1'));
  return (
    words.filter((word, at) => word !== 'and' && !(word === 'the' && at === 0 && words.length > 1)).join('') || name
  );
}

/** The key, and the key with each letter dropped. Two words that are one typo apart share one of these. */
function shortenings(key: string): string[] {
  return [key, ...Array.from(key, (_, at) => key.slice(0, at) + key.slice(at + 1))];
}

function isOneTypo(one: string, other: string): boolean {
  let start = 0;
  while (one[start] === other[start]) start++;
  const rest = (text: string, skipped: number): string => text.slice(start + skipped);
  const isSwap = one[start] === other[start + 1] && one[start + 1] === other[start] && rest(one, 2) === rest(other, 2);
  return (
    isSwap || rest(one, 1) === rest(other, 1) || rest(one, 1) === rest(other, 0) || rest(one, 0) === rest(other, 1)
  );
}

export function spellings({ folders, column, value, pathOf, pathsOf, isPart }: ExaminedTracks): LazyFinding[] {
  const tracksByName = new Map<string, number[][]>();
  const all: number[] = [];
  for (const { ids } of sortNaturally(folders, ({ folder }) => folder)) for (const id of ids) all.push(id);
  for (const group of groupByColumns(all, FIELDS.map(column))) {
    const names = new Set(FIELDS.flatMap((field) => value(group[0]!, field).split(VALUE_SEPARATOR)));
    for (const name of names) if (name.trim() !== '') addTo(tracksByName, name, group);
  }
  const uses = (name: string): number => tracksByName.get(name)!.reduce((sum, { length }) => sum + length, 0);
  const artists = tally([...tracksByName.keys()], keyOf)
    .map(([key, names]) => ({ key, names, tracks: names.reduce((sum, name) => sum + uses(name), 0) }))
    .sort((one, other) => other.tracks - one.tracks);
  const byShortening = new Map<string, (typeof artists)[number]>();
  for (const artist of artists) {
    if (artist.key.length < SHORTEST_WITH_TYPO || /\d/.test(artist.key)) continue;
    const short = shortenings(artist.key);
    const meant = short
      .map((text) => byShortening.get(text))
      .find((other) => other && other.tracks >= RARER * artist.tracks && isOneTypo(other.key, artist.key));
    if (meant) meant.names.push(...artist.names.splice(0));
    else if (artist.tracks >= RARER)
      for (const text of short) if (!byShortening.has(text)) byShortening.set(text, artist);
  }

  const split = artists.filter(({ names }) => names.length > 1);
  return split.map(({ key, names }) => ({
    key,
    describe() {
      const [usual = '', ...others] = names.toSorted(
        (one, other) => uses(other) - uses(one) || tidinessOf(other) - tidinessOf(one),
      );
      const ids = [...new Set(others.flatMap((name) => tracksByName.get(name)!.flat()))];
      const fixes = ids.flatMap((id) => {
        const fields = FIELDS.flatMap((field) => {
          const stored = value(id, field).split(VALUE_SEPARATOR);
          const mended = [...new Set(stored.map((name) => (others.includes(name) ? usual : name)))];
          return stored.some((name) => others.includes(name)) ? [[field, mended] as const] : [];
        });
        return isPart(id) ? [] : { path: pathOf(id), fields: Object.fromEntries(fields) };
      });
      const message = `Spelled ${[usual, ...others].map((name) => `"${name}" (${uses(name)})`).join(', ')}.`;
      return { subject: usual, message, paths: pathsOf(ids), fixes };
    },
  }));
}

/** Breaks ties between spellings. It favours mixed case, accents, and no stray spaces or comma. */
function tidinessOf(name: string): number {
  const signs = [/\p{Lu}.*\p{Ll}/u.test(name), /[^\0-\x7f]/.test(name), !/^\s|\s\s|\s$|,/.test(name)];
  return signs.filter(Boolean).length;
}
