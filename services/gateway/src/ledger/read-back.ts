import {
  type DeliveryMessage,
  type EventOf,
  type EventsMessage,
  placeOf,
  unpackCancels,
  unpackRecord,
} from '@killcord/contracts';
import type { Log, LogRecord } from '@killcord/log';
import { readRange } from '@killcord/runtime';
import type { KeptMessage, OrderEvent } from '../protocol';
import type { Run } from './journal';

type LastEvent = OrderEvent | EventOf<'order-rejected'>;

/** The journalled messages of one run, each once. */
export async function* messagesIn(
  log: Pick<Log, 'read'>,
  partition: number,
  { connection, firstEntry, firstOffset, lastOffset }: Run,
): AsyncGenerator<KeptMessage> {
  const mark = JSON.stringify(connection);
  let due = firstEntry;
  for await (const { offset, value } of readRange(
    log,
    'deliveries',
    partition,
    firstOffset,
    lastOffset + 1,
  )) {
    if (!value.includes(mark)) continue;
    const { messages } = unpackRecord<DeliveryMessage>(value, placeOf('deliveries', partition, offset));
    for (const entry of messages) {
      if (entry.type !== 'journal-written' || entry.connection !== connection || entry.entry < due) continue;
      due = entry.entry + 1;
      for (const [index, text] of entry.texts.entries())
        if (text) yield { number: entry.first + index, text };
    }
  }
}

/** Finds the event that ended an order, so that an ended order costs no memory but its id. */
export class EndingReader {
  /** Requests tend to come in runs, so the last batch read and the last record parsed are kept. */
  private batch: { partition: number; records: LogRecord[] } | undefined;
  private parsed: { record: LogRecord; endings: Map<string, LastEvent>; more: boolean } | undefined;

  constructor(private readonly log: Pick<Log, 'read'>) {}

  /** `from` is the record in which the decision began. */
  async find(partition: number, from: number, orderId: string): Promise<LastEvent | undefined> {
    const first = await this.record(partition, from);
    for (let record = first; record; record = await this.record(partition, record.offset + 1)) {
      if (record.key !== first?.key) continue;
      const { endings, more } = this.parse(partition, record);
      if (endings.has(orderId) || !more) return endings.get(orderId);
    }
    return undefined;
  }

  private async record(partition: number, offset: number): Promise<LogRecord | undefined> {
    const kept = this.batch?.partition === partition ? this.batch.records : [];
    const found = kept.find((record) => record.offset === offset);
    if (found) return found;
    const records = await this.log.read('events', partition, offset);
    this.batch = { partition, records };
    return records[0];
  }

  private parse(partition: number, record: LogRecord) {
    if (this.parsed?.record === record) return this.parsed;
    const place = placeOf('events', partition, record.offset);
    const { messages } = unpackRecord<EventsMessage>(record.value, place);
    const decisions = messages.filter((message) => message.type === 'decision');
    const endings = new Map<string, LastEvent>();
    for (const event of decisions.flatMap(({ events }) => unpackCancels(events, place))) {
      if (event.type === 'order-rejected') endings.set(event.orderId, event);
      else if ('order' in event && event.open === 0 && !endings.has(event.order.id))
        endings.set(event.order.id, event);
    }
    return (this.parsed = { record, endings, more: decisions.at(-1)?.more ?? false });
  }
}
