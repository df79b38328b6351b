import { historyOf } from './history';

const at = Date.parse('2025-05-16T14:00:00Z');
const order = {
  ...{ id: '0-1', clientOrderId: 'a', login: 'ALPHA1', firm: '0101', underlying: 'SPY', connection: 'c1' },
  ...{ series: 'SPY250620C00590000', side: 'buy', type: 'limit', price: 125, quantity: 10 },
  ...{ duration: 'session', account: 'customer' },
};
const state = { order, open: 10, filled: 0, notional: 0 };
const trigger = {
  id: 'T-c1',
  rule: 'S3',
  evidence: { at, text: "ALPHA1's connection c1 ended: it was reset" },
};
const CAUSE =
  "Trigger T-c1 (S3) was established at 2025-05-16T14:00:00.000Z: ALPHA1's connection c1 ended: it was reset.";

function told(events, decision = {}) {
  const steps = events.map((event, index) => ({ event, number: index + 1, decision: { at, ...decision } }));
  return historyOf(0, steps, (id) => (id === trigger.id ? trigger : undefined));
}

const sentences = (...args) => told(...args).map(({ rule, text }) => `${rule}: ${text}`);

test('an order that was spared while away, and cancelled on return', () => {
  const fill = { tradeId: '0-7', price: 120, quantity: 4, kind: 'away', market: 'AWAY1' };
  const because = {
    rule: 'S9',
    reason: 'trigger',
    text: `Cancelled on return (${trigger.evidence.text})`,
    triggerId: 'T-c1',
  };
  const exception = {
    exception: 'routed',
    afterwards: 'cancel',
    text: 'it is routed away',
    triggerId: 'T-c1',
  };
  expect(
    sentences([
      { type: 'order-accepted', ...state },
      { type: 'order-exposed', ...state, price: 120, until: at + 1000, rule: 'N2' },
      { type: 'exposure-ended', orderId: '0-1', rule: 'N2' },
      { type: 'order-routed', ...state, price: 120, legs: [{ market: 'AWAY1', quantity: 10 }], rule: 'R1' },
      { type: 'order-spared', orderId: '0-1', ...exception, rule: 'S8' },
      { type: 'order-filled', ...state, open: 6, fill, rule: 'R1' },
      { type: 'order-cancelled', ...state, open: 0, cancelled: 6, ...because },
    ]),
  ).toEqual([
    'S2: Accepted from ALPHA1 as a: buy 10 SPY250620C00590000 at $1.25, Session, customer account. It belongs to connection c1.',
    'N2: Exposed at $1.20 for 1000 ms, for anyone to trade with.',
    'N2: Its exposure ended.',
    'R1: Routed away at $1.20: 10 to AWAY1.',
    `S8: Spared. It is routed away. ${CAUSE}`,
    'R1: Traded 4 at $1.20 on AWAY1 (trade 0-7). That leaves 6 open.',
    `S9: Cancelled on return (${trigger.evidence.text}). It had 6 open. Trigger T-c1 (S3) was established at 2025-05-16T14:00:00.000Z.`,
  ]);
});

test('what let an order be routed, pass over an away price and take a limit', () => {
  const top = { ...order, type: 'top', price: undefined, duration: 'day', routable: true };
  expect(
    sentences([
      { type: 'order-accepted', ...state, order: top },
      { type: 'route-ended', orderId: '0-1', outcome: 'done', failed: ['AWAY1'], rule: 'R2' },
      { type: 'order-rested', orderId: '0-1', price: 120 },
    ]),
  ).toEqual([
    'B5: Accepted from ALPHA1 as a: buy 10 SPY250620C00590000 (top), Day, customer account. It may be routed.',
    'R2: The broker reported that the route is over. The price at AWAY1 failed to fill it, and is passed over until it is quoted anew.',
    'B3: What was left became a limit order at $1.20, at the back of the queue.',
  ]);
});

test('a change that gives up the Session duration', () => {
  const changed = { ...state, order: { ...order, clientOrderId: 'b', duration: 'gtc' } };
  expect(
    sentences([
      { type: 'order-changed', ...changed, previousClientOrderId: 'a', keepsPlace: true, rule: 'B6' },
    ]),
  ).toEqual([
    'B6: Changed to buy 10 SPY250620C00590000 at $1.25, GTC. Its client id went from a to b. It kept its place in the queue.',
  ]);
});

test('a withdrawal names who asked for it, with its time and event', () => {
  const event = {
    type: 'order-cancelled',
    ...state,
    cancelled: 10,
    reason: 'operations',
    rule: 'B5',
    text: 'Withdrawn',
  };
  expect(told([event], { action: { id: '1', by: 'ada' } })).toEqual([
    {
      time: '2025-05-16T14:00:00.000Z',
      eventId: '0-1',
      type: 'order-cancelled',
      rule: 'B5',
      text: 'Withdrawn. It had 10 open. Asked for by ada.',
    },
  ]);
});

test('whoever closed the class did not ask for its cancels', () => {
  const event = {
    type: 'order-cancelled',
    ...state,
    cancelled: 10,
    reason: 'close',
    rule: 'S14',
    text: 'Closed',
  };
  expect(sentences([event], { action: { id: '1', by: 'ada' } })).toEqual(['S14: Closed. It had 10 open.']);
});

test('a rejected order with no type or price', () => {
  const request = { ...order, type: undefined, price: undefined, duration: 'day' };
  const refusal = { rule: 'B4', text: 'an order needs a type' };
  expect(sentences([{ type: 'order-rejected', orderId: '0-1', login: 'ALPHA1', request, refusal }])).toEqual([
    "B4: Rejected ALPHA1's order to buy 10 SPY250620C00590000 (no type), Day. An order needs a type.",
  ]);
});
