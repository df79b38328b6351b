import { type Component, Conditions, follow, followAndCatchUp, UNHURRIED } from '@killcord/runtime';
import type { Ledger } from './ledger';
import { readUnanswered, type Unanswered } from './unanswered';

/** Each caller gets a run that began after its call, and callers that wait together share one. */
function shared<T>(run: () => Promise<T>): () => Promise<T> {
  let running: Promise<unknown> = Promise.resolve();
  let queued: Promise<T> | undefined;
  return () => {
    if (queued) return queued;
    queued = running.then(() => {
      queued = undefined;
      return run();
    });
    running = queued;
    return queued;
  };
}

/** Keeps the ledger up with the log. */
export class Feed {
  /** Checked whenever the ledger or the roster has moved. */
  readonly conditions = new Conditions();
  /** Resolves once the ledger has all that was on `events` at the call, with the commands still unanswered. */
  readonly catchUpEvents = shared<Unanswered>(async () => {
    await Promise.all(this.partitions.map((partition) => this.catchUp('events', partition)));
    return readUnanswered(this.component, this.ledger);
  });
  private readonly partitions: number[];

  constructor(
    private readonly component: Component,
    private readonly ledger: Ledger,
  ) {
    this.partitions = Array.from({ length: component.directory.partitions }, (_, partition) => partition);
  }

  /** The journals come first, so that notices that have gone out are never held. */
  async start(): Promise<void> {
    const { component, ledger, conditions } = this;
    const journals = this.partitions.map((partition) =>
      followAndCatchUp(
        component,
        'deliveries',
        partition,
        ledger.offset('deliveries', partition),
        (records) => {
          for (const record of records) ledger.readDeliveries(partition, record);
          conditions.check();
        },
        UNHURRIED,
      ),
    );
    await Promise.all(journals);
    for (const partition of this.partitions) {
      follow(component, 'events', partition, ledger.offset('events', partition), (records) => {
        for (const record of records) ledger.readEvents(partition, record);
        conditions.check();
      });
    }
    await this.catchUpEvents();
  }

  async catchUp(topic: 'events' | 'deliveries', partition: number): Promise<void> {
    const { end } = await this.component.log.bounds(topic, partition);
    await this.conditions.until(() => this.ledger.offset(topic, partition) >= end);
  }
}
