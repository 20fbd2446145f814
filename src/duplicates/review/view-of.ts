/** Builds the part of a review that is on screen, so that messages to the page do not grow with the result. */
import { nameOf, parentOf, shownPath } from '../../files/paths';
import { statEntry } from '../../files/stamp';
import { orNothing } from '../../files/system-error';
import type { FolderFinding } from '../folders/findings';
import type { Group } from '../search';
import type { DuplicateReview } from './review';
import { folderSavingOf, isFinding } from './rows';
import { COLUMNS, type CurrentGroup, type ReviewView, type Row, type Totals, type Viewpoint } from './views';

const MOST_PROBLEMS = 200;
const knownTotals = new WeakMap<DuplicateReview, { revision: number; totals: Totals }>();

export function viewOf(review: DuplicateReview, viewpoint: Viewpoint): ReviewView {
  const { search, state, searched, problems, groups: found } = review.result;
  const { rows, canUndo, root } = review;
  const row = review.rowOf(viewpoint.key ?? '') ?? Math.min(viewpoint.row, rows.length - 1);
  const from = Math.max(0, Math.min(viewpoint.from, rows.length - (viewpoint.to - viewpoint.from)));
  const current = rows[row];
  return {
    by: search.by,
    state,
    searched,
    totals: totalsOf(review),
    found: found.length,
    isOutOfReach: rows.length === 0 && review.hasLostGroups(),
    canUndo,
    problemCount: problems.length,
    problems: problems.slice(0, MOST_PROBLEMS).map((problem) => ({ ...problem, path: shownPath(problem.path, root) })),
    from,
    rows: rows
      .slice(from, viewpoint.to)
      .map((each) => (isFinding(each) ? folderRowOf(review, each) : rowOf(review, each))),
    current:
      current &&
      (isFinding(current)
        ? currentFoldersOf(review, current, row, viewpoint.column)
        : currentOf(review, current, row, viewpoint.column)),
  };
}

function totalsOf(review: DuplicateReview): Totals {
  const known = knownTotals.get(review);
  if (known?.revision === review.revision) return known.totals;
  const totals = {
    groups: review.groups.length,
    rows: review.rows.length,
    folders: review.findings.length,
    saving: 0,
    marked: 0,
    markedBytes: 0,
  };
  for (const group of review.groups) {
    totals.saving += review.savingOf(group);
    for (const { size } of review.markedIn(group)) {
      totals.marked++;
      totals.markedBytes += size;
    }
  }
  knownTotals.set(review, { revision: review.revision, totals });
  return totals;
}

function placeOf(path: string, root: string): { name: string; folder: string } {
  const folder = parentOf(path);
  return { name: nameOf(path), folder: folder === root ? nameOf(root) : shownPath(folder, root) };
}

function rowOf(review: DuplicateReview, group: Group): Row {
  return {
    key: group[0]!.path,
    ...placeOf(review.chooser.best(group).file.path, review.root),
    files: group.length,
    marked: review.markedIn(group).length,
    saving: review.savingOf(group),
    similarity: group.reduce((lowest, { similarity }) => Math.min(lowest, similarity), 1),
    isInner: review.isInFinding(group),
  };
}

function folderRowOf(review: DuplicateReview, finding: FolderFinding): Row {
  const { folders, files } = finding;
  return {
    key: folders[0]!,
    ...placeOf(folders.find((folder) => review.chooser.keepsFolder(folder)) ?? folders[0]!, review.root),
    files: folders.length,
    marked: review.marksOf(finding).filter((mark) => mark !== 'none').length,
    saving: folderSavingOf(finding, folders.filter((path) => review.chooser.isProtected({ path })).length),
    similarity: 1,
    folders: { files, isOpen: review.isOpen(finding) },
  };
}

function firstColumn(column: number, count: number): number {
  return Math.floor(Math.min(column, count - 1) / COLUMNS) * COLUMNS;
}

function currentFoldersOf(review: DuplicateReview, finding: FolderFinding, row: number, column: number): CurrentGroup {
  const { folders, size } = finding;
  const [first, marks, { chooser }] = [firstColumn(column, folders.length), review.marksOf(finding), review];
  const files = folders.slice(first, first + COLUMNS).map((path, at) => ({
    path,
    size,
    modified: orNothing(() => statEntry(path))?.mtimeMs ?? 0,
    similarity: 1,
    ...placeOf(path, review.root),
    isMarked: marks[first + at] === 'all',
    isPartlyMarked: marks[first + at] === 'some',
    isProtected: chooser.isProtected({ path }),
    bestFor: chooser.keepsFolder(path) ? ('most-files' as const) : undefined,
  }));
  const summary = { files: finding.files, isOpen: review.isOpen(finding) };
  return { key: folders[0]!, row, count: folders.length, first, files, folders: summary };
}

function currentOf(review: DuplicateReview, group: Group, row: number, column: number): CurrentGroup {
  const first = firstColumn(column, group.length);
  const [best, marked] = [review.chooser.best(group), review.markedIn(group)];
  const files = group.slice(first, first + COLUMNS).map((file) => ({
    ...file,
    ...placeOf(file.path, review.root),
    isMarked: marked.includes(file),
    isProtected: review.chooser.isProtected(file),
    bestFor: file === best.file ? best.reason : undefined,
  }));
  return { key: group[0]!.path, row, count: group.length, first, files };
}
