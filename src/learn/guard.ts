/** Keeps rules away from the files that they would mangle. */
import { composed } from '../text/characters';
import { conditionsFor, matching, negated, outlinePattern } from './conditions';
import { FAILED, usesCounter } from './file-set';
import { rowsOf, type Goal, type Group, type Search } from './goal';
import { MANGLED } from './oddness';
import { presetText, whenLines } from './preset-text';
import { resultsOf, type Ranked } from './ranking';
import { cheapest, isFromTags } from './text-task';
import { outlineOf, unique } from './tokens';

/**
 * Puts the rules into a `when` if they give an implausible result for a file that is built unlike every example.
 * Otherwise it returns them as they are. `known` are their results for the group's rows, if they have been run.
 */
export async function guarded(
  search: Search,
  goal: Goal,
  group: Group,
  rules: readonly string[],
  known: Ranked['results'] | undefined,
): Promise<readonly string[]> {
  // A guard would change the numbers.
  if (usesCounter(presetText(rules))) return rules;
  const { examples } = group;
  const rows = rowsOf(group);
  const results = known ?? (await resultsOf(search, group, rules, rows));
  if (!results) return rules;
  const view = goal.viewFor(examples);
  const before = rows.map((index) => view(index, undefined));
  const after = rows.map((index, row) => view(index, results[row]));
  const oddness = search.judge.oddness(before, after.slice(0, examples.length));
  const outlines = new Set(before.slice(0, examples.length).map(outlineOf));
  const ignoresOldName =
    isFromTags(rules) && examples.every((_, row) => search.judge.addsWords(before[row]!, after[row]!));
  const isMangled = (row: number): boolean =>
    results[row] === FAILED ||
    (row >= examples.length &&
      !ignoresOldName &&
      oddness(row, after[row]!) >= (outlines.has(outlineOf(before[row]!)) ? 2 : MANGLED));
  const changed = [...rows.keys()].filter((row) => results[row]);
  const [mangled, sound] = [changed.filter(isMangled), changed.filter((row) => !isMangled(row))];
  if (mangled.length === 0) return rules;

  const needed = sound.filter((row) => row < examples.length).map((row) => rows[row]!);
  const nameOf = (index: number): string => composed(search.files.partsOf(index).name);
  const likeExamples = unique(needed.map((index) => outlinePattern(nameOf(index))));
  const all = [
    ...(await conditionsFor(search, goal, group)),
    matching('name', nameOf, `^(?:${likeExamples.join('|')})$`, 2),
  ];
  const scored = [...all, ...all.map(negated)].flatMap(({ text, cost, holds }) => {
    if (!needed.every(holds)) return [];
    const passing = mangled.filter((row) => holds(rows[row]!)).length;
    const lost = sound.filter((row) => !holds(rows[row]!)).length;
    return lost > sound.length / 2 || passing === mangled.length ? [] : { text, cost: cost + passing * 4 + lost * 2 };
  });
  const [guard] = cheapest(scored, 1);
  return guard ? whenLines([{ condition: guard.text, rules }]) : rules;
}
