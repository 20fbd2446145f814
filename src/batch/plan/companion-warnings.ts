/** The warnings about companions that a batch leaves behind. */
import { extensionOf } from '../../files/file-names';
import { groupBy } from '../../files/groups';
import { nameOf, parentOf, relativePath } from '../../files/paths';
import type { Problem } from '../../files/problem';
import { counted } from '../../files/text-files/counted';
import type { LeftBehind } from '../results';

export const LEFT_BEHIND = 'left-behind';

/** With more main files than this, one warning sums up the rest. */
const MOST_WARNINGS = 5;
const MOST_NAMED = 4;

/** One warning for the companions of one main file. */
export function warningAbout(companions: readonly LeftBehind[]): Problem {
  const { main } = companions[0]!;
  const quoted = (path: string): string => `"${relativePath(parentOf(main), path)}"`;
  const staying = companions.flatMap(({ path, goesTo }) => (goesTo === undefined ? quoted(path) : []));
  const parting = companions.flatMap(({ path, goesTo }) => (goesTo === undefined ? [] : quoted(path)));
  const sentence = (names: readonly string[], ofOne: string, ofSeveral: string): string[] => {
    if (names.length === 0) return [];
    return [
      names.length === 1 ? `Its companion ${names[0]} ${ofOne}.` : `Its companions ${listed(names)} ${ofSeveral}.`,
    ];
  };
  const message = [
    ...sentence(staying, 'stays behind', 'stay behind'),
    ...sentence(parting, 'gets a path that no longer matches', 'get paths that no longer match'),
  ].join(' ');
  return { severity: 'warning', code: LEFT_BEHIND, path: main, message };
}

export function byMainFile(leftBehind: readonly LeftBehind[]): LeftBehind[][] {
  return [...groupBy(leftBehind, ({ main }) => main).values()];
}

/** Whether the warnings are sure to name each of these companions. Otherwise the review lists them all. */
export function namesAll(leftBehind: readonly LeftBehind[]): boolean {
  return leftBehind.length <= Math.min(MOST_WARNINGS, MOST_NAMED + 1);
}

/** A warning for each of the first main files, and one for all others. */
export function leftBehindWarnings(leftBehind: readonly LeftBehind[], root: string): Problem[] {
  const all = byMainFile(leftBehind);
  if (all.length <= MOST_WARNINGS) return all.map(warningAbout);
  const [first, others] = [all.slice(0, MOST_WARNINGS - 1), all.slice(MOST_WARNINGS - 1)];
  const companions = others.flat();
  const kinds = [
    ...groupBy(companions, ({ path, kind }) => (kind === 'folder' ? '' : extensionOf(nameOf(path)).toLowerCase())),
  ]
    .sort((one, other) => other[1].length - one[1].length)
    .map(([extension, { length }]) => (extension ? `${length} .${extension}` : counted(length, 'folder')));
  const message = `${counted(others.length, 'more file')} are separated from ${counted(companions.length, 'companion')}: ${listed(kinds)}.`;
  return [...first.map(warningAbout), { severity: 'warning', code: LEFT_BEHIND, path: root, message }];
}

export function listed(items: readonly string[]): string {
  const shown =
    items.length > MOST_NAMED + 1 ? [...items.slice(0, MOST_NAMED), `${items.length - MOST_NAMED} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown[0]!;
}
