import {
  type Fields,
  FixBody,
  FixConnection,
  type FixEnd,
  type FixMessage,
  PARTICIPANT_TAKES,
  type StoredMessage,
} from '@killcord/fix';
import type { Timer } from '@killcord/runtime';
import { type Line, VirtualParticipant } from './participant';

const HEARTBEAT_SECONDS = 2;

/** A FIX engine that keeps its numbers and messages for the day, as a firm's would. */
export class FixParticipant extends VirtualParticipant {
  /** Hears each application message, once for its number and in order. */
  onMessage: (message: FixMessage) => void = () => undefined;
  private readonly sent: StoredMessage[] = [];
  private fix: FixConnection | undefined;
  /** The numbers used since the last connection ended. */
  private queued = 0;

  /** False if it is not logged on. */
  send(type: string, fields: Fields): boolean {
    const body = FixBody.of(fields);
    const seq = this.fix?.send(type, body) ?? 0;
    if (seq > 0) this.store(seq, type, body);
    return seq > 0;
  }

  /** Numbers a message between two connections, for the venue to ask for. False at any other time. */
  queue(type: string, fields: Fields): boolean {
    if (this.fix?.state !== 'ended') return false;
    this.store(this.fix.nextOut + this.queued++, type, FixBody.of(fields));
    return true;
  }

  logOut(): void {
    this.fix?.logout();
  }

  protected begin(line: Line): (bytes: Buffer) => void {
    const { scheduler } = this.world;
    const { silenceLimitMs } = this.options;
    const numbers = this.fix && { nextIn: this.fix.nextIn, nextOut: this.fix.nextOut + this.queued };
    let timer: Timer | undefined;
    const fix: FixConnection = new FixConnection(
      { compId: this.login, takes: PARTICIPANT_TAKES },
      {
        now: () => scheduler.now(),
        write: (text) => line.socket.write(text),
        wakeIn: (delayMs) => {
          timer?.cancel();
          timer = scheduler.after(delayMs, () => fix.tick());
        },
        loggedOn: () => (line.loggedOnAt = scheduler.now()),
        message: (message) => this.onMessage(message),
        rejected: (message) => this.complaints.push(`a message was rejected: ${message.get(58)}`),
        resend: () => fix.serveResend(this.sent),
        ended: (end) => this.onEnded(line, end),
      },
    );
    this.fix = fix;
    this.queued = 0;
    fix.initiate({ peerCompId: 'KILLCORD', heartbeatSeconds: HEARTBEAT_SECONDS, silenceLimitMs, ...numbers });
    if (silenceLimitMs)
      scheduler.after(2 * silenceLimitMs, () => line.loggedOnAt ?? fix.drop('no Logon came'));
    return (bytes) => fix.receive(bytes);
  }

  protected override onSocketClosed(line: Line): void {
    if (line.endedAt === undefined) this.fix?.drop();
  }

  private onEnded(line: Line, { reason, text }: FixEnd): void {
    if (reason === 'protocol-error' || /too low/i.test(text)) this.complaints.push(text);
    this.end(line, `${reason}: ${text}`);
  }

  private store(seq: number, type: string, body: FixBody): void {
    this.sent.push({ seq, type, body, sentAtMs: this.world.scheduler.now() });
  }
}
