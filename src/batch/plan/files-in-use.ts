/** Warns of changes to files that something else finds by name: a download under way, or a saved page's pictures. */
import type { FolderReader } from '../../files/folder-reader';
import { joinPath, nameOf, parentOf } from '../../files/paths';
import type { Problem } from '../../files/problem';
import { orNothing } from '../../files/system-error';
import { isPage } from '../../sets/candidates';
import { downloadsIn } from '../../sets/downloads';
import { pathOf } from '../../sets/file-set';
import { Relations } from '../../sets/relations';
import type { Change } from '../change';
import { isInTrash } from '../trash';
import { movesOrRemoves } from './left-behind';

/** `folders` are the `foldersLeft` of the changes. */
export function inUseWarnings(changes: readonly Change[], folders: Iterable<string>, reader: FolderReader): Problem[] {
  const relations = new Relations(reader);
  const downloads = new Set<string>();
  const pages = new Map<string, string>();
  for (const folder of folders) {
    if (isInTrash(`${folder}/`)) continue;
    const entries = orNothing(() => reader.read(folder));
    for (const name of entries ? downloadsIn(folder, entries) : []) downloads.add(joinPath(folder, name));
    const set = relations.setAround(folder);
    if (set && isPage(set.members[0]!.ext)) pages.set(folder, pathOf(set));
  }
  if (downloads.size + pages.size === 0) return [];

  const problems: Problem[] = [];
  const leaving = new Map(changes.filter(movesOrRemoves).map((change) => [change.path, change]));
  const warned = new Set<string>();
  for (const { path, to } of leaving.values()) {
    if (downloads.has(path)) {
      const message = 'It belongs to a download. If that is still under way, this change makes it fail.';
      problems.push({ severity: 'warning', code: 'downloading', path, message });
    }
    const page = pages.get(parentOf(path));
    if (page === undefined || warned.has(page)) continue;
    // A page that moves with files that keep their names is checked as a set.
    const own = leaving.get(page);
    if (own && (own.remove || (to !== undefined && nameOf(to) === nameOf(path)))) continue;
    warned.add(page);
    const message = `Files in its folder, such as "${nameOf(path)}", are renamed, moved or removed. It will not find them.`;
    problems.push({ severity: 'warning', code: 'page-links', path: page, message });
  }
  return problems;
}
