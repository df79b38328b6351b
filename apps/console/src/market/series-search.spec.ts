import { named, searchSeries } from './series-search';

const [CALL, PUT, HALF, JULY, QQQ] = [
  'SPY250620C00590000',
  'SPY250620P00590000',
  'SPY250620C00587500',
  'SPY250718C01590000',
  'QQQ250620C00400000',
];
const all = [CALL, PUT, HALF, JULY, QQQ].map(named);

test('a series is named as a trader says it', () => {
  expect(named(HALF).name).toBe('SPY 20 Jun 2025 587.5 call');
});

test.each([
  ['', [CALL, PUT, HALF, JULY, QQQ]],
  ['spy 590', [CALL, PUT]],
  ['590 p', [PUT]],
  ['587.5', [HALF]],
  ['jul', [JULY]],
  ['2025-07-18', [JULY]],
  ['spy250620c', [CALL, HALF]],
  ['SPY   250620P00590000', [PUT]],
  ['qqq put', []],
])('searching for "%s"', (text, symbols) => {
  expect(searchSeries(all, text).map(({ symbol }) => symbol)).toEqual(symbols);
});
