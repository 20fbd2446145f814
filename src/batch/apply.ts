import fs from 'node:fs';
import { FolderReader } from '../files/folder-reader';
import { isInside, parentOf } from '../files/paths';
import { systemPath } from '../files/system-path';
import type { BatchRequest } from './change';
import { countEffects } from './counts';
import type { DriveWatch } from './drives/watch';
import { emptyOutcome, execute, underLock, type Attempt } from './execute';
import { scopeOf } from './lock';
import { clearStagingAreas } from './make/staging-area';
import { withFollowers } from './plan/plan';
import type { ApplyOptions, Outcome } from './results';
import { rootsOf } from './roots';
import { claimId, contentFile, removeBatch, storedSize, writeContents } from './store/batch-store';
import { ContentStore } from './store/content-store';
import { pruneHistory } from './store/prune';
import { checkNotInterrupted } from './unfinished';

/** Carries out a batch. It plans again under the lock, so that nothing depends on an earlier state of the disk. */
export async function applyBatch(request: BatchRequest, options: ApplyOptions = {}): Promise<Outcome> {
  const { root, changes } = request;
  if (changes.length === 0) return emptyOutcome(root, 'nothing');
  const scope = scopeOf(touchedFolders(request));
  await clearStagingAreas();
  const outcome = await underLock(root, scope, options, async () => {
    checkNotInterrupted(scope);
    const first = { ...options, reader: options.reader ?? new FolderReader() };
    const whole = await withFollowers(request, first.reader, options);
    if (!changes.some(({ make }) => make)) return execute(whole, () => newBatch(request, scope), first);
    const { withMadeFiles } = await import('./make/make-files');
    const later = { ...options, reader: undefined };
    return withMadeFiles(whole, scope, first, (orders, known, watch) =>
      execute(orders, () => newBatch(request, scope, watch), later, known),
    );
  });
  try {
    if (outcome.status === 'done') pruneHistory();
  } catch {
    // The batch is done all the same, and the next one prunes again.
  }
  return outcome;
}

function touchedFolders(request: BatchRequest): Set<string> {
  const { changes, playlists, markdown } = request;
  const roots = rootsOf(request);
  const folders = new Set([
    ...roots,
    ...(playlists ? [...playlists.folders, ...(playlists.library?.folders ?? [])] : []),
  ]);
  const add = (path: string | undefined): void => {
    if (path !== undefined && !(roots[0] && isInside(path, roots[0]))) folders.add(parentOf(path));
  };
  for (let at = 0; at < changes.length; at++) {
    const { path, to, requires } = changes[at]!;
    add(path);
    add(to);
    if (requires) for (const other of requires) add(other.path);
  }
  for (const path of markdown?.files ?? []) add(path);
  return folders;
}

function newBatch({ root, title = 'Batch' }: BatchRequest, scope: readonly string[], watch?: DriveWatch): Attempt {
  let claimed: number | undefined;
  const claim = (): number => (claimed ??= claimId());
  return {
    store: new ContentStore(() => contentFile(claim())),
    watch,
    record({ plan, pairs }, places) {
      const id = claim();
      const { effects: entries, madeFolders } = plan;
      const removedFolders = plan.removedFolders.map(
        (path) => [path, fs.statSync(systemPath(path)).mode & 0o7777] as const,
      );
      writeContents(id, root, { entries, madeFolders, removedFolders }, pairs);
      const time = Date.now();
      const counts = countEffects(entries);
      const next = {
        id,
        title,
        root,
        scope,
        places,
        time,
        counts,
        runs: 1,
        appliedAt: time,
        undone: [],
        bytes: storedSize(id),
      };
      return { direction: 'apply', next };
    },
    forget() {
      if (claimed !== undefined) removeBatch(claimed);
    },
  };
}
