import type { CommandOf } from '@killcord/contracts';
import { priceFor, sizeFor } from '../away/away-quotes';
import type { OpenOrder } from '../book/interest';
import { type Route, stateOf } from '../orders/holds';
import type { Turn } from '../turn';

/** R1: the whole open quantity goes to the markets at the best away price. After a first try, this is R2. */
export function route(turn: Turn, entry: OpenOrder, price: number): void {
  turn.emit({
    type: 'order-routed',
    ...stateOf(entry),
    routeId: turn.nextId,
    price,
    legs: legsAt(turn, entry, price),
    sendBy: turn.at + turn.settings.timers.routeSendMs,
    rule: entry.marks?.failedQuotes ? 'R2' : 'R1',
  });
}

/** Each market gets up to what it shows, oldest quote first, and the first also gets what is left over. */
function legsAt({ state }: Turn, { order, open, marks }: OpenOrder, price: number) {
  const legs: { market: string; quantity: number }[] = [];
  let left = open;
  for (const { quote, number } of state.away.in(order.series)) {
    if (left === 0 || priceFor(order.side, quote) !== price || marks?.failedQuotes?.includes(number))
      continue;
    const quantity = Math.min(left, sizeFor(order.side, quote));
    legs.push({ market: quote.market, quantity });
    left -= quantity;
  }
  if (legs[0]) legs[0].quantity += left;
  return legs;
}

/** The order that is away on this route, unless the route has ended. */
export function findRoute(
  { state }: Turn,
  { orderId, routeId }: { orderId: string; routeId: string },
): { entry: OpenOrder; route: Route } | undefined {
  const entry = state.orders.find(orderId);
  return entry?.hold?.kind === 'routed' && entry.hold.routeId === routeId
    ? { entry, route: entry.hold }
    : undefined;
}

/** R3: once claimed, the order may be at the broker, so only the broker's word ends the route. */
export function claimRoute(turn: Turn, command: CommandOf<'claim-route'>): void {
  const { routeId, orderId, incarnation } = command;
  if (findRoute(turn, command)) turn.emit({ type: 'route-claimed', routeId, orderId, incarnation });
}
