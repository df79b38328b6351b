import type { FixBody, FixConnection, StoredMessage } from '@killcord/fix';
import type { Connection, Link } from '../protocol';
import { fromJournalText, toJournalText } from './journal-text';

const SOH = '\x01';
const RESEND_BATCH = 100;
const SELF_MADE_REJECT = /^8=[^|]*\|9=\d+\|35=j\|34=(\d+)\|49=[^|]*\|56=[^|]*\|52=[^|]*\|(?!43=)/;

/** Sends application messages, journals them, and sends them again when asked. */
export class Sender {
  /** The number of the last application message. */
  lastKept = 0;
  private sending = false;
  private resending: Promise<void> | undefined;

  constructor(
    private readonly link: Link,
    private readonly connection: Connection,
    private readonly fix: FixConnection,
  ) {}

  send(type: string, body: FixBody, possResend = false): void {
    const sentAtMs = this.link.clock.now();
    this.sending = true;
    const seq = this.fix.send(type, body, { possResend, sentAtMs });
    this.sending = false;
    if (seq > 0) this.keep(seq, toJournalText(type, sentAtMs, possResend, body.text));
  }

  /** The session layer answers an unsupported message type by itself, and that too can be asked for again. */
  noteWritten(wire: string): void {
    if (this.sending || !wire.includes(`${SOH}35=j${SOH}`)) return;
    const header = SELF_MADE_REJECT.exec(wire.replaceAll(SOH, '|'));
    if (!header || Number(header[1]) <= this.lastKept) return;
    const body = wire.slice(header[0].length, -'10=000|'.length);
    this.keep(Number(header[1]), toJournalText('j', this.link.clock.now(), false, body));
  }

  restartNumbers(): void {
    this.lastKept = 0;
    this.connection.restartNumbers();
  }

  /** Like `Connection.writable`, but it also lets a resend finish first. */
  async writable(): Promise<boolean> {
    while (this.resending && !this.link.closed) await this.resending;
    return this.connection.writable();
  }

  resend(from: number, to: number): void {
    this.resending = new Promise((resolve) => {
      this.connection.hold(async () => {
        const rest = await this.resendMost(from, to);
        this.resending = undefined;
        resolve();
        this.fix.serveResend(rest, true);
      });
    });
  }

  /** Returns the last batch. */
  private async resendMost(from: number, to: number): Promise<StoredMessage[]> {
    let batch: StoredMessage[] = [];
    for await (const kept of this.connection.kept(from, to)) {
      if (!(await this.connection.writable())) return [];
      if (batch.push(fromJournalText(kept)) < RESEND_BATCH) continue;
      this.fix.serveResend(batch, false);
      batch = [];
    }
    return batch;
  }

  private keep(seq: number, text: string): void {
    this.lastKept = seq;
    this.connection.keep(seq, text);
  }
}
