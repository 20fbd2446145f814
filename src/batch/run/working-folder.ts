/**
 * The system walks every folder of a path, three times for each checked rename. Paths from the working folder spare it
 * that. The working folder belongs to the whole process, so it is never held across a wait, nor in the editor's.
 */
import { isInside, prefixOf, SAFE_LENGTH } from '../../files/paths';
import { hasRawBytes } from '../../files/system-path';
import type { MoveStep, Step } from '../step';

/** A path that is too long when absolute must fail here too, or a roll-back could not reach the file. */
export function movesInside(step: Step | undefined, folder: string): step is MoveStep {
  if (step?.op !== 'move' || Math.max(step.path.length, step.to.length) > SAFE_LENGTH) return false;
  return isInside(step.path, folder) && isInside(step.to, folder);
}

/**
 * `act` gets the number of characters to cut from the paths inside `folder`: none where it cannot be entered. That holds
 * until `act` returns, not across an `await`, and `act` must not move `folder` itself.
 */
export function withinFolder<Result>(folder: string, act: (cut: number) => Result): Result {
  const before = enter(folder);
  if (before === undefined) return act(0);
  try {
    return act(prefixOf(folder).length);
  } finally {
    // Staying would keep the drive from being ejected.
    if (!tryToEnter(before)) tryToEnter('/');
  }
}

/** Answers with the folder that it has left. */
function enter(folder: string): string | undefined {
  // On Windows Node makes every path absolute again.
  if (process.platform === 'win32' || hasRawBytes(folder)) return undefined;
  try {
    const before = process.cwd();
    return tryToEnter(before) && tryToEnter(folder) ? before : undefined;
  } catch {
    return undefined;
  }
}

function tryToEnter(folder: string): boolean {
  try {
    process.chdir(folder);
    return true;
  } catch {
    return false;
  }
}
