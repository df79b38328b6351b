import { packRecord } from '@killcord/contracts';
import { EventReader } from './event-reader';

const claim = (replaces) => ({ type: 'claimed', replaces });
const decision = (epoch, first, orderIds, more?) => ({
  type: 'decision',
  epoch,
  first,
  at: 0,
  input: 'continue',
  events: orderIds.map((orderId) => ({ type: 'order-rested', orderId })),
  more,
});

/** Each row is a record: its writer, seq and messages. Returns the events that count. */
function read(...rows) {
  const reader = new EventReader(0);
  const seen = [];
  const sink = { onDecision: ({ events }) => seen.push(...events.map(({ orderId }) => orderId)) };
  rows.forEach(([writer, seq, ...messages], offset) => {
    const value = packRecord(
      writer,
      seq,
      messages.map((message) => JSON.stringify(message)),
    );
    reader.read({ offset, timestamp: 0, key: writer, value }, sink);
  });
  return seen.join(' ');
}

test('a valid claim fences the old owner', () => {
  expect(
    read(
      ['A', 1, claim(-1)],
      ['A', 2, decision(0, 1, ['a'])],
      ['B', 1, claim(0)],
      ['A', 3, decision(0, 2, ['zombie'])],
      ['B', 2, decision(2, 2, ['b'])],
    ),
  ).toBe('a b');
});

test("a zombie's late claim fences nobody", () => {
  expect(
    read(['A', 1, claim(-1)], ['B', 1, claim(0)], ['Z', 1, claim(0)], ['B', 2, decision(1, 1, ['b'])]),
  ).toBe('b');
});

test('a repeated record counts once', () => {
  const first = ['A', 2, decision(0, 1, ['a'])];
  expect(
    read(['A', 1, claim(-1)], first, first, ['A', 1, claim(-1)], ['A', 3, decision(0, 2, ['b'])], first),
  ).toBe('a b');
});

test('a decision counts only when its last part is there, and a claim voids an unfinished one', () => {
  const begun = [
    ['A', 1, claim(-1)],
    ['A', 2, decision(0, 1, ['a'], true)],
  ];
  expect(read(...begun)).toBe('');
  expect(read(...begun, ['A', 3, decision(0, 2, ['b'])])).toBe('a b');
  expect(read(...begun, ['B', 1, claim(0)], ['B', 2, decision(2, 1, ['c'])])).toBe('c');
});

test('nothing counts after a release', () => {
  expect(read(['A', 1, claim(-1)], ['A', 2, { type: 'released', epoch: 0 }, decision(0, 1, ['a'])])).toBe('');
});

test.each([
  [
    'a gap in the events',
    ['A', 2, decision(0, 2, ['a'])],
    'record 1 of events/0 starts at event 2, but 1 is due',
  ],
  [
    'a lost record',
    ['A', 3, decision(0, 1, ['a'])],
    "record 1 of events/0 is A's record 3, but 2 is missing",
  ],
  [
    'an unknown event',
    ['A', 2, { ...decision(0, 1, []), events: [{ type: 'x' }] }],
    'an event of an unknown type',
  ],
])('%s stops the reader', (_name, row, text) => {
  expect(() => read(['A', 1, claim(-1)], row)).toThrow(text);
});
