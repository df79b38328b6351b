import type { FixMessage } from '@killcord/fix';

/** Tags and the values that they must have, as in `{ 11: 'A1', 39: '4' }`; or a test of your own. */
export type FixMatch =
  Readonly<Record<number, string | number | undefined>> | ((message: FixMessage) => boolean);

type Test = (message: FixMessage) => boolean;

interface Waiter {
  readonly test: Test;
  resolve(message: FixMessage): void;
  fail(why: string): void;
}

const SHOWN_IN_ERRORS = 8;

export function toTest(match: FixMatch): Test {
  if (typeof match === 'function') return match;
  const wanted = Object.entries(match);
  return (message) => wanted.every(([tag, value]) => message.get(Number(tag)) === value?.toString());
}

/** Hands each message to the first caller that waits for its like, or keeps it for a later one. */
export class Mailbox {
  private readonly unread = new Set<FixMessage>();
  private readonly waiters = new Set<Waiter>();
  private closedBecause: string | undefined;

  constructor(
    private readonly retains: boolean,
    /** The latest traffic, to explain a wait that fails. */
    private readonly recent: () => readonly string[],
  ) {}

  put(message: FixMessage): void {
    for (const waiter of this.waiters) if (waiter.test(message)) return waiter.resolve(message);
    if (this.retains) this.unread.add(message);
  }

  /** With `isAnswer`, only a message that has yet to arrive will do. */
  take(test: Test, wanted: string, timeoutMs: number, isAnswer = false): Promise<FixMessage> {
    for (const message of isAnswer ? [] : this.unread) {
      if (test(message) && this.unread.delete(message)) return Promise.resolve(message);
    }
    // Made now, so that its stack shows the caller.
    const error = new Error();
    return new Promise((resolve, reject) => {
      const forget = (): void => {
        clearTimeout(timer);
        this.waiters.delete(waiter);
      };
      const waiter: Waiter = {
        test,
        resolve: (message) => {
          forget();
          resolve(message);
        },
        fail: (why) => {
          forget();
          error.message = [`No FIX message ${wanted}: ${why}`, ...this.recent().slice(-SHOWN_IN_ERRORS)].join(
            '\n  ',
          );
          reject(error);
        },
      };
      const timer = setTimeout(() => waiter.fail(`waited ${timeoutMs} ms`), timeoutMs);
      this.waiters.add(waiter);
      if (this.closedBecause !== undefined) waiter.fail(this.closedBecause);
    });
  }

  open(): void {
    this.closedBecause = undefined;
  }

  close(because: string): void {
    this.closedBecause = because;
    for (const waiter of this.waiters) waiter.fail(because);
  }
}
