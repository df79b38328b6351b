import type { FeedMessage, FeedQuery, FeedSnapshot } from '@killcord/api';
import type { Event, VenueMessage } from '@killcord/contracts';
import type { ListedSeries } from '@killcord/directory';
import type { Model } from '../model';
import type { PartitionModel } from '../partitions/partition-model';
import { found, Refused } from '../refused';
import { depthOf } from './market-views';
import type { Subscriber } from './subscriber';

const MAX_SUBSCRIBERS = 100;
const BOOKS_EVERY_MS = 20;
/** Series times subscribers, in one turn. */
const BOOKS_PER_TURN = 5000;

interface Subscription {
  readonly subscriber: Subscriber;
  readonly levels: number;
  readonly underlying: string | undefined;
  readonly series: string | undefined;
}

type Filter = Omit<Subscription, 'subscriber'>;

function covers({ underlying, series }: Filter, listed: ListedSeries | undefined): boolean {
  return (
    (underlying ?? listed?.class.underlying) === listed?.class.underlying &&
    (series ?? listed?.symbol) === listed?.symbol
  );
}

/**
 * The public feed. Trades, exposures, auctions and states go out as they are read. Books are merged over a few
 * milliseconds and sent whole, so a busy series costs no more than a quiet one. With no subscriber it does nothing.
 */
export class Feed {
  private subscriptions: Subscription[] = [];
  private readonly stale = new Set<string>();
  /** The series that have had anything to show, and so the only ones that pulling a class's quotes can change. */
  private readonly shown = new Set<string>();
  private flushing = false;
  private stopListening: (() => void) | undefined;

  constructor(private readonly model: Model) {}

  get size(): number {
    return this.subscriptions.filter(({ subscriber }) => !subscriber.closed).length;
  }

  snapshot(query: FeedQuery): FeedSnapshot {
    const { model } = this;
    const { series, classes, tradingDate } = model.component.directory;
    const filter = this.filter(query);
    const covered = (about: { series: string }) => covers(filter, series.get(about.series));
    const books = [...series.values()]
      .filter((listed) => covers(filter, listed))
      .map((listed) => depthOf(model, listed, query.levels));
    return {
      type: 'snapshot',
      tradingDate,
      classes: [...classes.values()]
        .filter(({ underlying }) => (filter.underlying ?? underlying) === underlying)
        .map((listed) => ({ underlying: listed.underlying, state: model.standing(listed).state })),
      books: books.filter(({ bids, asks }) => bids.length + asks.length > 0),
      exposures: model.partitions.flatMap(({ notices }) => [...notices.exposures.values()].filter(covered)),
      auctions: model.partitions.flatMap(({ notices }) => [...notices.auctions.values()].filter(covered)),
    };
  }

  subscribe(query: FeedQuery, subscriber: Subscriber): void {
    this.prune();
    if (this.size >= MAX_SUBSCRIBERS)
      throw new Refused(503, `The feed already has ${MAX_SUBSCRIBERS} subscribers.`);
    const snapshot = this.snapshot(query);
    for (const { series } of snapshot.books) this.shown.add(series);
    subscriber.send(JSON.stringify(snapshot));
    this.subscriptions.push({ subscriber, ...this.filter(query) });
    this.stopListening ??= this.model.listen({
      onEvent: (event, partition) => this.markStale(event, partition),
      onPublic: (message) => this.publish(message),
      onVenue: (message) => this.onVenue(message),
    });
  }

  close(): void {
    for (const { subscriber } of this.subscriptions) subscriber.close();
  }

  private filter({ underlying, series, levels }: FeedQuery): Filter {
    if (underlying !== undefined)
      found(this.model.component.directory.classes.get(underlying), 'class', underlying);
    const listed = series === undefined ? undefined : this.model.series(series);
    return { levels, underlying: underlying ?? listed?.class.underlying, series: listed?.symbol };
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
    if (listed)
      this.publish({
        type: 'class-state',
        underlying: listed.underlying,
        state: this.model.standing(listed).state,
      });
  }

  private publish(message: FeedMessage): void {
    const json = JSON.stringify(message);
    const listed =
      'series' in message ? this.model.component.directory.series.get(message.series) : undefined;
    for (const subscription of this.subscriptions) {
      const otherClass =
        'underlying' in message && (subscription.underlying ?? message.underlying) !== message.underlying;
      if (!otherClass && (!listed || covers(subscription, listed))) subscription.subscriber.send(json);
    }
  }

  private markStale(event: Event, { engine }: PartitionModel): void {
    if ('order' in event) this.stale.add(event.order.series);
    else if ('quote' in event) this.stale.add(event.quote.series);
    else if (event.type === 'order-rested') this.stale.add(engine.order(event.orderId)?.order.series ?? '');
    else if (event.type !== 'quotes-pulled') return;
    else if (event.series) this.stale.add(event.series);
    else this.markClassStale(event.underlying);
    if (this.flushing) return;
    this.flushing = true;
    this.model.component.clock.after(BOOKS_EVERY_MS, () => this.flush());
  }

  private markClassStale(underlying: string): void {
    const listed = this.model.component.directory.classes.get(underlying);
    for (const { symbol } of listed?.series.values() ?? [])
      if (this.shown.has(symbol)) this.stale.add(symbol);
  }

  private flush(): void {
    this.prune();
    let work = 0;
    for (const symbol of this.stale) {
      if ((work += this.subscriptions.length) > BOOKS_PER_TURN)
        return this.model.component.clock.soon(() => this.flush());
      this.stale.delete(symbol);
      const listed = this.model.component.directory.series.get(symbol);
      if (listed) this.sendBook(listed);
    }
    this.flushing = false;
  }

  private sendBook(listed: ListedSeries): void {
    this.shown.add(listed.symbol);
    const byLevels: Record<number, string> = {};
    for (const subscription of this.subscriptions) {
      if (!covers(subscription, listed)) continue;
      const { levels, subscriber } = subscription;
      subscriber.send(
        (byLevels[levels] ??= JSON.stringify({ type: 'book', ...depthOf(this.model, listed, levels) })),
      );
    }
  }
}
