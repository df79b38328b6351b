import type { Injector } from './faults/injector';
import { SLACK_MS, TIMERS, VERDICT_MS } from './timing';
import type { Trader } from './trading/trader';
import { SERIES, type SimulatedVenue } from './venue';

const SETTLE_LIMIT_MS = 15_000;
const POLL_MS = 25;
/** Longer than any timer that holds an order here. */
const QUIET_MS = TIMERS.directedResponseMs + SLACK_MS;

/** Lets time pass until `pending` has had nothing to say for `quietMs`. Returns what it says if it never stops. */
async function waitOut(venue: SimulatedVenue, quietMs: number, pending: () => string | undefined) {
  const { scheduler } = venue.world;
  const limitAt = scheduler.now() + SETTLE_LIMIT_MS;
  for (let busyAt = scheduler.now(); ; await scheduler.run(POLL_MS)) {
    const what = pending();
    if (what) busyAt = scheduler.now();
    else if (scheduler.now() - busyAt >= quietMs) return undefined;
    if (what && busyAt > limitAt) return `after ${SETTLE_LIMIT_MS} ms, ${what}`;
  }
}

function waitingTrader(traders: readonly Trader[], injector: Injector): string | undefined {
  for (const { participant, unanswered } of traders) {
    const { line, login, lines } = participant;
    if (!line || injector.incidents.brokenLines.has(line))
      return `${login} has no sound connection (${lines.findLast(({ ending }) => ending)?.ending})`;
    if (unanswered.size > 0) return `${login} has no answer to ${[...unanswered].join(', ')}`;
  }
  return undefined;
}

/** Waits until all has healed, everyone is logged on and nothing more happens. Returns what is stuck, if anything. */
export function settle(venue: SimulatedVenue, traders: readonly Trader[], injector: Injector) {
  const { log, scheduler } = venue.world;
  let records = 0;
  return waitOut(venue, QUIET_MS, () => {
    const before = records;
    records = SERIES.reduce((sum, { partition }) => sum + log.records('events', partition).length, 0);
    if (scheduler.now() < injector.healedAt + VERDICT_MS - QUIET_MS) return 'a restart has not finished';
    if (!venue.whole) return 'the venue is not whole';
    if (venue.openRoutes > 0) return 'an order is still away';
    return waitingTrader(traders, injector) ?? (records > before ? 'matching is still busy' : undefined);
  });
}

/** Cancels every order that its owner takes for open. One that the venue has lost gets no cancel. */
export function callTheRoll(venue: SimulatedVenue, traders: readonly Trader[]) {
  for (const trader of traders) for (const ticket of trader.blotter.open) trader.cancel(ticket);
  return waitOut(venue, 0, () => {
    const lost = traders.flatMap(({ blotter }) => blotter.open.map(({ id }) => id));
    return lost.length > 0 ? `acknowledged orders cannot be cancelled: ${lost.join(', ')}` : undefined;
  });
}
