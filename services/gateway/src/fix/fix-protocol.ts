import type { CloseReason } from '@killcord/contracts';
import {
  type FixBody,
  FixConnection,
  type FixEnd,
  type FixMessage,
  type FixOwner,
  type LogonRequest,
  VENUE_TAKES,
} from '@killcord/fix';
import type { Connection, Conversation, Link, Protocol } from '../protocol';
import { AnswerGate } from './answer-gate';
import { Application } from './application';
import { REPORTED } from './reports';

/** Joins FIX's session layer to one of the gateway's links. */
class FixConversation implements Conversation, FixOwner {
  private readonly fix: FixConnection;
  private application: Application | undefined;
  private gate: AnswerGate | undefined;
  private receiving = false;

  constructor(private readonly link: Link) {
    const { compId, limits } = link.directory.settings;
    const { maxMessageBytes, logonTimeoutMs, maxQueuedMessages: maxGapMessages } = limits;
    this.fix = new FixConnection(
      { compId, takes: VENUE_TAKES, limits: { maxMessageBytes, logonTimeoutMs, maxGapMessages } },
      this,
    );
  }

  get full(): boolean {
    return !this.fix.wantsBytes;
  }

  onData(bytes: Buffer): void {
    this.receiving = true;
    this.fix.receive(bytes);
    this.receiving = false;
  }

  onPeerClosed(): void {
    this.gate?.remove();
  }

  onEnd(reason: CloseReason, text: string): void {
    if (reason === 'closed' || reason === 'reset') this.fix.drop();
    else this.fix.close(`The connection is ended: ${text}`);
  }

  now(): number {
    return this.link.clock.now();
  }

  steadyNow(): number {
    return this.link.clock.uptimeMs();
  }

  write(text: string): void {
    this.link.write(text);
  }

  wakeIn(delayMs: number): void {
    this.link.wakeAfter(delayMs, () => {
      this.fix.excuseSilence(this.link.pausedAtMs);
      this.fix.tick();
    });
  }

  /** A refusal is a bare close. A Logout would use a number that the login's engine counts and the journal does not. */
  logon({ peerCompId: login, password, asksReset }: LogonRequest): void {
    const restartNumbers = asksReset || this.link.directory.logins.get(login)?.resetOnLogon === true;
    this.link.logOn({ login, password, restartNumbers }, (outcome) => {
      if ('refused' in outcome) this.fix.refuseLogon(outcome.text);
      else this.accept(outcome);
    });
  }

  message(message: FixMessage): void {
    this.application?.receive(message);
  }

  /** Input that was held back says nothing of what was written since, and a ResendRequest says that some is missing. */
  heard(message: FixMessage): void {
    if (this.receiving && message.type !== '2') this.application?.connection.confirmReceipt();
  }

  sendBusinessReject(body: FixBody): void {
    this.application?.sender.send('j', body);
  }

  mayAnswer(): boolean {
    return this.gate?.mayAnswer() ?? true;
  }

  resend(from: number, to: number): void {
    this.application?.sender.resend(from, to);
  }

  renumbered(): void {
    this.application?.sender.restartNumbers();
  }

  unblocked(): void {
    this.link.reviewIntake();
  }

  ended({ reason, text }: FixEnd): void {
    if (reason === 'logout') this.link.close(reason, 'the participant logged out');
    else this.link.close(reason === 'refused' ? 'protocol-error' : reason, text);
  }

  private accept(connection: Connection): void {
    const { nextIn, nextOut } = connection.start;
    this.application = new Application(this.link, connection, this.fix);
    this.gate = new AnswerGate(this.link.clock, this.application, this.fix);
    connection.open(this.application);
    this.fix.acceptLogon({ nextIn, nextOut, silenceLimitMs: connection.login.silenceLimitMs });
  }
}

export const fixProtocol: Protocol = {
  name: 'fix',
  journalFirst: false,
  hears: (type) => REPORTED.has(type),
  accept: (link) => new FixConversation(link),
};
