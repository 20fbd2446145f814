/** Warns when a batch moves capture times as an earlier batch has already moved them, as a preset that is run twice does. */
import { isWithin } from '../../files/paths';
import type { Problem } from '../../files/problem';
import { orNothing } from '../../files/system-error';
import type { Effect } from '../results';
import { batchIds, readContents, readRecord } from '../store/batch-store';

interface Shift {
  readonly path: string;
  readonly from: number;
  readonly to: number;
}

function shiftsIn(effects: readonly Effect[]): Shift[] {
  const clockOf = ([text]: readonly string[]): number => Date.parse(`${text?.slice(0, 19).replace(' ', 'T')}Z`);
  const shifts: Shift[] = [];
  for (let at = 0; at < effects.length; at++) {
    const { from: path, tags } = effects[at]!;
    const date = tags?.find(({ field }) => field === 'imgdate');
    const shift = date && { path, from: clockOf(date.before), to: clockOf(date.after) };
    if (shift && Math.abs(shift.to - shift.from) > 0) shifts.push(shift);
  }
  return shifts;
}

/** Files are recognized by their times, as they may have been renamed since. */
export function repeatedShiftWarning(root: string, effects: readonly Effect[]): Problem[] {
  const shifts = shiftsIn(effects);
  for (const id of shifts.length > 0 ? (orNothing(batchIds) ?? []) : []) {
    const record = orNothing(() => readRecord(id));
    if (!record || record.undone === 'all' || record.counts.tagged === 0) continue;
    if (!isWithin(root, record.root) && !isWithin(record.root, root)) continue;
    const earlier = shiftsIn(orNothing(() => readContents(record).entries) ?? []);
    const reached = new Set(earlier.map(({ from, to }) => `${to} ${to - from}`));
    const again = shifts.filter(({ from, to }) => reached.has(`${from} ${to - from}`));
    if (again.length === 0) continue;
    const message = `Batch ${id} has already moved its date taken by the same amount. This moves it a second time.`;
    return again.map(({ path }) => ({ severity: 'warning', code: 'shifted-again', path, message }));
  }
  return [];
}
