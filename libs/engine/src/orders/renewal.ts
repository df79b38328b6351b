const REMOVALS_PER_RENEWAL = 8192;
const LARGEST_TO_COPY = 4096;

/**
 * Says when to replace a small, busy Map or Set with a copy. V8 links each table that a collection has
 * discarded to the next, so once one is in old space, every order that passes through is promoted as well.
 * A copy breaks that chain, and keeps the order of the entries.
 */
export class Renewal {
  private removals = 0;

  /** Call it for each removal from a collection of this size. */
  isDue(size: number): boolean {
    if (++this.removals < REMOVALS_PER_RENEWAL) return false;
    this.removals = 0;
    return size <= LARGEST_TO_COPY;
  }
}
