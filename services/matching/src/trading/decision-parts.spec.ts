import { unpackCancels } from '@killcord/contracts';
import { RECORD_CHARS } from '@killcord/runtime';
import { decisionParts } from './decision-parts';

const cancelOf = (number, text) => ({
  type: 'order-cancelled',
  order: {
    ...{
      id: `0-${number}`,
      clientOrderId: 'c'.repeat(400),
      login: 'ALPHA1',
      firm: '0101',
      connection: 'g.1',
    },
    ...{ series: 'S', side: 'buy', price: 100, quantity: 5 },
  },
  ...{ open: 0, filled: 0, notional: 0, cancelled: 5, reason: 'trigger', rule: 'S3', text },
});

test.each([
  ['that are alike, as tables', () => 'Its connection ended', 'cancel-table'],
  ['with little in common, as they are', (number) => `Cause ${number}`, 'order-cancelled'],
])('splits a large decision of cancels %s', (_what, textOf, storedAs) => {
  const events = Array.from({ length: 1000 }, (_, number) => cancelOf(number, textOf(number)));
  const texts = decisionParts({ type: 'decision', epoch: 0, first: 11, at: 0, input: 'continue', events });
  expect(Math.max(...texts.map(({ length }) => length))).toBeLessThan(RECORD_CHARS + 200);

  const parts = texts.map((text) => JSON.parse(text));
  const [first, second, third] = parts.map((part) => unpackCancels(part.events, 'a part'));
  expect(parts.map((part) => [part.first, part.more, part.events[0].type])).toEqual([
    [11, true, storedAs],
    [11 + first.length, true, storedAs],
    [11 + first.length + second.length, undefined, storedAs],
  ]);
  expect([...first, ...second, ...third]).toEqual(events);
});
