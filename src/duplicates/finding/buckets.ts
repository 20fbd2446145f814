/** Groups items by key, and returns the groups of two or more. An item without a key is dropped. */
export function bucketsOf<Item>(items: readonly Item[], keyOf: (item: Item, at: number) => unknown): Item[][] {
  // Most items have a unique key, and need no array.
  const firsts = new Map<unknown, number>();
  const buckets = new Array<Item[] | undefined>(items.length);
  for (let at = 0; at < items.length; at++) {
    const key = keyOf(items[at]!, at);
    if (key === undefined) continue;
    const first = firsts.get(key);
    if (first === undefined) firsts.set(key, at);
    else (buckets[first] ??= [items[first]!]).push(items[at]!);
  }
  return buckets.filter((bucket) => bucket !== undefined);
}

/** Splits items, in order, into runs. The first ends at the weight `first`; each later limit is `growth` times more. */
export function runsOf<Item>(
  items: readonly Item[],
  weightOf: (item: Item) => number,
  first: number,
  growth = 1,
): Item[][] {
  const runs: Item[][] = [];
  let limit = first;
  for (let at = 0; at < items.length; limit *= growth) {
    const start = at;
    let room = limit;
    do room -= weightOf(items[at++]!);
    while (room > 0 && at < items.length);
    runs.push(items.slice(start, at));
  }
  return runs;
}
