import { Pace, type Control } from './control';
import { FolderReader, kindOf, type EntryKind, type FolderEntries } from './folder-reader';
import type { GitIgnores } from './git/ignored';
import { readTreeAhead } from './many-folders';
import { statAhead } from './many-stats';
import { sortNaturally } from './natural-order';
import { commonFolder, joinPath, nameOf, parentOf, relativePath } from './paths';
import { ProblemError, type Problem } from './problem';
import { TruePaths } from './real-path';
import { leadsToFolder } from './stamp';
import { isLeftover, isPackageName, isSystemEntry } from './system-entries';
import { causeOf } from './system-error';

export const TRASH_FOLDER = '.tagline-trash';
/** The most entries in one scan, and changes in one batch. */
export const MOST_FILES = 2_000_000;

export interface ScanEntry {
  /** Relative to the scan's root. */
  readonly path: string;
  readonly kind: EntryKind;
}

export interface Selection {
  /** Absolute paths of folders whose entries are listed. */
  readonly folders: readonly string[];
  /** Absolute paths that are listed themselves, hidden or not. */
  readonly items?: readonly string[];
}

export interface ScanOptions {
  /** Saves sorting the entries, for a caller that only looks them up. */
  readonly anyOrder?: boolean | undefined;
  /** Default: files. */
  readonly include?: 'files' | 'folders' | 'both';
  readonly subfolders?: boolean;
  /** Also lists hidden entries and system entries. */
  readonly hidden?: boolean;
  /** Leaves out what git ignores. */
  readonly tracked?: boolean;
}

/** For the features that copy a tree as it is. */
export interface TreeOptions extends ScanOptions {
  /** Leaves out system entries even with `hidden`. */
  readonly withoutSystem?: boolean;
  readonly intoPackages?: boolean;
}

export interface Scan {
  /** The folder that everything selected has in common. */
  readonly root: string;
  /** In natural order. */
  readonly entries: readonly ScanEntry[];
  /** Subfolders that could not be read, packages that were not entered, and items that are not there. */
  readonly problems: readonly Problem[];
  /** The paths from the root of the hidden and system entries that were left out. */
  readonly leftOut?: readonly string[];
}

/** Whether a walk through folders leaves it out, unless hidden files are asked for. */
export function isHiddenName(name: string): boolean {
  return name.startsWith('.') || isSystemEntry(name);
}

/** One warning for the packages that a walk did not enter. */
export function packageWarning(packages: readonly string[]): Problem[] {
  const [path, ...others] = sortNaturally([...packages], String);
  if (path === undefined) return [];
  const which = others.length > 0 ? `It and ${others.length} more are packages` : 'It is a package';
  const message = `${which}, whose files belong to a program and are left out. To take them, choose the package itself.`;
  return [{ severity: 'warning', code: 'package', path, message }];
}

/** Returns one warning about the hidden entries that a scan left out. Thumbnails and the like do not count. */
export function leftOutWarning({ root, leftOut = [] }: Scan, advice: string): Problem[] {
  const missed = leftOut.filter((path) => !isLeftover(nameOf(path)));
  const [first, ...others] = sortNaturally(missed, String);
  if (first === undefined) return [];
  const which = others.length > 0 ? `It and ${others.length} more are hidden, and are` : 'It is hidden, and is';
  return [
    { severity: 'warning', code: 'hidden', path: joinPath(root, first), message: `${which} left out. ${advice}` },
  ];
}

/** Turns command-line paths into a selection: a folder stands for its entries, anything else for itself. */
export function selectionOf(paths: readonly string[]): Selection {
  const folders = new Set(paths.filter(leadsToFolder));
  return { folders: [...folders], items: paths.filter((path) => !folders.has(path)) };
}

export function rootOfSelection({ folders, items = [] }: Selection): string {
  const all = [...folders, ...items.map(parentOf)];
  const root = all.reduce(commonFolder, all[0] ?? '');
  if (root === '') {
    throw new ProblemError(
      'no-common-folder',
      all[0] ?? '',
      'These files have no folder in common. Take one drive at a time.',
    );
  }
  return root;
}

