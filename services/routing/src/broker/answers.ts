import { type AwayQuote, readBrokerSeries } from '@killcord/contracts';
import { type FixMessage, readUnits } from '@killcord/fix';
import type { LegReport } from './broker';

/** OrdStatus: filled, done for day, cancelled, expired. */
const FINISHED = new Set(['2', '3', '4', 'C']);
const REJECTED = '8';
/** OrdRejReason. */
const UNKNOWN_ORDER = 5;
const DUPLICATE_ORDER = 6;
const LONGEST_TEXT = 200;

/** The broker's own words, made safe for a log line. */
export function brokerText(message: FixMessage): string {
  return (message.get(58) ?? 'no reason given').slice(0, LONGEST_TEXT).replace(/[^ -~]/g, '?');
}

/** Reads an ExecutionReport. One that cannot be acted on gives the problem in words. */
export function readReport(message: FixMessage): LegReport | string {
  const legId = message.get(11);
  if (legId === undefined) return 'it has no ClOrdID';
  const transaction = message.get(20);
  if (transaction === '1' || transaction === '2') return 'it busts or corrects a fill';
  const filled = readUnits(message.get(14) ?? '', 0);
  const notional = Math.round((message.number(6) ?? NaN) * 100 * (filled ?? NaN));
  if (filled === undefined || filled < 0) return 'its CumQty is not a number of contracts';
  if (filled > 0 && !(Number.isSafeInteger(notional) && notional >= filled))
    return 'its AvgPx is not a price';

  const status = message.get(39) ?? '';
  const isStatusReply = transaction === '3';
  const reason = message.number(103);
  // The refusal of a second copy says nothing reliable of the first.
  if (reason === DUPLICATE_ORDER && !isStatusReply) return { legId, is: 'duplicate' };
  if (status !== REJECTED || filled > 0)
    return { legId, is: FINISHED.has(status) || status === REJECTED ? 'done' : 'working', filled, notional };
  if (reason === UNKNOWN_ORDER && isStatusReply) return { legId, is: 'unknown' };
  return { legId, is: 'rejected', text: brokerText(message) };
}

/** Reads a MarketDataSnapshotFullRefresh. A side with no usable entry is not quoted. */
export function readQuote(message: FixMessage, markets: readonly string[]): AwayQuote | string {
  const market = message.get(262) ?? message.get(207);
  if (market === undefined || !markets.includes(market)) return 'it names no market that was asked for';
  const series = readBrokerSeries(message);
  if (series === undefined) return 'it names no option series';
  const quote: AwayQuote = { market, series, bidSize: 0, askSize: 0 };
  for (const entry of entriesOf(message)) {
    const price = readUnits(entry.get(270) ?? '', 2) ?? 0;
    const size = readUnits(entry.get(271) ?? '', 0) ?? 0;
    if (price <= 0 || size <= 0) continue;
    if (entry.get(269) === '0' && price > (quote.bid ?? 0))
      Object.assign(quote, { bid: price, bidSize: size });
    if (entry.get(269) === '1' && price < (quote.ask ?? Infinity))
      Object.assign(quote, { ask: price, askSize: size });
  }
  return quote;
}

/** The group is the last thing in the body, so whatever fields an entry has belong to it. */
function entriesOf(message: FixMessage): Map<number, string>[] {
  return message.group(268, message.tags);
}
