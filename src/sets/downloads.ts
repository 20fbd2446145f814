/** Downloads under way. Moving or renaming one of their files makes the download fail. */
import type { FolderEntries } from '../files/folder-reader';
import { joinPath } from '../files/paths';
import { statEntry } from '../files/stamp';
import { PROGRESS_EXTENSIONS, UNFINISHED_EXTENSIONS } from './kinds';

const EXTENSIONS = new Set([...UNFINISHED_EXTENSIONS, ...PROGRESS_EXTENSIONS]);
const ENDING = new RegExp(`.\\.(?:${[...EXTENSIONS].join('|')})$`, 'is');

/** `extension` is in lower case. */
export function isDownloadExtension(extension: string): boolean {
  return EXTENSIONS.has(extension);
}

/** Safari's download is a folder. */
export function isDownloadFolder(name: string): boolean {
  return name.endsWith('.download') && /\.\w+\.download$/.test(name);
}

/** The names among a folder's entries that are downloads under way, or their placeholders. */
export function downloadsIn(folder: string, { names, kinds }: FolderEntries): Set<string> {
  const found = new Set<string>();
  for (let at = 0; at < names.length; at++) {
    const name = names[at]!;
    const finalName = finalNameOf(name);
    if (finalName === undefined || (kinds[at] === 'folder' && !isDownloadFolder(name))) continue;
    found.add(name);
    const extension = name.slice(finalName.length + 1).toLowerCase();
    if (isPlaceholder(joinPath(folder, finalName), extension)) found.add(finalName);
  }
  return found;
}

/** The path or name that a download will have in the end. `undefined` for any other file. */
export function finalNameOf(path: string): string | undefined {
  return ENDING.test(path) ? path.slice(0, path.lastIndexOf('.')) : undefined;
}

/** Whether the file that has a download's final name is part of it. A file with content is an earlier, complete download. */
export function isPlaceholder(path: string, downloadExtension: string): boolean {
  return PROGRESS_EXTENSIONS.includes(downloadExtension) || statEntry(path)?.size === 0;
}
