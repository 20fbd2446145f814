/** The result of a search, for other programs. */
import { shownPath } from '../files/paths';
import { guardCell } from '../files/text-files/spreadsheet-cell';
import type { KeepChooser } from './choosing/chooser';
import { marksOfFolders, type FolderFinding } from './folders/findings';
import type { Group, Member } from './search';

export interface ReportedGroup {
  readonly keep: string;
  /** All of them, `keep` first. */
  readonly files: readonly string[];
  readonly remove: readonly string[];
  /** The bytes of `remove`. */
  readonly saving: number;
  /** One for each of `files`, in order. */
  readonly details: readonly {
    readonly size: number;
    readonly similarity: number;
    readonly excerpt?: true;
    readonly damaged?: true;
    readonly protected?: true;
    readonly companions?: number;
    readonly companionOf?: string;
  }[];
}

/** Paths are relative to `root` where they lie below it. */
export function reportGroup(
  group: Group,
  marked: ReadonlySet<string>,
  chooser: KeepChooser,
  root: string,
): ReportedGroup {
  const staying: Member[] = [];
  const remove: string[] = [];
  let saving = 0;
  group.forEach((file) => {
    if (!marked.has(file.path)) return void staying.push(file);
    remove.push(shownPath(file.path, root));
    saving += file.size;
  });
  const { file: kept } = chooser.best(staying);
  const files = [kept].concat(group.filter((file) => file !== kept));
  const paths = files.map(({ path }) => shownPath(path, root));
  return {
    keep: paths[0]!,
    files: paths,
    remove,
    saving,
    details: files.map((file) => ({
      size: file.size,
      similarity: Math.floor(file.similarity * 1000) / 1000,
      excerpt: file.excerpt || undefined,
      damaged: file.damaged || undefined,
      protected: chooser.isProtected(file) || undefined,
      companions: file.companions,
      companionOf: file.companionOf && shownPath(file.companionOf, root),
    })),
  };
}

/** Folders that are copies of each other, of which each is kept or spare as a whole. */
export interface ReportedFolders {
  readonly keep: readonly string[];
  readonly remove: readonly string[];
  /** The files and bytes in each. */
  readonly files: number;
  readonly size: number;
  /** The indexes of the groups that this stands for. */
  readonly groups: readonly number[];
}

/** Leaves out a finding if only part of a folder is marked. */
export function reportFolders(
  findings: readonly FolderFinding[],
  groups: readonly Group[],
  marked: ReadonlySet<string>,
  root: string,
): ReportedFolders[] {
  const indexes = new Map(findings.length > 0 ? groups.map((group, at) => [group, at]) : []);
  return findings.flatMap((finding) => {
    const { folders, files, size, own } = finding;
    const marks = marksOfFolders(finding, ({ path }) => marked.has(path));
    const having = (mark: string): string[] =>
      folders.filter((_, at) => marks[at] === mark).map((folder) => shownPath(folder, root));
    if (marks.includes('some')) return [];
    return [
      { keep: having('none'), remove: having('all'), files, size, groups: own.map((group) => indexes.get(group)!) },
    ];
  });
}

/** A row for each file, after a header. */
export function* csvLines(groups: readonly ReportedGroup[]): Generator<string> {
  yield 'group,choice,path,size,similarity';
  for (const [index, { files, remove, details }] of groups.entries()) {
    const removed = new Set(remove);
    for (const [at, path] of files.entries()) {
      const cell = `"${guardCell(path).replaceAll('"', '""')}"`;
      yield [index + 1, removed.has(path) ? 'remove' : 'keep', cell, details[at]!.size, details[at]!.similarity].join(
        ',',
      );
    }
  }
}
