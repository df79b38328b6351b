import { formatOsi } from '@killcord/contracts';
import { DateTime } from 'luxon';
import { dateInNewYork } from '../new-york';

const FRIDAY = 5;

/** The third Fridays of the months after this one, so the nearest is at least two weeks off. */
function monthlyExpiries(now: Date, months: number): string[] {
  const thisMonth = DateTime.fromISO(dateInNewYork(now), { zone: 'utc' }).startOf('month');
  return Array.from({ length: months }, (_, index) => {
    const first = thisMonth.plus({ months: index + 1 });
    return first.plus({ days: ((FRIDAY - first.weekday + 7) % 7) + 14 }).toFormat('yyyy-MM-dd');
  });
}

/** A call and a put at each strike, in dollars, for each of the coming months. */
export function sampleSeries(root: string, strikes: readonly number[], now: Date, months: number): string[] {
  return monthlyExpiries(now, months).flatMap((expiry) =>
    strikes.flatMap((strike) =>
      (['call', 'put'] as const).map((right) =>
        formatOsi({ root, expiry, right, strikeMills: strike * 1000 }),
      ),
    ),
  );
}
