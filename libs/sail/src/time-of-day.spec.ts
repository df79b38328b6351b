import { timeOfDay } from './time-of-day';

test.each([
  ['2025-05-16T13:30:05.999Z', 93005],
  ['2025-01-16T21:00:00Z', 160000],
  ['2025-01-16T05:00:07Z', 7],
])('%s is %i in New York', (instant, time) => {
  expect(timeOfDay(Date.parse(instant))).toBe(time);
});