export async function scan(
  selection: Selection,
  options: TreeOptions = {},
  control: Control = {},
  reader = new FolderReader(),
): Promise<Scan> {
  const { include = 'files', subfolders = false, hidden = false, withoutSystem, intoPackages } = options;
  const { folders, items = [] } = selection;
  const root = rootOfSelection(selection);
  const pace = new Pace(control);
  const entries: ScanEntry[] = [];
  const problems: Problem[] = [];
  const [leftOut, packages]: [string[], string[]] = [[], []];
  const isLeftOut = !hidden ? isHiddenName : withoutSystem ? isSystemEntry : undefined;
  const git = options.tracked ? new (await import('./git/ignored')).GitIgnores(root) : undefined;

  const chosen = new Set(folders);
  const isEntered = (folder: string, name: string): boolean =>
    (intoPackages || !isPackageName(name)) && !chosen.has(joinPath(folder, name));
  const subfoldersOf = async (folder: string, { names, kinds }: FolderEntries): Promise<string[]> => {
    if (!subfolders) return [];
    const rules = await git?.rulesIn(folder);
    return names
      .filter((name, at) => kinds[at] === 'folder' && name !== TRASH_FOLDER && !isLeftOut?.(name))
      .filter((name) => !rules?.ignores(name, true) && isEntered(folder, name))
      .map((name) => joinPath(folder, name));
  };

  if (reader.ahead) await reader.ahead;
  if (subfolders || folders.length > 1) await readTreeAhead(reader, folders, subfoldersOf, control);
  const waiting = [...folders];
  for (let folder = waiting.pop(); folder !== undefined; folder = waiting.pop()) {
    if (pace.due()) await pace.breathe('Reading folders', entries.length, 0);
    const prefix = relativePath(root, folder);
    let found;
    try {
      found = reader.read(folder);
    } catch (error) {
      const message = `Cannot read this folder: ${causeOf(error)}.`;
      if (chosen.has(folder)) throw new ProblemError('unreadable', folder, message);
      problems.push({ severity: 'warning', code: 'unreadable', path: folder, message });
      continue;
    }
    const holder = folder;
    const rules = git && (await git.rulesIn(folder));
    found.forEach((kind, name) => {
      if (name === TRASH_FOLDER || rules?.ignores(name, kind === 'folder')) return;
      const path = prefix === '' ? name : joinPath(prefix, name);
      if (isLeftOut?.(name)) return void leftOut.push(path);
      if (include !== (kind === 'folder' ? 'files' : 'folders')) entries.push({ path, kind });
      if (!subfolders || kind !== 'folder' || chosen.has(joinPath(holder, name))) return;
      (isEntered(holder, name) ? waiting : packages).push(joinPath(holder, name));
    });
    if (entries.length > MOST_FILES) {
      throw new ProblemError('limit', root, 'There are more than 2,000,000 files here. Take one subfolder at a time.');
    }
  }

  const statsOf = await statAhead(items, control);
  for (const path of items) {
    const stats = statsOf(path);
    if (stats && git && (await git.rulesIn(parentOf(path))).ignores(nameOf(path), stats.isDirectory())) continue;
    if (stats) entries.push({ path: relativePath(root, path), kind: kindOf(stats) });
    else
      problems.push({
        severity: 'error',
        code: 'missing',
        path,
        message: 'There is no such file or folder. Check its path.',
      });
  }

  const mayRepeat = folders.length + items.length > 1;
  const sorted = options.anyOrder && !mayRepeat ? entries : sortNaturally(entries, (entry) => entry.path);
  return {
    root,
    entries: mayRepeat ? withoutRepeats(root, selection, sorted, reader) : sorted,
    problems: [...problems, ...packageWarning(packages), ...(git ? await gitProblems(git, folders) : [])],
    ...(leftOut.length > 0 && { leftOut: [...new Set(leftOut)] }),
  };
}

/** Removes entries that were reached by two paths. It keeps the true spelling if present, otherwise the first. */
function withoutRepeats(
  root: string,
  { folders, items = [] }: Selection,
  entries: readonly ScanEntry[],
  reader: FolderReader,
): ScanEntry[] {
  const paths = new TruePaths(reader);
  const trueRoot = paths.of(root);
  const isTrue = (path: string, place: string): boolean =>
    path === place ? root === trueRoot : relativePath(root, path) === relativePath(trueRoot, place);
  // A walk follows no link, so only a chosen path can bring in another spelling.
  if (
    folders.every((path) => isTrue(path, paths.of(path))) &&
    items.every((path) => isTrue(path, paths.ofEntry(path)))
  ) {
    return entries.filter((entry, at) => entry.path !== entries[at - 1]?.path);
  }
  const kept = new Map<string, ScanEntry>();
  for (const entry of entries) {
    const place = relativePath(trueRoot, paths.ofEntry(joinPath(root, entry.path)));
    if (!kept.has(place) || place === entry.path) kept.set(place, entry);
  }
  const wanted = new Set(kept.values());
  return entries.filter((entry) => wanted.has(entry));
}

async function gitProblems(git: GitIgnores, folders: readonly string[]): Promise<Problem[]> {
  const problems = [...git.problems];
  const message = 'Git ignores this folder, so "tracked" leaves out its files.';
  for (const path of folders) {
    if ((await git.rulesIn(path)).isIgnored) problems.push({ severity: 'warning', code: 'git-ignored', path, message });
  }
  return problems;
}

/** Lists the given files, and those in the given folders with their subfolders. */
export function scanChosen(given: readonly string[], control: Control): Promise<Scan> {
  return scan(selectionOf(given), { subfolders: true }, control);
}
