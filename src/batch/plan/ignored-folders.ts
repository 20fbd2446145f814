/** Folders that git ignores, such as `node_modules`, mostly hold what a program made and needs as it is. */
import type { Pace } from '../../files/control';
import { GitIgnores } from '../../files/git/ignored';
import { isInside, nameOf, parentOf, prefixOf, relativePath } from '../../files/paths';
import type { Problem } from '../../files/problem';
import { counted } from '../../files/text-files/counted';
import type { Change } from '../change';

/** One warning, if the batch changes something in such a folder. A root that is ignored itself was chosen on purpose. */
export async function ignoredFolderWarning(root: string, changes: readonly Change[], pace: Pace): Promise<Problem[]> {
  const git = new GitIgnores(root);
  const start = prefixOf(root).length;
  const inIgnored = new Map<string, boolean>();
  let [first, count] = ['', 0];
  for (let at = 0; at < changes.length; at++) {
    const change = changes[at]!;
    const { path } = change;
    if (!path.includes('/', start) || !changesWhatIsThere(change) || !isInside(path, root)) continue;
    const folder = parentOf(path);
    if (!inIgnored.has(folder)) {
      if (pace.due()) await pace.breathe('Reading folders', inIgnored.size, 0);
      if ((await git.rulesIn(root)).isIgnored) return [];
      inIgnored.set(folder, (await git.rulesIn(parentOf(folder))).matches(nameOf(folder), true));
    }
    if (inIgnored.get(folder) && (await git.rulesIn(folder)).ignores(nameOf(path), false) && ++count === 1)
      first = folder;
  }
  if (count === 0) return [];
  while ((await git.rulesIn(parentOf(first))).isIgnored) first = parentOf(first);
  const where = `in folders that git ignores, such as "${relativePath(root, first)}"`;
  const message = `This changes ${counted(count, 'file')} ${where}. In a preset, "include tracked" leaves them out.`;
  return [{ severity: 'warning', code: 'git-ignored', path: root, message }];
}

function changesWhatIsThere({ copy, create, make, folder }: Change): boolean {
  return !copy && !create && !make && folder !== true;
}
