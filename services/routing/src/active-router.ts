import { type Component, every } from '@killcord/runtime';
import { FixBroker } from './broker/fix-broker';
import type { BrokerAddress } from './options';
import { QuoteRelay } from './quotes/quote-relay';
import { Dispatcher } from './routes/dispatcher';
import type { RouteBook } from './routes/route-book';

const OVERDUE_CHECK_MS = 250;

/** What the active instance does and the standby does not: it talks to the broker. */
export class ActiveRouter {
  readonly broker: FixBroker;
  readonly dispatcher: Dispatcher;
  readonly quotes: QuoteRelay;
  private stopping = false;

  constructor(
    private readonly component: Component,
    book: RouteBook,
    address: BrokerAddress | undefined,
  ) {
    this.quotes = new QuoteRelay(component);
    this.broker = new FixBroker(component, address, {
      onUp: () => this.onLinkChanged(),
      onDown: () => {
        this.quotes.clear();
        this.onLinkChanged();
      },
      onQuote: (quote) => this.quotes.relay(quote),
      onReport: (report) => this.dispatcher.onReport(report),
    });
    this.dispatcher = new Dispatcher(component, book, this.broker);
  }

  start(): void {
    this.publishPredecessorsTriggers();
    this.broker.link.open();
    this.dispatcher.advanceAll();
    every(this.component.clock, OVERDUE_CHECK_MS, () => this.stopping || this.dispatcher.chaseOverdue());
  }

  /** Orders that are away stay so. Whoever is active next claims them and asks the broker. */
  async stop(): Promise<void> {
    const { roster, incarnation } = this.component;
    this.stopping = true;
    await this.broker.link.close();
    const hasSuccessor = roster
      .instances('routing')
      .some((other) => other.incarnation !== incarnation && other.progress.ready && !other.progress.draining);
    if (hasSuccessor) this.quotes.handOver();
    else this.quotes.clear();
  }

  /**
   * A failed incarnation's trigger covers the routes that it had claimed, so it must reach matching before our
   * claims and returns do (S9). The supervisor may be slower than we are, or down, and the command is safe to repeat.
   */
  private publishPredecessorsTriggers(): void {
    const { roster, writer, directory } = this.component;
    for (const trigger of roster.undeclared.values()) {
      if (trigger.scope.kind === 'routing')
        writer.broadcast('commands', directory.partitions, { type: 'cancel-session-orders', trigger });
    }
  }

  private onLinkChanged(): void {
    this.dispatcher.advanceAll();
    this.component.beat();
  }
}
