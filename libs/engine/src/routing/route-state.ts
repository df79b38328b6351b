import type { EventOf, Fill, Side } from '@killcord/contracts';
import { type NumberedQuote, priceFor, sizeFor } from '../away/away-quotes';
import type { OpenOrder } from '../book/interest';
import { mark, type Route } from '../orders/holds';
import type { State } from '../state';

export function onRouted(state: State, event: EventOf<'order-routed'>, at: number): void {
  const { order, routeId, price, legs, sendBy } = event;
  const number = state.eventNumber;
  const quotes = state.away.in(order.series).map(({ quote }) => quote);
  const shown = legs.map(({ market }) => {
    const quote = quotes.find((it) => it.market === market);
    return quote ? sizeFor(order.side, quote) : 0;
  });
  const route: Route = {
    kind: 'routed',
    routeId,
    number,
    routedAt: at,
    price,
    legs,
    shown,
    fills: [],
    sendBy,
  };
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
function failedQuotes(state: State, { order, marks }: OpenOrder, route: Route): number[] {
  return state.away
    .in(order.series)
    .filter(
      (standing) => marks?.failedQuotes?.includes(standing.number) || hasFailed(route, order.side, standing),
    )
    .map(({ number }) => number);
}

/**
 * A market that left its leg short has failed at that price, also where it has since requoted what it did not
 * fill. Size that it has added meanwhile was never tried, so N1 still protects that quote.
 */
function hasFailed(route: Route, side: Side, { quote, number }: NumberedQuote): boolean {
  const { legs, shown, fills, price } = route;
  const index = legs.findIndex(({ market }) => market === quote.market);
  const leg = legs[index];
  if (!leg || priceFor(side, quote) !== price) return false;
  const filled = fills.reduce((sum, fill) => sum + (fill.market === leg.market ? fill.quantity : 0), 0);
  const added = number > route.number && sizeFor(side, quote) > (shown?.[index] ?? Infinity) - filled;
  return filled < leg.quantity && !added;
}

function routeOf({ hold, order }: OpenOrder): Route {
  if (hold?.kind !== 'routed') throw new Error(`an event has order ${order.id} away, and it is not`);
  return hold;
}
