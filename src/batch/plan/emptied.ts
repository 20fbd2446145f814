import { isInside } from '../../files/paths';
import { statEntry } from '../../files/stamp';
import type { Orders } from './item';
import type { Node, Tree } from './tree';

/** Marks and returns the folders that the batch empties and is asked to remove, the deepest first. */
export function findEmptied(orders: Orders, tree: Tree, nodes: readonly Node[]): Node[] {
  const candidates = new Set<Node>();
  if (orders.removeEmptyFolders) {
    for (const node of nodes) {
      if (!node.leaves) continue;
      for (let above = node.parent; above && !candidates.has(above); above = above.parent) {
        if (isInside(above.path, orders.root)) candidates.add(above);
      }
    }
  }
  for (const path of orders.emptied ?? []) if (statEntry(path)?.isDirectory()) candidates.add(tree.folderAt(path));

  const emptied: Node[] = [];
  for (const folder of [...candidates].sort((a, b) => b.path.length - a.path.length)) {
    if (!folder.item && folder.parent && endsEmpty(folder, tree) && !tree.diskOf(folder.parent).whyReadOnly()) {
      folder.leaves = true;
      emptied.push(folder);
    }
  }
  return emptied;
}

function endsEmpty(folder: Node, tree: Tree): boolean {
  const { entries } = tree.diskOf(folder);
  if (!entries || folder.arrivals?.size || !statEntry(folder.path)?.isDirectory()) return false;
  for (const name of entries.keys()) if (!folder.children?.get(name)?.leaves) return false;
  return true;
}
