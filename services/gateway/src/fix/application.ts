import {
  businessRejectBody,
  type Fault,
  FixBody,
  type FixConnection,
  type FixMessage,
  rejectBody,
} from '@killcord/fix';
import type { Connection, Correspondent, Delivery, Link, Notice } from '../protocol';
import { withRule } from './execution-report';
import { OrderDesk } from './order-desk';
import { cancelReject, executionReport } from './reports';
import { Sender } from './sender';
import { StatusDesk } from './status-desk';
import { tooLong } from './terms';

/** BusinessRejectReason (380). */
const OTHER_REASON = 0;

/** A FIX logon's application layer: messages to commands, and notices to reports. */
export class Application implements Correspondent {
  readonly sender: Sender;
  private readonly orders: OrderDesk;
  private readonly statuses: StatusDesk;
  private readonly box: boolean;

  constructor(
    link: Link,
    readonly connection: Connection,
    private readonly fix: FixConnection,
  ) {
    this.sender = new Sender(link, connection, fix);
    this.orders = new OrderDesk(connection, link.directory);
    this.statuses = new StatusDesk(link, connection, this.sender);
    this.box = connection.login.statuses === 'box';
  }

  get nextIn(): number {
    return this.fix.nextIn;
  }

  get nextOut(): number {
    return this.fix.nextOut;
  }

  receive(message: FixMessage): void {
    const fault = tooLong(message) ?? this.dispatchWithinRate(message);
    if (fault) this.connection.afterAnswers(() => void this.fix.send('3', rejectBody(message, fault)));
  }

  deliver(notice: Notice, { possibleRepeat }: Delivery): void {
    const { event, origin } = notice;
    if (event.type !== 'request-refused') {
      const body = executionReport(notice, this.box);
      if (body) this.sender.send('8', body, possibleRepeat);
    } else if (event.command === 'start-auction') {
      const body = new FixBody().add(45, origin?.sequence).add(372, 'PI').add(379, event.requestId);
      this.sender.send('j', body.add(380, OTHER_REASON).add(58, withRule(event.refusal)), possibleRepeat);
    } else this.sender.send('9', cancelReject(event, notice, this.box), possibleRepeat);
  }

  /** A stale message is not counted, since its first copy may be a live order that must not seem refused. */
  private dispatchWithinRate(message: FixMessage): Fault | undefined {
    if (message.isStale || this.connection.withinRate()) return this.dispatch(message);
    const text = `Not processed: the limit is ${this.connection.login.maxMessagesPerSecond} messages a second`;
    this.sender.send('j', businessRejectBody(message, OTHER_REASON, text, message.get(11)));
    return undefined;
  }

  private dispatch(message: FixMessage): Fault | undefined {
    switch (message.type) {
      case 'D':
        return this.isResendOfKnown(message) ? this.statuses.status(message) : this.orders.enter(message);
      case 'F':
        return this.orders.cancel(message);
      case 'G':
        return this.orders.change(message);
      case 'PI':
        return this.orders.startAuction(message);
      case 'H':
        return this.statuses.status(message);
      default:
        return this.statuses.massStatus(message);
    }
  }

  /** FIX answers an order that is sent again with 97=Y by its status, where a rejection would read as its end. */
  private isResendOfKnown(message: FixMessage): boolean {
    return (
      message.isPossResend &&
      !message.isStale &&
      this.connection.orders.find(message.get(11) ?? '') !== undefined
    );
  }
}
