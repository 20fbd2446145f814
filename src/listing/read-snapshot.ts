import type { Stats } from 'node:fs';
import { Pace, type Control } from '../files/control';
import { FolderReader, kindOf, readFolder, readFolderUnsorted } from '../files/folder-reader';
import { statAhead, type BriefStats, type StatEntry } from '../files/many-stats';
import { sortNaturally } from '../files/natural-order';
import { joinPath, nameOf, relativePath, resolvePath } from '../files/paths';
import type { Problem } from '../files/problem';
import { scan, type ScanEntry, type Scan } from '../files/scan';
import { stampOf, type Stamp } from '../files/stamp';
import { causeOf } from '../files/system-error';
import { resolveColumns } from './columns';
import { NO_STAMP, type Column, type FoundFile, type ListingOptions, type Snapshot } from './snapshot';
import { escapeText } from './text/escapes';
import { cellsOf } from './text/row';

export interface ReadOptions extends Control {
  /** Absolute paths to list as well if they exist, whatever the options say: those with edits. */
  readonly keep?: readonly string[];
  readonly leaveOut?: Pick<Stats, 'dev' | 'ino'>;
  /** Takes a path from the root. Files that fail it get `NO_STAMP`, which saves a system call each. */
  readonly needsStamp?: (path: string) => boolean;
}

/** Reads from the disk what a listing with these options shows. */
export async function readSnapshot(options: ListingOptions, control: ReadOptions = {}): Promise<Snapshot<FoundFile>> {
  return snapshotOf(await scanToList(options, control), options, control);
}

export async function scanToList(options: ListingOptions, control: Control): Promise<Scan> {
  // With subfolders, the disk's order would show in the order of the warnings.
  const reader = new FolderReader(options.anyOrder && !options.subfolders ? readFolderUnsorted : readFolder);
  const scanned = await scan(options.selection, options, control, reader);
  // A chosen file that is gone is no reason to refuse the others.
  return { ...scanned, problems: scanned.problems.map((problem): Problem => ({ ...problem, severity: 'warning' })) };
}

/** Whether such a listing's text can be written from the folders' entries alone, without a `stat` of any file. */
export function showsNamesOnly({ columns = [], sort }: ListingOptions): boolean {
  return columns.length === 0 && ['name', 'extension', 'given'].includes(sort?.by ?? 'name');
}

/** Reads each file's stamp; `undefined` for a file that is gone or cannot be reached. */
export async function readStamps(paths: readonly string[], control: Control): Promise<(Stamp | undefined)[]> {
  const statsOf = await statAhead(paths, control);
  const pace = new Pace(control);
  const stamps: (Stamp | undefined)[] = [];
  for (const path of paths) {
    if (stamps.length % 16 === 0 && pace.due()) await pace.breathe('Reading files', stamps.length, paths.length);
    const stats = statOrWarn(statsOf, path, []);
    stamps.push(stats && stampOf(stats));
  }
  return stamps;
}

export async function snapshotOf(
  scanned: Scan,
  options: ListingOptions,
  control: ReadOptions,
): Promise<Snapshot<FoundFile>> {
  const { root } = scanned;
  const columns = resolveColumns(options.columns ?? [], root);
  const problems = [...scanned.problems];

  let { entries } = scanned;
  if (options.masks?.length) {
    const matches = (await import('../files/masks')).compileMasks(options.masks);
    entries = entries.filter(({ path }) => matches(path));
  }
  const kept = new Set(control.keep?.map((path) => relativePath(root, path)));
  if (kept.size > 0) for (const { path } of entries) kept.delete(path);
  if (kept.size > 0) {
    const further = Array.from(kept, (path): ScanEntry => ({ path, kind: 'file' }));
    entries = sortNaturally(entries.concat(further), ({ path }) => path);
  }

  const paths = entries.map(({ path }) => (path.startsWith('../') ? resolvePath(root, path) : joinPath(root, path)));
  const needed = entries.map(({ path }) => control.needsStamp?.(path) !== false);
  const ahead =
    columns.length > 0 ? await (await import('./listed-tags')).readTagsAhead(paths, columns, control) : undefined;
  const statsOf =
    ahead?.statsOf ??
    (await statAhead(
      paths.filter((_, at) => needed[at]),
      control,
    ));
  const pace = new Pace(control);
  let found: FoundFile[] = [];
  const created = new Map<string, number>();
  for (let at = 0; at < entries.length; at++) {
    if (found.length % 16 === 0 && pace.due()) await pace.breathe('Reading files', found.length, entries.length);
    const entry = entries[at]!;
    const path = paths[at]!;
    const row = escapeText(entry.path);
    if (!needed[at]) {
      found.push({ path, kind: entry.kind, stamp: NO_STAMP, row });
      continue;
    }
    const stats = statOrWarn(statsOf, path, problems);
    if (!stats || (stats.ino === control.leaveOut?.ino && stats.dev === control.leaveOut.dev)) continue;
    found.push({ path, kind: kindOf(stats), stamp: stampOf(stats), row });
    if (options.sort?.by === 'created') created.set(path, stats.birthtimeMs || stats.ctimeMs);
  }

  if (columns.length > 0) {
    const { readCells } = await import('./read-cells');
    const cells = await readCells({ root, files: found, columns }, problems, control, ahead);
    found = found.map((file, at) => ({ ...file, row: [file.row, ...cells[at]!].join('\t') }));
  }
  return { options, root, columns, problems, files: sorted(found, options, columns, created) };
}

function statOrWarn(statsOf: StatEntry, path: string, problems: Problem[]): BriefStats | undefined {
  try {
    return statsOf(path);
  } catch (error) {
    problems.push({ severity: 'warning', code: 'unreadable', path, message: `Cannot list it: ${causeOf(error)}.` });
    return undefined;
  }
}

/** Sorts the files. Ties stay in natural order. */
function sorted(
  found: FoundFile[],
  { sort, selection }: ListingOptions,
  columns: readonly Column[],
  created: ReadonlyMap<string, number>,
): FoundFile[] {
  if (!sort) return found;
  if (sort.by === 'name') return sort.descending ? found.reverse() : found;
  const index = columns.findIndex(({ source }) => source === sort.column) + 1;
  const textOf = (file: FoundFile): string =>
    sort.by === 'column' ? cellsOf(file.row)[index]! : (/(?<=.)\.[^.]*$/.exec(nameOf(file.path))?.[0] ?? '');
  const given = new Map((sort.by === 'given' ? (selection.items ?? []) : []).map((path, at) => [path, at]));
  const texts = sort.by === 'column' || sort.by === 'extension' ? [...new Set(found.map(textOf))] : [];
  const ranks = new Map(sortNaturally(texts, (text) => text).map((text, rank) => [text, rank]));
  const rankOf = (one: FoundFile): number => {
    if (sort.by === 'size' || sort.by === 'modified') return one.stamp[sort.by];
    if (sort.by === 'created') return created.get(one.path) ?? 0;
    return sort.by === 'given' ? (given.get(one.path) ?? given.size) : ranks.get(textOf(one))!;
  };
  const ranked = found.map((one) => ({ one, rank: rankOf(one) * (sort.descending ? -1 : 1) }));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ one }) => one);
}
