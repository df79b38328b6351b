import type { OpenOrder } from '../book/interest';
import { cancel } from '../orders/cancel';
import { isLive } from '../quotes/makers';
import { pullQuotes } from '../quotes/pull';
import type { Turn } from '../turn';
import { type Job, startWork } from '../work/chunks';
import { expiryBefore, SERIES_EXPIRED } from './close';

/** Whether the venue's trading date is ahead of this partition's. */
export function isDayDue({ state, directory }: Turn): boolean {
  return directory.tradingDate !== state.tradingDate && directory.tradingDate > state.tradingDate;
}

/** D1. What should have expired on a date that the roll skipped, such as a weekend, expires now (B5). */
export function startDay(turn: Turn): void {
  const { state, directory } = turn;
  const { tradingDate } = directory;
  turn.emit({ type: 'day-started', tradingDate });
  for (const maker of state.makers.all()) {
    for (const { quote } of maker.all().filter(isLive)) {
      const expired = (directory.series.get(quote.series)?.expiry ?? tradingDate) < tradingDate;
      if (expired) pullQuotes(turn, maker, { ...SERIES_EXPIRED, reason: 'close' }, quote.series);
    }
  }
  startWork(turn, { kind: 'roll' });
}

export function rollJob(turn: Turn): Job {
  const { orders, tradingDate } = turn.state;
  const expiryOf = (entry: OpenOrder) => {
    // A route meets the date on its return, and an auction leaves nothing behind.
    const busy = entry.hold?.kind === 'routed' || entry.hold?.kind === 'in-auction';
    return busy ? undefined : expiryBefore(turn, entry, tradingDate);
  };
  return {
    orders: orders.scan((entry) => expiryOf(entry) !== undefined),
    step(entry) {
      const cause = expiryOf(entry);
      if (cause) cancel(turn, entry, cause);
    },
  };
}
