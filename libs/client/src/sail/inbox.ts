import type { HostMessage } from '@killcord/sail';

interface Waiter {
  readonly matches: (message: HostMessage) => boolean;
  readonly settle: (outcome: HostMessage | Error) => void;
}

/** The messages that nobody has taken yet, and those who wait for one. */
export class Inbox {
  readonly unread: HostMessage[] = [];
  private readonly waiters = new Set<Waiter>();
  private ended: Error | undefined;

  constructor(private readonly capacity: number) {}

  add(message: HostMessage): void {
    for (const waiter of this.waiters) {
      if (waiter.matches(message)) return waiter.settle(message);
    }
    if (this.unread.push(message) > this.capacity) this.unread.shift();
  }

  /** The oldest unread message that matches, or the next to arrive. `what` names it if none comes. */
  take(matches: Waiter['matches'], what: string, timeoutMs: number): Promise<HostMessage> {
    const index = this.unread.findIndex(matches);
    const [found] = index < 0 ? [] : this.unread.splice(index, 1);
    if (found) return Promise.resolve(found);
    if (this.ended) return Promise.reject(this.ended);
    return new Promise((resolve, reject) => {
      const waiter: Waiter = {
        matches,
        settle: (outcome) => {
          clearTimeout(timer);
          this.waiters.delete(waiter);
          if (outcome instanceof Error) reject(outcome);
          else resolve(outcome);
        },
      };
      const timer = setTimeout(() => waiter.settle(this.timedOut(what, timeoutMs)), timeoutMs);
      this.waiters.add(waiter);
    });
  }

  end(why: Error): void {
    this.ended = why;
    for (const waiter of this.waiters) waiter.settle(why);
  }

  private timedOut(what: string, timeoutMs: number): Error {
    const latest = this.unread.slice(-10).map(({ type }) => type);
    return new Error(`No ${what} came within ${timeoutMs} ms. Unread: ${latest.join(', ') || 'nothing'}`);
  }
}
