/**
 * Tagline's paths use `/` on every platform (`C:/Music`, `//server/share`) and have no trailing separator, except
 * for a root. A byte that is not UTF-8 stands in them as a lone surrogate: see `system-path.ts`.
 */
import path from 'node:path';

const ROOT = /^(?:[A-Za-z]:\/|\/\/[^/]+\/[^/]+\/?|\/)/;

/** In characters: a path of this length is within every system's limit in bytes. */
export const SAFE_LENGTH = 340;

/** Tagline's spelling of a path from the platform or the user, which may be relative to `base`. */
export function absolutePath(given: string, base = '.'): string {
  const resolved = path.resolve(base, given);
  if (path.sep === '/') return resolved;
  return withCapitalDrive(resolved.replaceAll('\\', '/')).replace(/^(\/\/[^/]+\/[^/]+)\/$/, '$1');
}

function withCapitalDrive(file: string): string {
  return file.replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

/** `/`, `C:/` or `//server/share`; empty for a relative path. */
export function rootOf(file: string): string {
  return ROOT.exec(file)?.[0].replace(/^(\/\/.+)\/$/, '$1') ?? '';
}

/** Joined at once: `+` would keep the parts alive beside the whole, and slow every later look at it. */
export function joinPath(folder: string, relative: string): string {
  if (relative === '' || folder === '') return folder + relative;
  return [folder, relative].join(folder[folder.length - 1] === '/' ? '' : '/');
}

/** The folder with the separator that its entries' paths have after it. */
export function prefixOf(folder: string): string {
  return folder === '' || folder.endsWith('/') ? folder : `${folder}/`;
}

/** The parent of a root is the root; that of a bare name is empty. */
export function parentOf(file: string): string {
  const slash = file.lastIndexOf('/');
  if (slash < 0) return '';
  if (slash === 0 || (slash === 2 && file[1] === ':')) return file.slice(0, slash + 1);
  return file.startsWith('//') && rootOf(file) === file ? file : file.slice(0, slash);
}

export function nameOf(file: string): string {
  return file.slice(file.lastIndexOf('/') + 1);
}

/** Strictly inside, by whole segments: `/a/bc` is not inside `/a/b`. */
export function isInside(file: string, folder: string): boolean {
  return file.length > folder.length && (file[folder.length] === '/' || folder.endsWith('/')) && begins(file, folder);
}

/** As `startsWith`, which compares a character at a time and takes twice as long on a path. */
export function begins(file: string, prefix: string): boolean {
  return file.slice(0, prefix.length) === prefix;
}

export function isWithin(file: string, folder: string): boolean {
  return file === folder || isInside(file, folder);
}

/** The deepest folder that is or holds both; empty when they are on different drives. */
export function commonFolder(folder: string, other: string): string {
  let common = folder;
  while (!isWithin(other, common)) {
    const parent = parentOf(common);
    if (parent === common) return '';
    common = parent;
  }
  return common;
}

/** With `..` where needed; `file` itself when no relative path leads there. */
export function relativePath(folder: string, file: string): string {
  if (isInside(file, folder)) return file.slice(folder.endsWith('/') ? folder.length : folder.length + 1);
  if (file === folder) return '';
  const common = commonFolder(folder, file);
  if (common === '') return file;
  const climb = relativePath(common, folder).replace(/[^/]+/g, '..');
  return joinPath(climb, relativePath(common, file));
}

/** Relative to `root` where it lies below it, else whole. */
export function shownPath(file: string, root: string): string {
  return root !== '' && isInside(file, root) ? relativePath(root, file) : file;
}

/** Joins a typed path, which may be absolute or hold `.`, `..` and empty segments, to a folder. */
export function resolvePath(folder: string, typed: string): string {
  if (!/(?:^|\/)\.{0,2}(?:\/|$)|^[A-Za-z]:\//.test(typed)) return joinPath(folder, typed);
  const root = path.sep === '/' ? (typed.startsWith('/') ? '/' : '') : withCapitalDrive(rootOf(typed));
  let resolved = root === '' ? folder : root === '/' ? rootOf(folder) : root;
  for (const segment of typed.slice(root.length).split('/')) {
    if (segment === '..') resolved = parentOf(resolved);
    else if (segment !== '.') resolved = joinPath(resolved, segment);
  }
  return resolved;
}
