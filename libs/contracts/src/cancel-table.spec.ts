import { CancelTable, packCancels, unpackCancels } from './cancel-table';
import { OrderCancelled } from './events/order-events';
import { Order } from './orders';
import { UnreadableRecordError } from './records';

const cancelOf = (number) => ({
  type: 'order-cancelled',
  order: {
    id: `0-${number}`,
    clientOrderId: `c${number}`,
    login: 'ALPHA1',
    firm: '0101',
    connection: `gateway-1.a.${number % 2}`,
    underlying: 'SPY',
    series: 'SPY491217C00590000',
    side: 'buy',
    type: 'limit',
    price: 100 + number,
    quantity: 5,
    duration: 'session',
    account: 'customer',
  },
  open: 0,
  filled: 0,
  notional: 0,
  cancelled: 5,
  reason: 'trigger',
  rule: 'S3',
  text: 'Its connection ended',
  triggerId: 'T',
});
const cancels = (count) => Array.from({ length: count }, (_, number) => cancelOf(number));
const viaLog = (events) => unpackCancels(JSON.parse(JSON.stringify(packCancels(events))), 'record 7');

test('a long run of cancels becomes a table, and a short one stays as it is', () => {
  const spared = { type: 'order-spared', orderId: '0-99' };
  const events = [...cancels(30), spared, ...cancels(2)];
  const [table, ...rest] = packCancels(events);
  expect(CancelTable.parse(table).models).toEqual(cancels(1));
  expect(table.owners).toEqual([
    ['ALPHA1', '0101', null, 'gateway-1.a.0'],
    ['ALPHA1', '0101', null, 'gateway-1.a.1'],
  ]);
  expect(table.rows).toHaveLength(30);
  expect(rest).toEqual([spared, ...cancels(2)]);
  expect(viaLog(events)).toEqual(events);
});

describe.each([0, 10])('cancel %i of a run keeps its own', (place) => {
  test.each(Object.keys(Order.shape))("order's %s", (key) => {
    const events = cancels(30);
    events[place].order[key] = 'its own';
    expect(viaLog(events)).toEqual(events);
  });

  test.each(Object.keys(OrderCancelled.shape).filter((key) => !['type', 'order'].includes(key)))(
    '%s',
    (key) => {
      const events = cancels(30);
      events[place][key] = 'its own';
      expect(viaLog(events)).toEqual(events);
    },
  );

  test('lack of a price', () => {
    const events = cancels(30);
    delete events[place].order.price;
    expect(viaLog(events)).toEqual(events);
  });
});

test.each([
  ['no models', { models: undefined }],
  ['no owners', { owners: null }],
  ['rows that are no list', { rows: 7 }],
  ['a row that names no model', { models: [] }],
  ['a model with no order', { models: [{}] }],
  ['a row that names no owner', { owners: [] }],
  ['a null row', { rows: [null] }],
  ['a short row', { rows: [[0, 0, '0-1']] }],
])('a table with %s is unreadable', (_what, damage) => {
  const [table] = packCancels(cancels(30));
  expect(() => unpackCancels([{ ...table, ...damage }], 'record 7')).toThrow(
    new UnreadableRecordError('record 7 holds a damaged cancel-table'),
  );
});
