/** A removed file goes to `.tagline-trash/<time>/` in the listed folder, under the path that it had. */
import fs from 'node:fs';
import { readFolder } from '../files/folder-reader';
import { isWithin, joinPath, parentOf, relativePath } from '../files/paths';
import { ProblemError } from '../files/problem';
import { TRASH_FOLDER } from '../files/scan';
import { statEntry } from '../files/stamp';
import { causeOf } from '../files/system-error';
import { systemPath } from '../files/system-path';
import { withLock } from './lock';

const IN_TRASH = new RegExp(`/${TRASH_FOLDER.replace('.', '\\.')}/`);

export function isInTrash(path: string): boolean {
  return IN_TRASH.test(path);
}

/**
 * Maps paths to their places in one batch's trash. A file outside the roots gets a trash beside it, on its device.
 * No trash lies deeper than `lasting`, a folder above the file.
 */
export function trashPlaces(roots: readonly string[], suffix = ''): (path: string, lasting?: string) => string {
  const time = new Date().toISOString().replace(/[:.]/g, '-').replace('Z', '');
  return (path, lasting = parentOf(path)) => {
    const home = roots.find((root) => isWithin(lasting, root)) ?? lasting;
    return joinPath(home, `${TRASH_FOLDER}/${time}${suffix}/${relativePath(home, path)}`);
  };
}

/**
 * Hands each batch's part of the trash to `dispose`, such as the system's trash; by default it is deleted for good.
 * Returns how many parts there were.
 */
export async function emptyTrash(root: string, dispose = deleteForGood): Promise<number> {
  const trash = joinPath(root, TRASH_FOLDER);
  if (!statEntry(trash)?.isDirectory()) return 0;
  return withLock([trash], async () => {
    const parts = [...readFolder(trash).keys()];
    try {
      for (const part of parts) await dispose(joinPath(trash, part));
      fs.rmdirSync(systemPath(trash));
    } catch (error) {
      throw new ProblemError('failed', trash, `Cannot empty the trash: ${causeOf(error)}.`);
    }
    return parts.length;
  });
}

function deleteForGood(path: string): Promise<void> {
  return fs.promises.rm(systemPath(path), { recursive: true });
}
