/** A count for each file. Ids are dense, and an array is many times faster than a map of 100,000 entries. */
export class FileCounts {
  private counts = new Uint8Array(1024);
  private counted = 0;

  /** How many files have a count above zero. */
  get size(): number {
    return this.counted;
  }

  has(file: number): boolean {
    return (this.counts[file] ?? 0) > 0;
  }

  add(file: number, change: 1 | -1): void {
    if (file >= this.counts.length) {
      const old = this.counts;
      this.counts = new Uint8Array(2 * file);
      this.counts.set(old);
    }
    this.counted -= Number(this.has(file));
    this.counts[file]! += change;
    this.counted += Number(this.has(file));
  }
}
