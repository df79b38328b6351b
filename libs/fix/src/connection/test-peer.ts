import { wireBytes } from '../codec/readable';
import { formatTimestamp } from '../codec/timestamps';
import type { FixMessage } from '../codec/message';
import { VENUE_TAKES } from '../tables/messages';
import { FixConnection } from './connection';
import type { FixEnd, FixLimits, FixOwner, LogonTerms } from './owner';

export const START_MS = Date.UTC(2025, 4, 16, 14);
export const ORDER = '11=X|55=SPY|54=1|38=10|40=1|47=C|';

/** For tests: the far side of a connection, on a clock that moves only when told. */
export class TestPeer {
  readonly connection: FixConnection;
  readonly taken: FixMessage[] = [];
  end: FixEnd | undefined;
  nowMs = START_MS;
  private wakeAtMs = Infinity;
  private readonly written: string[] = [];

  constructor(owner: Partial<FixOwner> = {}, limits: Partial<FixLimits> = {}) {
    this.connection = new FixConnection(
      { compId: 'US', takes: VENUE_TAKES, limits },
      {
        now: () => this.nowMs,
        write: (text) => this.written.push(text),
        wakeIn: (delayMs) => (this.wakeAtMs = this.nowMs + delayMs),
        message: (message) => this.taken.push(message),
        ended: (end) => (this.end = end),
        ...owner,
      },
    );
  }

  /** Logs on as message 1, with a HeartBtInt of 10, and forgets the answer. */
  logOn(terms: Partial<LogonTerms> = {}): this {
    this.say('35=A|34=1|98=0|108=10|');
    this.connection.acceptLogon({ nextIn: 1, nextOut: 1, ...terms });
    this.read();
    return this;
  }

  /** The bytes of a message, with 49, 56 and 52 put in after 34 where it lacks them. */
  bytes(text: string): Buffer {
    const header = ['49=THEM|', '56=US|', `52=${formatTimestamp(this.nowMs)}|`];
    const missing = header.filter((field) => !text.includes(`|${field.slice(0, 3)}`)).join('');
    return wireBytes(text.replace(/\|34=[^|]*\|/, (seq) => seq + missing));
  }

  /** Sends the messages in one write, and gives what was written back. */
  say(...messages: string[]): string[] {
    this.connection.receive(Buffer.concat(messages.map((text) => this.bytes(text))));
    return this.read();
  }

  /** Lets time pass, and gives what was written meanwhile. */
  wait(durationMs: number): string[] {
    const untilMs = this.nowMs + durationMs;
    while (this.wakeAtMs <= untilMs) {
      this.nowMs = Math.max(this.nowMs, this.wakeAtMs);
      this.wakeAtMs = Infinity;
      this.connection.tick();
    }
    this.nowMs = untilMs;
    return this.read();
  }

  /** What has been written since the last look, without the fields that every message has. */
  read(): string[] {
    return this.written.splice(0).map((text) =>
      text
        .split('\x01')
        .filter((field) => !/^(8|9|10|49|52|56)=/.test(field))
        .join('|')
        .replace(/122=20250516-/, '122='),
    );
  }
}
