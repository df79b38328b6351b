import type { FixConnection } from '@killcord/fix';
import type { Connection, Link } from '../protocol';

/** Matching may be down for longer than a TestRequest or a Logout can wait. */
const MAX_WAIT_MS = 500;

/** Makes the session layer's own answers, such as to a TestRequest or a Logout, follow the reports of earlier orders. */
export class AnswerGate {
  private state: 'idle' | 'asking' | 'waiting' | 'cleared' | 'removed' = 'idle';
  private asks = 0;

  constructor(
    private readonly link: Link,
    private readonly connection: Connection,
    private readonly fix: FixConnection,
  ) {}

  mayAnswer(): boolean {
    if (this.state === 'removed') return true;
    if (this.state === 'idle') this.ask();
    if (this.state !== 'cleared') return false;
    this.state = 'idle';
    return true;
  }

  /** The peer has gone, so nothing that it sent need wait any more. */
  remove(): void {
    this.state = 'removed';
    this.fix.resumeInput();
  }

  private ask(): void {
    const ask = ++this.asks;
    const clear = () => {
      const { state } = this;
      if (ask !== this.asks || (state !== 'asking' && state !== 'waiting')) return;
      this.state = 'cleared';
      if (state === 'waiting') this.fix.resumeInput();
    };
    this.state = 'asking';
    this.connection.afterAnswers(clear);
    if (this.state !== 'asking') return;
    this.state = 'waiting';
    this.link.clock.after(MAX_WAIT_MS, clear);
  }
}
