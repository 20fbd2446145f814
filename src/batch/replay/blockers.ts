/** A batch can be undone out of turn, but not for a file that another batch has changed since. */
import { parentOf } from '../../files/paths';
import type { Problem } from '../../files/problem';
import { overlap } from '../lock';
import type { Order } from '../plan/item';
import { undoneTest } from '../settle';
import { readContents, type BatchRecord } from '../store/batch-store';
import type { Direction } from './orders';

/** The changes that may go ahead. */
export function withoutBlocked(
  changes: readonly Order[],
  record: BatchRecord,
  others: readonly BatchRecord[],
  direction: Direction,
  problems: Problem[],
): readonly Order[] {
  const touched = new Map<string, string>();
  for (const other of others) {
    if (other.id === record.id || !overlap(other.scope, record.scope)) continue;
    const since = direction === 'undo' ? record.appliedAt : (record.undoneAt ?? 0);
    const appliedSince =
      other.undone !== 'all' && other.appliedAt > since && (direction === 'undo' || other.id > record.id);
    const undoneSince = direction === 'redo' && other.id < record.id && (other.undoneAt ?? 0) > since;
    if (!appliedSince && !undoneSince) continue;
    const isUndone = undoneTest(other);
    const message = appliedSince
      ? `Batch ${other.id} has changed it since. Undo that batch first.`
      : `It builds on batch ${other.id}, which is undone. Redo that batch first.`;
    for (const [index, { action, from, to, kind }] of readContents(other).entries.entries()) {
      if (isUndone(index) === appliedSince || (action === 'update' && kind === 'folder')) continue;
      if (action !== 'copy') touched.set(from, message);
      touched.set(to, message);
    }
  }
  if (touched.size === 0) return changes;
  return changes.filter(({ path }) => {
    for (let above = path; parentOf(above) !== above; above = parentOf(above)) {
      const message = touched.get(above);
      if (message === undefined) continue;
      problems.push({ severity: 'error', code: 'later-batch', path, message });
      return false;
    }
    return true;
  });
}
