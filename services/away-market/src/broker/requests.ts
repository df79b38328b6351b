import { readBrokerSeries } from '@killcord/contracts';
import { type FixMessage, readTimestamp, readUnits } from '@killcord/fix';
import type { AwayOrder } from '../markets/work-order';

const LONGEST_ID = 64;

/** Reads a NewOrderSingle. One that cannot be worked gives the reason in words. */
export function readOrder(message: FixMessage): AwayOrder | string {
  const id = message.get(11) ?? '';
  const market = message.get(100);
  const series = readBrokerSeries(message);
  const side = ({ 1: 'buy', 2: 'sell' } as const)[message.get(54) ?? ''];
  const limit = readUnits(message.get(44) ?? '', 2) ?? 0;
  const quantity = readUnits(message.get(38) ?? '', 0) ?? 0;
  const routedAt = readTimestamp(message.get(60) ?? '');
  if (id.length > LONGEST_ID) return `ClOrdID is longer than ${LONGEST_ID} characters`;
  if (message.get(40) !== '2' || message.get(59) !== '3')
    return 'Only immediate-or-cancel limit orders are taken';
  if (market === undefined) return 'ExDestination is missing';
  if (series === undefined) return 'It names no option series';
  if (side === undefined) return 'Side must be buy or sell';
  if (limit <= 0) return 'Price must be a whole number of cents, above zero';
  if (quantity <= 0) return 'OrderQty must be a whole number, above zero';
  if (Number.isNaN(routedAt)) return 'TransactTime is missing';
  return { id, market, series, side, limit, quantity, routedAt };
}
