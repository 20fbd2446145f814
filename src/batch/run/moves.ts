import fs from 'node:fs';
import { isBriefLock, retryWhileLocked } from '../../files/brief-locks';
import { nameOf } from '../../files/paths';
import { statEntry } from '../../files/stamp';
import { errorCode } from '../../files/system-error';
import { systemPath } from '../../files/system-path';
import { systemCalls } from '../../files/system/calls';
import type { FolderStep, MoveStep } from '../step';
import { StepBlockedError, type StepProgress, type RunContext } from './context';

/**
 * Renames an entry. It returns a promise only if it must wait, since a promise for each of 100,000 renames is slow.
 * `cut` is the prefix length from `withinFolder`, and is never used after an `await`.
 */
export function move(step: MoveStep, context: RunContext, cut = 0): Promise<void> | undefined {
  return renameEntry(step.path, step.to, step.open === true, context, cut);
}

export function moveBack(step: MoveStep, known: StepProgress, context: RunContext): Promise<void> | undefined {
  const { path, to } = step;
  const arrived = statEntry(to) !== undefined;
  if (statEntry(path)) {
    const untaken = known === 'failed' || (known === 'unknown' && step.chained);
    if (!arrived || untaken) return undefined;
    throw new StepBlockedError(
      'clash',
      `Both it and "${to}" exist, and one of them was put there from outside. Move that one away, then recover.`,
    );
  }
  if (arrived) return renameEntry(to, path, step.open === true, context);
  if (known !== 'failed') {
    const message = `It is neither here nor at "${to}", so it was moved or removed from outside.`;
    context.warnings.push({ severity: 'warning', code: 'missing', path, message });
  }
  return undefined;
}

function renameEntry(from: string, to: string, open: boolean, context: RunContext, cut = 0): Promise<void> | undefined {
  if ((open && context.mover) || context.unflushed.waitsWithin(from)) return renameWithWaits(from, to, open, context);
  try {
    renameIfFree(from, to, context, cut);
    return undefined;
  } catch (error) {
    if (!isBriefLock(error)) throw error;
    return renameWithWaits(from, to, false, context);
  }
}

async function renameWithWaits(from: string, to: string, open: boolean, context: RunContext): Promise<void> {
  if (context.unflushed.waitsWithin(from)) await context.unflushed.flush();
  if (open && context.mover) {
    checkFree(to);
    const present = statEntry(from) !== undefined;
    // The disk shows whether the editor's rename worked.
    if (present) await context.mover.move(from, to).catch(() => undefined);
    if (present && !statEntry(from) && statEntry(to)) {
      context.unflushed.addEntry(from);
      context.unflushed.addEntry(to);
      return;
    }
  }
  await retryWhileLocked(() => renameIfFree(from, to, context));
}

function renameIfFree(from: string, to: string, { unflushed }: RunContext, cut = 0): void {
  const [source, target] = [from.slice(cut), to.slice(cut)];
  // It is tried even on a drive that refuses it, where it makes the kernel look the name up afresh for `checkFree`.
  const result = systemCalls().renameIfFree?.(source, target);
  if (result === 'taken') throw appeared(to);
  if (result !== 'done') {
    checkFree(target);
    fs.renameSync(systemPath(source), systemPath(target));
  }
  unflushed.addEntry(from);
  unflushed.addEntry(to);
}

/** Throws if the path is taken, since Node's `rename` would silently overwrite it. */
function checkFree(path: string): void {
  if (statEntry(path)) throw appeared(path);
}

function appeared(path: string): StepBlockedError {
  return new StepBlockedError(
    'clash',
    `"${nameOf(path)}" has appeared in its new place. Choose another name, or move that one away.`,
  );
}

export function makeFolder({ path, mode }: FolderStep, { unflushed }: RunContext): void {
  checkFree(path);
  fs.mkdirSync(systemPath(path));
  unflushed.addEntry(path);
  if (mode !== undefined) restoreMode(path, mode);
}

export function restoreFolder(step: FolderStep, context: RunContext): void {
  if (!statEntry(step.path)?.isDirectory()) makeFolder(step, context);
  else if (step.mode !== undefined) restoreMode(step.path, step.mode);
}

function restoreMode(path: string, mode: number): void {
  if ((fs.statSync(systemPath(path)).mode & 0o7777) === mode) return;
  try {
    fs.chmodSync(systemPath(path), mode);
  } catch (error) {
    // FAT and many network volumes have no modes.
    if (errorCode(error) !== 'EPERM' && errorCode(error) !== 'ENOTSUP') throw error;
  }
}

/** Removes an empty folder. If something was put into it meanwhile, it stays with a warning, unless `required`. */
export async function removeFolder({ path, required }: FolderStep, context: RunContext): Promise<void> {
  if (!statEntry(path)?.isDirectory()) return;
  try {
    await retryWhileLocked(() => fs.rmdirSync(systemPath(path)));
  } catch (error) {
    if (required || (errorCode(error) !== 'ENOTEMPTY' && errorCode(error) !== 'EEXIST')) throw error;
    const message = 'This folder stays, as something else was put into it.';
    context.warnings.push({ severity: 'warning', code: 'not-empty', path, message });
  }
  context.unflushed.addEntry(path);
}
