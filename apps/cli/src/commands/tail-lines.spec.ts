import { packRecord } from '@killcord/contracts';
import { linesOf } from './tail-lines';

test.each([
  ['a damaged cancel-table', { type: 'cancel-table', rows: [] }],
  ['a null event', null],
])('a decision with %s is shown as unreadable', (_what, event) => {
  const value = packRecord('m', 1, [JSON.stringify({ type: 'decision', first: 1, events: [event] })]);
  const lines = linesOf('events', 0, { offset: 3, timestamp: 0, key: 'm', value }, {});
  expect(lines.map(({ offset, message }) => [offset, message.type, message.value])).toEqual([
    [3, 'unreadable', value],
  ]);
});
