import { cancel } from '../orders/cancel';
import { isLive } from '../quotes/makers';
import { pullQuotes } from '../quotes/pull';
import type { Turn } from '../turn';
import { expiryBefore, SERIES_EXPIRED } from './close';

/** D1. What should have expired on a date that the roll skipped, such as a weekend, expires now (B5). */
export function startDay(turn: Turn): void {
  const { state, directory } = turn;
  const { tradingDate } = directory;
  turn.emit({ type: 'day-started', tradingDate });
  for (const entry of [...state.orders.byNumber.values()]) {
    // A route meets the date on its return, and an auction leaves nothing behind.
    const busy = entry.hold?.kind === 'routed' || entry.hold?.kind === 'in-auction';
    const cause = busy ? undefined : expiryBefore(turn, entry, tradingDate);
    if (cause) cancel(turn, entry, cause);
  }
  for (const maker of state.makers.all()) {
    for (const { quote } of maker.all().filter(isLive)) {
      const expired = (directory.series.get(quote.series)?.expiry ?? tradingDate) < tradingDate;
      if (expired) pullQuotes(turn, maker, { ...SERIES_EXPIRED, reason: 'close' }, quote.series);
    }
  }
}
