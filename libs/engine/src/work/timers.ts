import type { OpenOrder } from '../book/interest';
import { dueAtOf } from '../orders/holds';

interface Timer {
  readonly dueAt: number;
  readonly entry: OpenOrder;
}

const before = (a: Timer, b: Timer) => (a.dueAt - b.dueAt || a.entry.number - b.entry.number) < 0;

/** When each held order's time is up, as a binary heap. A timer that no longer counts is dropped on reaching the top. */
export class Timers {
  private readonly heap: Timer[] = [];

  get dueAt(): number | undefined {
    return this.heap.length > 0 ? this.heap[0]?.dueAt : undefined;
  }

  /** The order that has been due for longest. */
  dueBy(at: number): OpenOrder | undefined {
    const top = this.heap[0];
    return top && top.dueAt <= at ? top.entry : undefined;
  }

  /** Call it whenever the order's hold changes. */
  update(entry: OpenOrder): void {
    const dueAt = dueAtOf(entry.hold);
    if (dueAt !== undefined) this.push({ dueAt, entry });
    for (let top = this.heap[0]; top && dueAtOf(top.entry.hold) !== top.dueAt; top = this.heap[0]) this.pop();
  }

  private push(timer: Timer): void {
    const { heap } = this;
    let at = heap.length;
    while (at > 0) {
      const above = (at - 1) >> 1;
      const parent = heap[above];
      if (!parent || !before(timer, parent)) break;
      heap[at] = parent;
      at = above;
    }
    heap[at] = timer;
  }

  private pop(): void {
    const { heap } = this;
    const timer = heap.pop();
    if (!timer || heap.length === 0) return;
    let at = 0;
    for (;;) {
      const left = heap[2 * at + 1];
      const right = heap[2 * at + 2];
      const child = left && right && before(right, left) ? right : left;
      if (!child || !before(child, timer)) break;
      heap[at] = child;
      at = 2 * at + (child === left ? 1 : 2);
    }
    heap[at] = timer;
  }
}
