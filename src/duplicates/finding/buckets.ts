export function addTo<Key, Item>(buckets: Map<Key, Item[]>, key: Key, item: Item): void {
  const bucket = buckets.get(key);
  if (bucket) bucket.push(item);
  else buckets.set(key, [item]);
}

/** The items that share a key with another. An item without a key is in no bucket. */
export function bucketsOf<Item>(items: readonly Item[], keyOf: (item: Item, at: number) => unknown): Item[][] {
  const buckets = new Map<unknown, Item[]>();
  for (const [at, item] of items.entries()) {
    const key = keyOf(item, at);
    if (key !== undefined) addTo(buckets, key, item);
  }
  return [...buckets.values()].filter((bucket) => bucket.length > 1);
}

/** Runs of items in their order, each of which weighs at least `first`; later runs grow by `growth`. */
export function runsOf<Item>(
  items: readonly Item[],
  weightOf: (item: Item) => number,
  first: number,
  growth = 1,
): Item[][] {
  const runs: Item[][] = [];
  let [room, limit] = [0, first / growth];
  for (const item of items) {
    if (room <= 0) {
      runs.push([]);
      room = limit *= growth;
    }
    runs.at(-1)!.push(item);
    room -= weightOf(item);
  }
  return runs;
}
