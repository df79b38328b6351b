// Cancels in bulk differ in a few terms, and every service must parse them before the next order can be heard
// of. So a long run of them is stored as a table, in an eighth of the bytes.
import { z } from 'zod';
import { type Event, type EventOf } from './events';
import { OrderCancelled } from './events/order-events';
import { message } from './message';
import { Echo, Side } from './orders';
import { UnreadableRecordError } from './records';

type Cancel = EventOf<'order-cancelled'>;

const LEAST_ROWS = 20;
const COLUMNS = 'like id clientOrderId series side price quantity filled notional cancelled echo';

const Row = z.tuple([
  z.int(),
  z.string(),
  z.string(),
  z.string(),
  Side,
  z.int().nullable(),
  z.int(),
  z.int(),
  z.int(),
  z.int(),
  Echo.nullable(),
]);

export const CancelTable = message(
  'cancel-table',
  'Stands for one order-cancelled event for each row: the model that its first column names, with the other columns put in.',
  { models: z.array(OrderCancelled), columns: z.literal(COLUMNS), rows: z.array(Row) },
);
export type CancelTable = z.infer<typeof CancelTable>;

export type StoredEvent = Event | CancelTable;

/** Whether they agree in all that has no column. */
function alike(a: Cancel, b: Cancel): boolean {
  const [x, y] = [a.order, b.order];
  return (
    a.open === b.open &&
    a.reason === b.reason &&
    a.rule === b.rule &&
    a.text === b.text &&
    a.triggerId === b.triggerId &&
    a.requestId === b.requestId &&
    x.login === y.login &&
    x.firm === y.firm &&
    x.trader === y.trader &&
    x.connection === y.connection &&
    x.underlying === y.underlying &&
    x.type === y.type &&
    x.duration === y.duration &&
    x.expiresOn === y.expiresOn &&
    x.account === y.account &&
    x.iso === y.iso &&
    x.routable === y.routable &&
    x.directedTo === y.directedTo &&
    x.role === y.role &&
    x.auctionId === y.auctionId
  );
}

function tableOf(cancels: readonly Cancel[]): CancelTable {
  const models: Cancel[] = [];
  /** By connection, the places of its latest models. */
  const places = new Map<string, number[]>();
  const modelFor = (cancel: Cancel): number => {
    let own = places.get(cancel.order.connection);
    if (!own) places.set(cancel.order.connection, (own = []));
    for (const place of own) if (alike(models[place] ?? cancel, cancel)) return place;
    if (own.unshift(models.length) > LEAST_ROWS) own.pop();
    return models.push(cancel) - 1;
  };
  const rows = cancels.map((cancel): CancelTable['rows'][number] => {
    const { id, clientOrderId, series, side, price = null, quantity, echo = null } = cancel.order;
    const { filled, notional, cancelled } = cancel;
    const like = modelFor(cancel);
    return [like, id, clientOrderId, series, side, price, quantity, filled, notional, cancelled, echo];
  });
  return { type: 'cancel-table', models, columns: COLUMNS, rows };
}

/** The events as they are stored. */
export function packCancels(events: Event[]): StoredEvent[] {
  if (events.length < LEAST_ROWS) return events;
  const stored: StoredEvent[] = [];
  let run: Cancel[] = [];
  const endRun = () => {
    if (run.length >= LEAST_ROWS) stored.push(tableOf(run));
    else stored.push(...run);
    run = [];
  };
  for (const event of events) {
    if (event.type === 'order-cancelled') run.push(event);
    else {
      endRun();
      stored.push(event);
    }
  }
  endRun();
  return stored;
}

function addCancels({ models, rows }: CancelTable, events: Event[]): void {
  for (const row of rows) {
    const model = models[row[0]];
    if (!model) throw new UnreadableRecordError(`the cancel of ${row[1]} names no model`);
    const order = { ...model.order };
    order.id = row[1];
    order.clientOrderId = row[2];
    order.series = row[3];
    order.side = row[4];
    order.price = row[5] ?? undefined;
    order.quantity = row[6];
    if (row[10] ?? order.echo) order.echo = row[10] ?? undefined;
    const cancel = { ...model };
    cancel.order = order;
    cancel.filled = row[7];
    cancel.notional = row[8];
    cancel.cancelled = row[9];
    events.push(cancel);
  }
}

const isPlain = (event: StoredEvent): event is Event => event.type !== 'cancel-table';

/** The events that were stored. The same array, if it holds no table. */
export function unpackCancels(stored: StoredEvent[]): Event[] {
  if (stored.every(isPlain)) return stored;
  const events: Event[] = [];
  for (const event of stored) {
    if (isPlain(event)) events.push(event);
    else addCancels(event, events);
  }
  return events;
}
