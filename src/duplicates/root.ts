import { commonFolder, parentOf } from '../files/paths';
import { statTarget } from '../files/stamp';
import type { Search } from './search';

/** The searched folders, and the folders of the files that were named. */
export function foldersOf({ paths }: Pick<Search, 'paths'>): string[] {
  return [...new Set(paths.map((path) => (statTarget(path)?.isFile() ? parentOf(path) : path)))];
}

/** Returns the folder that paths are shown relative to: the searched folders' common parent, or else the first. */
export function rootOf({ paths }: Pick<Search, 'paths'>): string {
  // Only the result can be a file, so a long list of files costs one call.
  return foldersOf({ paths: [paths.reduce(commonFolder, paths[0] ?? '') || (paths[0] ?? '')] })[0]!;
}
