import { kindOf, readFolder } from '../files/folder-reader';
import { joinPath } from '../files/paths';
import { statEntry } from '../files/stamp';

/** The coarsest volume, FAT, keeps times to two seconds. */
const TIME_GRAIN_MS = 2000;

/** Whether a file or folder and its verified copy still have the same names, sizes and times throughout. */
export function sameTree(one: string, other: string): boolean {
  const [first, second] = [statEntry(one), statEntry(other)];
  if (!first || !second || kindOf(first) !== kindOf(second)) return false;
  if (first.isSymbolicLink()) return first.size === second.size;
  if (!first.isDirectory()) {
    const grain = first.dev === second.dev ? 0.01 : TIME_GRAIN_MS;
    return first.size === second.size && Math.abs(first.mtimeMs - second.mtimeMs) <= grain;
  }
  const names = [...readFolder(one).keys()];
  return (
    names.length === readFolder(other).size &&
    names.every((name) => sameTree(joinPath(one, name), joinPath(other, name)))
  );
}
