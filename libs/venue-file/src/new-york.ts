import { DateTime } from 'luxon';

/** YYYY-MM-DD */
export function dateInNewYork(now: Date): string {
  return DateTime.fromJSDate(now, { zone: 'America/New_York' }).toFormat('yyyy-MM-dd');
}
