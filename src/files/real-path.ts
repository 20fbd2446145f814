import fs from 'node:fs';
import { absolutePath, joinPath, nameOf, parentOf } from './paths';
import { decodeName, systemPath } from './system-path';

/** With every link resolved. Throws if the path leads nowhere. */
export function existingRealPath(path: string): string {
  return absolutePath(decodeName(fs.realpathSync.native(systemPath(path), 'buffer')));
}

/** With the links resolved as far as the path exists. */
export function realPath(path: string): string {
  try {
    return existingRealPath(path);
  } catch {
    return parentOf(path) === path ? path : joinPath(realPath(parentOf(path)), nameOf(path));
  }
}
