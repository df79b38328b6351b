import type { Settings } from '@killcord/contracts';
import { DateTime } from 'luxon';

const NEW_YORK = { zone: 'America/New_York' };

/** A stretch of time for which the schedule asks for one state. */
export interface Phase {
  readonly state: 'pre-opening' | 'open' | 'closed';
  /** The trading day that it belongs to. A night or a weekend belongs to the day before it. */
  readonly date: string;
  readonly since: number;
  readonly until: number;
}

function tradingDayFrom(date: string, step: 1 | -1, holidays: readonly string[]): string {
  for (let day = DateTime.fromISO(date, { zone: 'utc' }); ;) {
    day = day.plus({ days: step });
    const text = day.toISODate();
    if (text === null) throw new Error(`${date} is not a date`);
    if (day.weekday <= 5 && !holidays.includes(text)) return text;
  }
}

export function nextTradingDay(date: string, holidays: readonly string[]): string {
  return tradingDayFrom(date, 1, holidays);
}

export function phaseAt(
  now: number,
  schedule: NonNullable<Settings['schedule']>,
  holidays: readonly string[],
): Phase {
  const at = (date: string, time: string) => DateTime.fromISO(`${date}T${time}`, NEW_YORK).toMillis();
  let date = nextTradingDay(DateTime.fromMillis(now, NEW_YORK).toISODate() ?? '', holidays);
  while (now < at(date, schedule.preOpening)) date = tradingDayFrom(date, -1, holidays);
  const [open, close] = [at(date, schedule.open), at(date, schedule.close)];
  if (now < open) return { state: 'pre-opening', date, since: at(date, schedule.preOpening), until: open };
  if (now < close) return { state: 'open', date, since: open, until: close };
  const until = at(nextTradingDay(date, holidays), schedule.preOpening);
  return { state: 'closed', date, since: close, until };
}
