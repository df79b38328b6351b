import type { EventOf, Fill } from '@killcord/contracts';
import { priceFor } from '../away/away-quotes';
import type { OpenOrder } from '../book/interest';
import { mark, type Route } from '../orders/holds';
import type { State } from '../state';

export function onRouted(state: State, event: EventOf<'order-routed'>, at: number): void {
  const { order, routeId, price, legs, sendBy } = event;
  const number = state.eventNumber;
  const route: Route = { kind: 'routed', routeId, number, routedAt: at, price, legs, fills: [], sendBy };
  state.setHold(state.orders.named(order.id), route);
}

export function onRouteClaimed(state: State, { orderId, incarnation }: EventOf<'route-claimed'>): void {
  const entry = state.orders.named(orderId);
  state.setHold(entry, { ...routeOf(entry), claimedBy: incarnation });
}

export function onAwayFill(state: State, entry: OpenOrder, { awayFillId: id, market, quantity }: Fill): void {
  const route = routeOf(entry);
  state.setHold(entry, { ...route, fills: [...route.fills, { id, market, quantity }] });
}

export function onCancelDeferred(state: State, { order, by, requestId }: EventOf<'cancel-deferred'>): void {
  const entry = state.orders.named(order.id);
  entry.login.use(requestId);
  mark(entry, { pendingCancel: { by, requestId } });
}

export function onRouteEnded(state: State, { orderId }: EventOf<'route-ended'>): void {
  const entry = state.orders.find(orderId);
  if (!entry) return;
  mark(entry, { failedQuotes: failedQuotes(state, entry, routeOf(entry)) });
  state.setHold(entry, undefined);
}

/** R2: the quotes standing now that have failed this order, on this route or an earlier one. */
function failedQuotes(state: State, { order, marks }: OpenOrder, { legs, fills, price }: Route): number[] {
  const filledAt = (market: string) =>
    fills.reduce((sum, fill) => sum + (fill.market === market ? fill.quantity : 0), 0);
  const short = legs.filter((leg) => filledAt(leg.market) < leg.quantity).map((leg) => leg.market);
  return state.away
    .in(order.series)
    .filter(
      ({ quote, number }) =>
        marks?.failedQuotes?.includes(number) ||
        (short.includes(quote.market) && priceFor(order.side, quote) === price),
    )
    .map(({ number }) => number);
}

function routeOf({ hold, order }: OpenOrder): Route {
  if (hold?.kind !== 'routed') throw new Error(`an event has order ${order.id} away, and it is not`);
  return hold;
}
