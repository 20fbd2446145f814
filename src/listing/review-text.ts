/** A plan in words: the two sides of the diff editor, and the lines of a confirmation. */
import { isInTrash } from '../batch/trash';
import { namesAll } from '../batch/plan/companion-warnings';
import type { Effect, Plan } from '../batch/results';
import { nameOf } from '../files/paths';
import type { Problem } from '../files/problem';
import { isPlaylistName } from '../playlists/kinds';
import { escapeText, formatValues } from './text/escapes';
import { formatPath } from './text/row';

const MOST_FIELDS = 3;
/** The fields that tell most about a track, which a summary names before the others. */
const FIRST_FIELDS = ['title', 'artist', 'album'];

function shownPath(root: string, path: string): string {
  // A batch that is refused outright has no root.
  return root === '' ? escapeText(path) : formatPath(root, path) || '.';
}

export function describeProblem({ path, line, message }: Problem, root: string): string {
  return `${path === root ? nameOf(root) || root : shownPath(root, path)}${line ? `:${line}` : ''}: ${message}`;
}

/** Describes what happens to a file apart from its path and its tags. */
function notesOf({ action, to, rewritten, tags, times, attributes }: Effect): string[] {
  const content = isPlaylistName(to) ? 'playlist updated' : 'new content';
  return [
    ...(rewritten && !tags?.length && action !== 'create' ? [content] : []),
    ...Object.entries(times ?? {}).map(([name, time]) => `${name}: ${new Date(time as number).toLocaleString('sv')}`),
    ...Object.entries(attributes ?? {}).map(([name, on]) => `${name}: ${on ? 'on' : 'off'}`),
  ];
}

function sidesOf(effect: Effect, root: string): [before: string, after: string] {
  const end = effect.kind === 'folder' ? '/' : '';
  const [from, to] = [shownPath(root, effect.from) + end, shownPath(root, effect.to) + end];
  switch (effect.action) {
    case 'create':
      return ['', `${to}  (new)`];
    case 'copy':
      return [from, `${to}  (${effect.link ? 'hard link' : 'copy'})`];
    case 'trash':
      return [from, '(moved to the trash)'];
    case 'delete':
      return [from, '(removed)'];
    default:
      return [from, to];
  }
}

/** Summarizes the tag changes, since a lookup writes a dozen fields and whole lyrics. The review shows them all. */
function tagsInBrief({ tags = [] }: Effect): string[] {
  const rankOf = ({ field }: (typeof tags)[number]): number => [...FIRST_FIELDS, field].indexOf(field);
  const named =
    tags.length > MOST_FIELDS + 1
      ? tags.toSorted((one, other) => rankOf(one) - rankOf(other)).slice(0, MOST_FIELDS)
      : tags;
  const texts = named.map(({ field, after }) => {
    const value = formatValues(after).replace(/^(.{59}).{2,}$/su, '$1…');
    return `${field}: ${value || '(cleared)'}`;
  });
  return named === tags ? texts : [...texts, `${tags.length - MOST_FIELDS} more fields`];
}

export function describeEffect(effect: Effect, root: string): string {
  const [before, after] = sidesOf(effect, root);
  const isMirrored =
    effect.action === 'copy' && before.startsWith('../') && before.endsWith(`/${shownPath(root, effect.to)}`);
  const isRestored = effect.action === 'move' && isInTrash(effect.from) && !isInTrash(effect.to);
  const path =
    before === '' || before === after || isMirrored ? after : `${isRestored ? '(trash)' : before} → ${after}`;
  const details = [...tagsInBrief(effect), ...notesOf(effect)];
  return details.length > 0 ? `${path} · ${details.join(', ')}` : path;
}

/** What a line of a review is about: a path, or the index of an effect. */
export type ReviewSubject = string | number;

type ReviewRow = [before: string, after: string, subject?: ReviewSubject];

export function reviewTexts(plan: Plan): [before: string, after: string] {
  const rows = reviewRows(plan);
  return [rows.map((row) => `${row[0]}\n`).join(''), rows.map((row) => `${row[1]}\n`).join('')];
}

/** The subject of each line of `reviewTexts`. A message may take several lines. */
export function reviewSubjects(plan: Plan): (ReviewSubject | undefined)[] {
  return reviewRows(plan).flatMap(([, after, subject]) => after.split('\n').map(() => subject));
}

/**
 * Both sides have the same number of lines. The files are numbered, or the diff editor would put a name beside the
 * same name of another file, and a chain of renames would look like no change at all.
 */
function reviewRows(plan: Plan): ReviewRow[] {
  const { root } = plan;
  const rows: ReviewRow[] = [];
  for (const problem of plan.problems) {
    const text = `${problem.severity === 'error' ? '✖' : '⚠'} ${describeProblem(problem, root)}`;
    rows.push([text, text, problem.path]);
  }
  if (rows.length > 0) rows.push(['', '']);
  const digits = String(plan.effects.length).length;
  const indent = ' '.repeat(digits + 6);
  for (const [index, effect] of plan.effects.entries()) {
    const number = `${String(index + 1).padStart(digits)}  `;
    const [from, to] = sidesOf(effect, root);
    rows.push([number + from, number + to, index]);
    for (const { field, before, after } of effect.tags ?? []) {
      rows.push([`${indent}${field}: ${formatValues(before)}`, `${indent}${field}: ${formatValues(after)}`, index]);
    }
    for (const note of notesOf(effect)) rows.push(['', indent + note, index]);
  }
  for (const folder of plan.madeFolders) rows.push(['', `${shownPath(root, folder)}/  (new folder)`, folder]);
  for (const folder of plan.removedFolders)
    rows.push([`${shownPath(root, folder)}/`, '(empty folder removed)', folder]);
  const { leftBehind = [] } = plan.sets ?? {};
  const companions = namesAll(leftBehind) ? [] : leftBehind;
  if (companions.length > 0) rows.push(['', '']);
  for (const { path, main, goesTo } of companions) {
    const fate = goesTo === undefined ? 'stays behind' : 'no longer matches';
    const text = `⚠ ${shownPath(root, path)}  (${fate}; belongs to ${escapeText(nameOf(main))})`;
    rows.push([text, text, path]);
  }
  return rows;
}
