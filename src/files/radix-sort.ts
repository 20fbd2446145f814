/** Up to this many keys are sorted by insertion. */
const FEW = 12;

/**
 * A stable radix sort, which looks only once at the beginning that many names share. Each long loop has a method of its
 * own, since V8 compiles a loop while it runs and throws that work away at the first line that has not run yet.
 */
export class RadixSort {
  /** The parts of `order` that are still to sort, each with the number of units that its keys have in common. */
  private readonly waiting: [from: number, to: number, depth: number][] = [];
  /** For each place in `order`, the unit by which its part is being split. It is -1 where the key has ended. */
  private readonly current: Int32Array;
  private least = 0;
  private most = 0;

  /** Key `n` is in `units` from `starts[n]` to `starts[n + 1]`. `sort` rearranges the indexes in `order`. */
  constructor(
    private readonly units: Uint16Array,
    private readonly starts: Uint32Array,
    private readonly order: Uint32Array,
    /** Compares two keys by their indexes, given that their first `depth` units are equal. */
    private readonly compare: (one: number, other: number, depth: number) => number,
  ) {
    this.current = new Int32Array(order.length);
  }

  sort(): void {
    this.add(0, this.order.length, 0);
    for (let part; (part = this.waiting.pop());) this.split(...part);
  }

  private add(from: number, to: number, depth: number): void {
    if (to - from > FEW) return void this.waiting.push([from, to, depth]);
    const { order } = this;
    for (let next = from + 1; next < to; next++) {
      const index = order[next]!;
      let at = next;
      for (; at > from && this.compare(order[at - 1]!, index, depth) > 0; at--) order[at] = order[at - 1]!;
      order[at] = index;
    }
  }

  private split(from: number, to: number, shared: number): void {
    const depth = this.firstDifference(from, to, shared);
    this.readUnits(from, to, depth);
    const { least, most } = this;
    if (least < most && most - least < 16 * (to - from)) {
      const ends = this.distribute(from, to, this.startsOf(from, to));
      for (let unit = 0, start = from; unit <= most - least; start = ends[unit++]!) {
        if (ends[unit]! - start > 1) this.add(start, ends[unit]!, unit + least < 0 ? depth : depth + 1);
      }
    } else {
      // The keys are equal, or so far apart that counting them would take longer.
      const part = Array.from(this.order.subarray(from, to));
      this.order.set(
        part.toSorted((one, other) => this.compare(one, other, depth)),
        from,
      );
    }
  }

  private firstDifference(from: number, to: number, shared: number): number {
    const { units, starts, order } = this;
    const first = starts[order[from]!]!;
    let same = starts[order[from]! + 1]! - first;
    for (let at = to - 1; at > from && same > shared; at--) {
      const start = starts[order[at]!]!;
      const end = Math.min(same, starts[order[at]! + 1]! - start);
      for (same = shared; same < end && units[start + same] === units[first + same];) same++;
    }
    return same;
  }

  private readUnits(from: number, to: number, depth: number): void {
    const { units, starts, order, current } = this;
    this.least = 0xffff;
    this.most = -1;
    for (let at = from; at < to; at++) {
      const place = starts[order[at]!]! + depth;
      const unit = (current[at] = place < starts[order[at]! + 1]! ? units[place]! : -1);
      this.least = Math.min(this.least, unit);
      this.most = Math.max(this.most, unit);
    }
  }

  /** Returns where in `order` the keys of each unit will start. */
  private startsOf(from: number, to: number): number[] {
    const places = this.count(from, to);
    for (let unit = 0, start = from; unit < places.length; unit++) {
      const count = places[unit]!;
      places[unit] = start;
      start += count;
    }
    return places;
  }

  private count(from: number, to: number): number[] {
    const { current, least } = this;
    const counts = new Array<number>(this.most - least + 1).fill(0);
    for (let at = from; at < to; at++) counts[current[at]! - least]!++;
    return counts;
  }

  /** Moves each key to the next place of its unit, and returns where each unit's keys end. */
  private distribute(from: number, to: number, places: number[]): number[] {
    const { order, current, least } = this;
    const before = order.slice(from, to);
    for (let at = from; at < to; at++) order[places[current[at]! - least]!++] = before[at - from]!;
    return places;
  }
}
