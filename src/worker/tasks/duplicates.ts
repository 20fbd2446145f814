/** The tasks of the duplicates panel. Its review is kept here, and reread from its folder if the process has ended. */
import type { BatchRequest } from '../../batch/change';
import type { Action } from '../../duplicates/acting/actions';
import { proposeAction } from '../../duplicates/acting/propose';
import type { Preferences } from '../../duplicates/choosing/keep-rules';
import { NotDuplicates } from '../../duplicates/choosing/not-duplicates';
import { findDuplicates, type FindOptions } from '../../duplicates/find';
import { clearCache } from '../../duplicates/finding/cache';
import { csvLines, reportGroup } from '../../duplicates/report';
import { DuplicateReview } from '../../duplicates/review/review';
import { readResult, writeChoices, writeResult } from '../../duplicates/review/stored';
import { viewOf } from '../../duplicates/review/view-of';
import type { Edit, Refusal, ReviewView, Viewpoint } from '../../duplicates/review/views';
import type { Group, Search } from '../../duplicates/search';
import { parentOf } from '../../files/paths';
import { ProblemError } from '../../files/problem';
import { stampOf, statEntry } from '../../files/stamp';
import { encodeName } from '../../files/system-path';
import type { TaskContext } from '../messages';

export interface ReviewContext {
  /** Where the result is stored. */
  readonly folder: string;
  /** The folders that the panel names. The result of a search in others is neither shown nor acted on. */
  readonly places: Pick<Search, 'paths' | 'references'>;
  readonly preferences: Preferences;
  /** Only the groups with these words in a path. */
  readonly filter: string;
}

/** More marks than this are stored after a pause, not at every key. */
const STORED_AT_ONCE = 5000;
const PAUSE_MS = 300;

let current: Promise<DuplicateReview | undefined> | undefined;
let storing: NodeJS.Timeout | undefined;

async function restore(folder: string): Promise<DuplicateReview | undefined> {
  const stored = readResult(folder);
  const review = stored && new DuplicateReview(stored.result, stored.marked);
  await review?.refresh(undefined);
  return review;
}

function areSamePaths(some: readonly string[] = [], others: readonly string[] = []): boolean {
  return some.length === others.length && some.every((path) => others.includes(path));
}

async function reviewOf({ folder, places, preferences, filter }: ReviewContext): Promise<DuplicateReview | undefined> {
  const review = await (current ??= restore(folder));
  if (!review) return undefined;
  const { paths, references } = review.result.search;
  if (!areSamePaths(paths, places.paths) || !areSamePaths(references, places.references)) return undefined;
  review.configure(preferences, filter);
  return review;
}

/** Runs a search. If it ends early, the review keeps what it has found, or else the earlier result. */
export async function search(
  {
    folder,
    ...asked
  }: Pick<ReviewContext, 'folder'> & { search: Search; options: Pick<FindOptions, 'threads' | 'ffmpeg'> },
  { signal, onProgress }: TaskContext,
): Promise<void> {
  // A damaged result is no reason not to search; a newer Tagline's must not be replaced.
  const earlier = await (current ??= restore(folder)).catch((error: unknown) => {
    if (error instanceof ProblemError && error.problem.code === 'newer-format') throw error;
    return undefined;
  });
  const review = new DuplicateReview({
    search: asked.search,
    state: 'searching',
    groups: [],
    searched: 0,
    problems: [],
  });
  current = Promise.resolve(review);
  let groups: Group[] = [];
  const onGroups: FindOptions['onGroups'] = (found, anew) => {
    if (anew) groups = [];
    for (const group of found) groups.push(group);
    review.update({ groups });
  };
  try {
    review.update({
      ...(await findDuplicates(asked.search, { ...asked.options, signal, onProgress, onGroups, known: review.known })),
      state: 'done',
    });
  } catch (error) {
    review.update({ state: 'cancelled' });
    if (groups.length === 0 && (await current) === review) current = Promise.resolve(earlier);
    throw error;
  } finally {
    if ((await current) === review) {
      clearTimeout(storing);
      writeResult(folder, review.result);
      writeChoices(folder, review.marked);
    }
  }
}

export async function view({
  viewpoint,
  ...setting
}: ReviewContext & { viewpoint: Viewpoint }): Promise<ReviewView | undefined> {
  const review = await reviewOf(setting);
  return review && viewOf(review, viewpoint);
}

export async function edit({ edit: change, ...setting }: ReviewContext & { edit: Edit }): Promise<Refusal | undefined> {
  const review = await reviewOf(setting);
  const refusal = review?.edit(change);
  if (review && review.result.state !== 'searching') {
    const store = (): void => writeChoices(setting.folder, review.marked);
    clearTimeout(storing);
    if (review.marked.size <= STORED_AT_ONCE) store();
    else storing = setTimeout(store, PAUSE_MS);
  }
  return refusal;
}

export async function refresh({ paths }: { paths?: readonly string[] }, context: TaskContext): Promise<void> {
  await (await current)?.refresh(paths, context);
}

export async function propose(
  { action, ...setting }: ReviewContext & { action: Action },
  context: TaskContext,
): Promise<Awaited<ReturnType<typeof proposeAction>> | undefined> {
  const review = await reviewOf(setting);
  return review && proposeAction(review.choices(), action, context);
}

/** Lists the marked files, or if none is marked, every file of every group. */
export async function list(setting: ReviewContext): Promise<string[]> {
  const { groups = [], marked } = (await reviewOf(setting))?.choices() ?? {};
  return marked?.size ? [...marked] : groups.flatMap((group) => group.map(({ path }) => path));
}

/** Proposes a JSON or CSV export, by the path's extension. Paths in it are absolute, as the file may be anywhere. */
export async function exportResult({
  path,
  ...setting
}: ReviewContext & { path: string }): Promise<BatchRequest | undefined> {
  const choices = (await reviewOf(setting))?.choices();
  if (!choices) return undefined;
  if (!/\.(?:csv|json)$/i.test(path))
    throw new ProblemError('not-text', path, 'Give the export a name that ends in .csv or .json.');
  const groups = choices.groups.map((group) => reportGroup(group, choices.marked, choices.chooser, ''));
  // Without a byte-order mark, Excel reads a table in its own code page.
  const text = /json$/i.test(path)
    ? JSON.stringify({ groups }, undefined, 2)
    : `\ufeff${[...csvLines(groups)].join('\r\n')}\r`;
  const [bytes, old] = [encodeName(`${text}\n`), statEntry(path)];
  const change = old ? { path, expected: stampOf(old), content: bytes } : { path, create: bytes };
  return { root: parentOf(path), title: 'Export of duplicates', changes: [change], playlists: false };
}

export function forget(what: 'cache' | 'not-duplicates'): void {
  if (what === 'cache') clearCache();
  else NotDuplicates.update(() => []);
}
