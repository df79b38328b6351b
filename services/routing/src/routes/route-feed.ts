import { checkpointPartition } from '@killcord/contracts';
import type { LogRecord } from '@killcord/log';
import { type EventPosition, EventReader, type EventSink } from '@killcord/replica';
import { type Component, followAndCatchUp, singlePart, SnapshotStore } from '@killcord/runtime';
import type { Route } from './route';
import { RouteBook } from './route-book';
import { skim } from './skim';

export interface FeedObserver {
  /** The route was opened, claimed or ended. */
  onRoute(route: Route): void;
  /** Matching has applied a record of away quotes from that writer. */
  onQuotesApplied(partition: number, writer: string): void;
  onBatchRead(): void;
}

interface Checkpoint {
  readonly positions: EventPosition[];
  readonly routes: Route[];
}

/** Keeps the route book up with every partition of `events`, starting from the last checkpoint. */
export class RouteFeed {
  readonly book = new RouteBook();
  private readonly store: SnapshotStore;
  private readers: EventReader[] = [];
  private readonly quotesUnattributed = new Set<number>();
  /** How much of `events` a restart would have to read again. */
  unsavedChars = 0;

  constructor(
    private readonly component: Component,
    private readonly observer: FeedObserver,
  ) {
    this.store = new SnapshotStore(component, 'checkpoints', checkpointPartition('routing'));
  }

  /** Resolves once it has caught up. */
  async start(): Promise<void> {
    const { component } = this;
    const checkpoint = await this.store.load(singlePart<Checkpoint>);
    for (const route of checkpoint?.routes ?? []) this.book.open.set(route.id, route);
    this.readers = Array.from(
      { length: component.directory.partitions },
      (_, partition) => new EventReader(partition, checkpoint?.positions[partition]),
    );
    await Promise.all(
      this.readers.map((reader) => {
        const sink = this.sink(reader.partition);
        return followAndCatchUp(component, 'events', reader.partition, reader.position.offset, (records) =>
          this.read(reader, records, sink),
        );
      }),
    );
  }

  /** Does nothing while a save is under way or a decision is half read. */
  async save(): Promise<void> {
    if (this.store.saving || !this.readers.every((reader) => reader.atBoundary)) return;
    this.unsavedChars = 0;
    const checkpoint: Checkpoint = {
      positions: this.readers.map(({ position }) => ({ ...position })),
      routes: [...this.book.open.values()].map((route) => ({ ...route })),
    };
    await this.store.save([checkpoint]);
  }

  private read(reader: EventReader, records: readonly LogRecord[], sink: EventSink): void {
    for (const record of records) {
      this.unsavedChars += record.value.length;
      reader.read(this.quotesUnattributed.has(reader.partition) ? record : skim(record, reader), sink);
    }
    this.observer.onBatchRead();
  }

  private sink(partition: number): EventSink {
    return {
      onDecision: ({ input, events, at }) => {
        if (input === 'set-away-quote' || input === 'clear-away-quotes')
          this.quotesUnattributed.add(partition);
        for (const event of events) {
          const route = this.book.apply(event, partition, at);
          if (route) this.observer.onRoute(route);
        }
      },
      // Only the note that ends a record of commands names its writer.
      onNote: (note) => {
        if (note.type === 'consumed' && this.quotesUnattributed.delete(partition))
          this.observer.onQuotesApplied(partition, note.writer ?? '');
      },
    };
  }
}
