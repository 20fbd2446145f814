import { outermost } from '../batch/roots';
import { parentOf } from '../files/paths';
import type { Snapshot } from './snapshot';

/**
 * For `BatchRequest.roots`. Once files are added from elsewhere, the root is only what they have in common, and no
 * place for a trash or to search for playlists. A playlist that is open as a listing must be among those repaired.
 */
export function listedRoots({ options: { selection, playlist } }: Pick<Snapshot, 'options'>): string[] | undefined {
  const { folders, items = [] } = selection;
  if (playlist === undefined && (folders.length === 0 || folders.length + items.length === 1)) return undefined;
  return outermost([...folders, ...items.concat(playlist ?? []).map(parentOf)]);
}
