import type { Change } from '../../batch/change';
import type { Problem } from '../../files/problem';
import type { DraftFile } from './draft-file';

/** Returns the `group` of a file's change, which keeps a pair together even when errors are skipped. */
export function groupOf({ pair, leader }: DraftFile): string | undefined {
  return pair && pair.length > 1 ? leader.path : undefined;
}

export function changesOf(files: readonly DraftFile[]): Change[] {
  const changes: Change[] = [];
  for (let at = 0; at < files.length; at++) {
    const file = files[at]!;
    const { path, edit: tags, times, attributes } = file;
    const copy = file.destination?.copy;
    const group = groupOf(file);
    if (file.extras) changes.push(...file.extras);
    if (!(tags || times || attributes || copy || file.replaces || (group && file.moves))) {
      const to = file.newPath;
      if (to !== path) changes.push({ path, to });
      continue;
    }
    changes.push({
      path,
      ...((file.moves || copy) && { to: file.newPath }),
      ...(copy && { copy }),
      ...(file.replaces && { replace: true }),
      ...(group && { group }),
      ...(tags && { tags }),
      ...(times && { times }),
      ...(attributes && { attributes }),
    });
  }
  return changes;
}

/** Collects the files' problems. An unreadable file gets one, which gives the cause and not the missing value. */
export function problemsOf(files: readonly DraftFile[]): Problem[] {
  const problems: Problem[] = [];
  for (let at = 0; at < files.length; at++) {
    const { path, leftAlone, failure, whyMissing, warnings } = files[at]!;
    if (failure && (!leftAlone || leftAlone.code === 'missing-value')) {
      problems.push({
        severity: 'warning',
        code: 'unreadable',
        path,
        message: leftAlone ? `Left unchanged. ${failure}` : failure,
      });
    } else if (whyMissing && leftAlone?.code === 'missing-value') {
      problems.push({ ...leftAlone, message: `Left unchanged. ${whyMissing}` });
    } else if (leftAlone) problems.push(leftAlone);
    if (warnings && !leftAlone) problems.push(...warnings);
  }
  return problems;
}
