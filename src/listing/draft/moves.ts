import type { Effect } from '../../batch/results';
import { parentOf } from '../../files/paths';

/** Where each path is after these effects; `undefined` if it was removed. Entries go with their folder. */
export function pathsAfter(effects: readonly Effect[]): (path: string) => string | undefined {
  const moves = new Map<string, string | undefined>();
  let folders = false;
  for (const { action, kind, from, to } of effects) {
    if (action !== 'move' && action !== 'trash' && action !== 'delete') continue;
    moves.set(from, action === 'move' ? to : undefined);
    folders ||= kind === 'folder';
  }
  return (path) => {
    for (let above = path; ; above = parentOf(above)) {
      if (moves.has(above)) return moves.get(above)?.concat(path.slice(above.length));
      if (!folders || parentOf(above) === above) return path;
    }
  };
}
