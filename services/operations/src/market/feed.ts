import type { FeedMessage, FeedQuery, FeedSnapshot } from '@killcord/api';
import type { Event, VenueMessage } from '@killcord/contracts';
import type { ListedSeries } from '@killcord/directory';
import type { Model } from '../model';
import type { PartitionModel } from '../partitions/partition-model';
import { Refused } from '../refused';
import { Turns } from '../turns';
import { covers, coversClass, resolved, snapshotOf } from './feed-snapshot';
import { depthOf } from './market-views';
import { Joining, type Subscriber } from './subscriber';

const MAX_SUBSCRIBERS = 100;
const BOOKS_EVERY_MS = 20;
/** Series times subscribers, in one turn. */
const BOOKS_PER_TURN = 5000;

interface Subscription {
  readonly subscriber: Subscriber;
  readonly query: FeedQuery;
}

/**
 * The public feed. Trades, exposures, auctions and states go out as they are read. Books are merged over a few
 * milliseconds and sent whole, so a busy series costs no more than a quiet one. With no subscriber it does nothing.
 */
export class Feed {
  private subscriptions: Subscription[] = [];
  private readonly stale = new Set<string>();
  /** Anyone may ask for a snapshot, so they are made one at a time and in slices: no crowd can hold up a heartbeat. */
  private readonly snapshots = new Turns(MAX_SUBSCRIBERS);
  private flushing = false;
  private stopListening: (() => void) | undefined;

  constructor(private readonly model: Model) {}

  get size(): number {
    return this.subscriptions.filter(({ subscriber }) => !subscriber.closed).length;
  }

  snapshot(query: FeedQuery): Promise<FeedSnapshot> {
    return this.snapshots.take(() => snapshotOf(this.model, resolved(this.model, query)));
  }

  subscribe(asked: FeedQuery, subscriber: Subscriber): Promise<void> {
    const query = resolved(this.model, asked);
    return this.snapshots.take(async () => {
      this.prune();
      if (this.size >= MAX_SUBSCRIBERS)
        throw new Refused(503, `The feed already has ${MAX_SUBSCRIBERS} subscribers.`);
      const joining = new Joining(subscriber);
      this.subscriptions.push({ subscriber: joining, query });
      this.stopListening ??= this.model.listen({
        onEvent: (event, partition) => this.markStale(event, partition),
        onPublic: (message) => this.publish(message),
        onVenue: (message) => this.onVenue(message),
      });
      joining.begin(JSON.stringify(await snapshotOf(this.model, query)));
    });
  }

  close(): void {
    for (const { subscriber } of this.subscriptions) subscriber.close();
  }

  private prune(): void {
    this.subscriptions = this.subscriptions.filter(({ subscriber }) => !subscriber.closed);
    if (this.subscriptions.length > 0) return;
    this.stopListening?.();
    this.stopListening = undefined;
    this.stale.clear();
  }

  private onVenue(message: VenueMessage): void {
    const { classes, tradingDate } = this.model.component.directory;
    if (message.type === 'day-rolled') this.publish({ type: 'day', tradingDate });
    const listed = message.type === 'class-listed' && classes.get(message.underlying);
    if (!listed) return;
    this.publish({
      type: 'class-state',
      underlying: listed.underlying,
      state: this.model.standing(listed).state,
    });
  }

  private publish(message: FeedMessage): void {
    const json = JSON.stringify(message);
    const listed = 'series' in message && this.model.component.directory.series.get(message.series);
    for (const { query, subscriber } of this.subscriptions) {
      const wanted = listed
        ? covers(query, listed)
        : !('underlying' in message) || coversClass(query, message.underlying);
      if (wanted) subscriber.send(json);
    }
  }

  private markStale(event: Event, { engine }: PartitionModel): void {
    const { directory, clock } = this.model.component;
    if ('order' in event) this.stale.add(event.order.series);
    else if ('quote' in event) this.stale.add(event.quote.series);
    else if (event.type === 'order-rested') this.stale.add(engine.order(event.orderId)?.order.series ?? '');
    else if (event.type !== 'quotes-pulled') return;
    else {
      const inClass = (symbol: string) => directory.series.get(symbol)?.class.underlying === event.underlying;
      for (const symbol of event.series ? [event.series] : engine.activeSeries().filter(inClass))
        this.stale.add(symbol);
    }
    if (this.flushing) return;
    this.flushing = true;
    clock.after(BOOKS_EVERY_MS, () => this.flush());
  }

  private flush(): void {
    const { directory, clock } = this.model.component;
    this.prune();
    let work = 0;
    for (const symbol of this.stale) {
      if ((work += this.subscriptions.length) > BOOKS_PER_TURN) return clock.soon(() => this.flush());
      this.stale.delete(symbol);
      const listed = directory.series.get(symbol);
      if (listed) this.sendBook(listed);
    }
    this.flushing = false;
  }

  private sendBook(listed: ListedSeries): void {
    const byLevels: Record<number, string> = {};
    for (const { query, subscriber } of this.subscriptions) {
      if (!covers(query, listed)) continue;
      const { levels } = query;
      subscriber.send(
        (byLevels[levels] ??= JSON.stringify({ type: 'book', ...depthOf(this.model, listed, levels) })),
      );
    }
  }
}
