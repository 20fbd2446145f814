/**
 * Tagline's paths use `/` on every platform (`C:/Music`, `//server/share`) and have no trailing separator, except
 * for a root. A byte that is not UTF-8 stands in them as a lone surrogate: see `system-path.ts`.
 */
import path from 'node:path';

const ROOT = /^(?:[A-Za-z]:\/|\/\/[^/]+\/[^/]+\/?|\/)/;

/** A path of up to this many characters is within every system's limit in bytes. */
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

/** Returns a path's root: `/`, `C:/` or `//server/share`, or '' for a relative path. */
export function rootOf(file: string): string {
  return ROOT.exec(file)?.[0].replace(/^(\/\/.+)\/$/, '$1') ?? '';
}

/** Uses `join` for a flat string: `+` would keep both parts in memory and slow every later use of the path. */
export function joinPath(folder: string, relative: string): string {
  if (relative === '' || folder === '') return folder + relative;
  return [folder, relative].join(folder[folder.length - 1] === '/' ? '' : '/');
}

/** Returns the folder with a trailing `/`, which is how its entries' paths begin. */
export function prefixOf(folder: string): string {
  return folder === '' || folder.endsWith('/') ? folder : `${folder}/`;
}

/** Returns the containing folder. A root is its own parent, and a bare name has the parent ''. */
export function parentOf(file: string): string {
  const slash = file.lastIndexOf('/');
  if (slash < 0) return '';
  if (slash === 0 || (slash === 2 && file[1] === ':')) return file.slice(0, slash + 1);
  return file.startsWith('//') && rootOf(file) === file ? file : file.slice(0, slash);
}

export function nameOf(file: string): string {
  return file.slice(file.lastIndexOf('/') + 1);
}

/** Whether `file` lies below `folder`, comparing whole segments: `/a/bc` is not inside `/a/b`. */
export function isInside(file: string, folder: string): boolean {
  return file.length > folder.length && (file[folder.length] === '/' || folder.endsWith('/')) && begins(file, folder);
}

/** The same as `startsWith`, which V8 compiles into a loop that is slower on a path. */
export function begins(file: string, prefix: string): boolean {
  return file.endsWith(prefix, prefix.length);
}

/** Whether `file` lies directly in the folder that has this `prefixOf`. It is faster than comparing `parentOf`. */
export function isEntryOf(file: string, prefix: string): boolean {
  return begins(file, prefix) && !file.includes('/', prefix.length);
}

export function isWithin(file: string, folder: string): boolean {
  return file === folder || isInside(file, folder);
}

/** Returns a lookup of those of `folders` that a file lies in, the nearest first. */
export function enclosingFolders(folders: ReadonlySet<string>): (path: string) => readonly string[] {
  const known = new Map<string, readonly string[]>();
  const around = (path: string): readonly string[] => {
    const folder = parentOf(path);
    if (folder === path) return [];
    if (!known.has(folder)) known.set(folder, folders.has(folder) ? [folder, ...around(folder)] : around(folder));
    return known.get(folder)!;
  };
  return around;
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

/** Returns the path from `folder` to `file`, with `..` where needed, or `file` itself if there is no such path. */
export function relativePath(folder: string, file: string): string {
  if (isInside(file, folder)) return file.slice(folder.endsWith('/') ? folder.length : folder.length + 1);
  if (file === folder) return '';
  const common = commonFolder(folder, file);
  if (common === '') return file;
  const climb = relativePath(common, folder).replace(/[^/]+/g, '..');
  return joinPath(climb, relativePath(common, file));
}

/** Returns the path for display: relative to `root` if it lies below it, otherwise absolute. */
export function shownPath(file: string, root: string): string {
  return root !== '' && isInside(file, root) ? relativePath(root, file) : file;
}

/** Joins a typed path, which may be absolute or hold `.`, `..` and empty segments, to a folder. */
export function resolvePath(folder: string, typed: string): string {
  const isName = typed.length > 2 && !typed.includes('/');
  if (isName || !/(?:^|\/)\.{0,2}(?:\/|$)|^[A-Za-z]:\//.test(typed)) return joinPath(folder, typed);
  const root = path.sep === '/' ? (typed.startsWith('/') ? '/' : '') : withCapitalDrive(rootOf(typed));
  let resolved = root === '' ? folder : root === '/' ? rootOf(folder) : root;
  for (const segment of typed.slice(root.length).split('/')) {
    if (segment === '..') resolved = parentOf(resolved);
    else if (segment !== '.') resolved = joinPath(resolved, segment);
  }
  return resolved;
}
