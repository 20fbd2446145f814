/** Playlists and cue sheets follow the files that a batch moves, as further changes of that batch. */
import type { Pace } from '../../files/control';
import { readFolder, type FolderEntries } from '../../files/folder-reader';
import { readTreeAhead } from '../../files/many-folders';
import { isInside, joinPath } from '../../files/paths';
import type { Problem } from '../../files/problem';
import { isHiddenName, TRASH_FOLDER } from '../../files/scan';
import { statEntry } from '../../files/stamp';
import { isPackageName } from '../../files/system-entries';
import { causeOf } from '../../files/system-error';
import { isPlaylistName, MAX_PLAYLIST_BYTES } from '../../playlists/kinds';
import { rootsOf } from '../roots';
import { isInTrash } from '../trash';
import type { ContentPlanner } from './content';
import type { DiskCache } from './disk';
import type { EngineRequest } from './item';
import type { PlanLayout } from './place';
import { repairReferringFiles, type ReferringFiles } from './referring-files';
import { PathSpellings } from './spellings';
import type { PlanNode } from './tree';

/** Renaming only such files is no reason to search every subfolder of, say, a home folder. */
const NEVER_PLAYED =
  /\.(?:jpe?g|png|gif|webp|heic|avif|tiff?|bmp|svg|cr[23]|nef|arw|dng|orf|rw2|raf|xmp|pdf|txt|md|csv|json|xml|html?|css|[jt]sx?|py|docx?|xlsx?|pptx?|od[tsp]|zip|log)$/i;

export function mayBePlayed(name: string): boolean {
  return !NEVER_PLAYED.test(name);
}

/** Finds the playlists to repair. Unless `deep`, it searches only the roots and the folders that the plan has read. */
export async function findPlaylists(
  orders: EngineRequest,
  deep: boolean,
  disk: DiskCache,
  pace: Pace,
  problems: Problem[],
): Promise<Set<string>> {
  const found = new Set<string>();
  if (orders.playlists === false) return found;
  const { folders = [], library } = (deep && orders.playlists) || {};
  const named = new Set([...folders, ...(library?.folders ?? [])]);
  const searched = new Set<string>();
  const subfoldersOf = (folder: string, { names, kinds }: FolderEntries): string[] => {
    const paths: string[] = [];
    for (let at = kinds.indexOf('folder'); at >= 0; at = kinds.indexOf('folder', at + 1)) {
      const [name, path] = [names[at]!, joinPath(folder, names[at]!)];
      const isOrdinary = !isHiddenName(name) && !isPackageName(name) && name !== 'node_modules';
      if (name !== TRASH_FOLDER && (disk.hasSeen(path) || (deep && isOrdinary))) paths.push(path);
    }
    return paths;
  };
  /** Returns whether it got through the folder and its subfolders before the deadline. */
  const search = async (top: string, deadline = Infinity): Promise<boolean> => {
    const waiting = [top];
    for (let folder = waiting.pop(); folder !== undefined; folder = waiting.pop()) {
      if (searched.has(folder)) continue;
      if (performance.now() >= deadline) return false;
      if (pace.due()) await pace.breathe('Looking for playlists', 0, 0);
      searched.add(folder);
      let entries;
      try {
        entries = disk.reader.has(folder) ? disk.reader.read(folder) : readFolder(folder);
      } catch (error) {
        if (!named.has(folder)) continue;
        const message = `Cannot look for playlists here: ${causeOf(error)}.`;
        problems.push({ severity: 'warning', code: 'playlist', path: folder, message });
        continue;
      }
      const holder = folder;
      entries.forEach((kind, name) => {
        if (kind === 'file' && isPlaylistName(name)) found.add(joinPath(holder, name));
      });
      for (const path of subfoldersOf(folder, entries)) waiting.push(path);
    }
    return true;
  };

  const tops = [...rootsOf(orders), ...folders];
  if (deep) await readTreeAhead(disk.reader, tops, subfoldersOf, { signal: pace.signal });
  for (const folder of tops) await search(folder);
  if (!library) return found;
  const deadline = performance.now() + library.searchMs;
  for (const folder of library.folders) {
    if (await search(folder, deadline)) continue;
    for (const path of library.known) if (isInside(path, folder) && statEntry(path)) found.add(path);
    const message =
      'Searching all of it for playlists takes too long. Those that the library knows are repaired, but one that is ' +
      'newer than its last update may be missed.';
    problems.push({ severity: 'warning', code: 'playlist', path: folder, message });
  }
  return found;
}

/** Gives the playlists' nodes their new content, and returns the nodes that were not yet in the layout. */
export async function repairPlaylists(
  orders: EngineRequest,
  layout: PlanLayout,
  contents: ContentPlanner,
  pace: Pace,
  problems: Problem[],
): Promise<PlanNode[]> {
  const { tree, nodes } = layout;
  const moved = (node: PlanNode): boolean =>
    node.leaves && !node.keepsPlace && (!node.item!.order.remove || node.item!.order.successor !== undefined);
  if (orders.playlists === false || !nodes.some(moved)) return [];
  const deep = nodes.some((node) => moved(node) && (node.kind === 'folder' || mayBePlayed(node.name)));

  const found = await findPlaylists(orders, deep, tree.disk, pace, problems);
  if (found.size === 0) return [];

  const { repairPlaylist } = await import('../../playlists/repair');
  const { existsOnDisk: exists } = await import('../../playlists/playlist');
  const spellings = new PathSpellings(
    tree,
    nodes.filter(({ leaves }) => leaves),
  );
  const relocate = (written: string): string => {
    const path = spellings.asPlanned(written);
    const { path: own, carrier } = tree.follow(path);
    const successor = carrier.path === path ? carrier.item?.order.successor : undefined;
    const moved = successor === undefined ? own : tree.follow(successor).path;
    if (successor === undefined && isInTrash(moved)) return written;
    return path === written ? moved : spellings.like(written, moved);
  };
  const playlists: ReferringFiles = {
    paths: found,
    activity: 'Checking playlists',
    largestBytes: MAX_PLAYLIST_BYTES,
    repair: (old, path, newPath) =>
      repairPlaylist(old, { path, newPath, relocate, exists, warn: (problem) => problems.push(problem) }),
    warning: (path, reason) => ({
      severity: 'warning',
      code: 'playlist',
      path,
      message: `It is not repaired. ${reason}`,
    }),
  };
  return repairReferringFiles(playlists, layout, contents, pace, problems);
}
