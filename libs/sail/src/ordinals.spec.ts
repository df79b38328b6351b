import { formatOrdinal, parseOrdinal } from './ordinals';

test.each([
  [1, '000001'],
  [999_999, '999999'],
  [1_000_000, 'A00000'],
  [1_000_035, 'A0000Z'],
  [1_573_120_575, 'ZZZZZZ'],
])('%i is written %s', (ordinal, field) => {
  expect(formatOrdinal(ordinal, 6)).toBe(field);
  expect(parseOrdinal(field, 6)).toBe(ordinal);
});

test.each(['', '12', '00000A', 'a00000', '-00001', ' 00001'])('"%s" is not an id', (field) => {
  expect(parseOrdinal(field, 6)).toBeUndefined();
});
