import { expose } from '../away/exposure';
import { type OpenOrder, OpenQuote } from '../book/interest';
import { accepts, anyPrice } from '../book/prices';
import { emitFill, firstSide, secondSide, tradeWithBook } from '../book/trade';
import { tradeQuote } from '../quotes/enter-quotes';
import { protect } from '../quotes/protection';
import type { Turn } from '../turn';
import type { Guarantee } from './direction-state';

/** X3: if the firm quotes the national best, and the order would trade there, that quote is set aside for it. */
export function shelveGuarantee(turn: Turn, entry: OpenOrder, firm: string): void {
  const { order, book } = entry;
  const best = book.facing(order.side).best;
  if (!best || !accepts(order.side, order.price ?? anyPrice(order.side), best.price)) return;
  if (isBetterAway(turn, entry, best.price)) return;
  for (let at = best.first; at; at = at.next) {
    if (at instanceof OpenQuote && at.firm === firm)
      return turn.emit({ type: 'quote-shelved', quote: at.quote, orderId: order.id, quantity: at.open });
  }
}

/**
 * X3: a released order trades with others at the guaranteed price or better, free of trade prevention (T4),
 * and the rest is exposed. Returns false if it has no guarantee to use.
 */
export function workTowardsGuarantee(turn: Turn, entry: OpenOrder): boolean {
  const price = usableGuarantee(turn, entry)?.quote.price;
  if (price === undefined) return false;
  tradeWithBook(turn, entry, price, false);
  if (entry.open > 0) expose(turn, entry, price, turn.settings.timers.guaranteeExposureMs, 'X3');
  return true;
}

/** X3: after the exposure, the guarantee fills what is left, up to its size. */
export function fillFromGuarantee(turn: Turn, entry: OpenOrder): void {
  const guarantee = usableGuarantee(turn, entry);
  if (!guarantee) return;
  const { quote } = guarantee;
  // Better prices can have come to the book if the exposure followed the away price.
  tradeWithBook(turn, entry, quote.price, false);
  const quantity = Math.min(entry.open, guarantee.quantity);
  if (quantity === 0) return;
  const guarantor = { firm: quote.firm, account: 'market-maker' } as const;
  const fill = firstSide(turn, entry.book, guarantor, entry, {
    price: quote.price,
    quantity,
    kind: 'continuous',
    rule: 'X3',
  });
  const open = guarantee.quantity - quantity;
  turn.emit({ type: 'quote-filled', quote, open, fill, rule: 'X3', guaranteeFor: entry.order.id });
  emitFill(turn, entry, secondSide(fill, guarantor), 'X3');
  const maker = turn.state.makers.find(quote);
  if (maker) protect(turn, maker);
}

/**
 * Ends each guarantee whose order no longer waits for it. What is left of the quote comes back as an incoming
 * quote, unless the trader has replaced or lost it meanwhile.
 */
export function returnIdleGuarantees(turn: Turn): void {
  const { guarantees, orders, makers } = turn.state;
  // A returning quote can fill an order that was passed over, so go round until nothing changes.
  for (let before = Infinity; guarantees.size < before;) {
    before = guarantees.size;
    for (const [orderId, { quote, quantity }] of guarantees) {
      const hold = orders.find(orderId)?.hold;
      if (hold?.kind === 'directed' || (hold?.kind === 'exposed' && hold.rule === 'X3')) continue;
      const entry = makers.findQuote(quote);
      const stands = entry?.shelvedFor === orderId;
      turn.emit({ type: 'quote-unshelved', quote, orderId, quantity: stands ? quantity : 0 });
      if (stands) tradeQuote(turn, entry);
    }
  }
}

/** N1 comes first: a guarantee that an away market has since bettered is of no use. */
function usableGuarantee(turn: Turn, entry: OpenOrder): Guarantee | undefined {
  const guarantee = turn.state.guarantees.get(entry.order.id);
  if (!guarantee || turn.stateOf(entry.book.class) !== 'open') return undefined;
  return isBetterAway(turn, entry, guarantee.quote.price) ? undefined : guarantee;
}

function isBetterAway({ state }: Turn, { order }: OpenOrder, price: number): boolean {
  const away = state.away.bestFor(order.series, order.side);
  return away !== undefined && !accepts(order.side, away, price);
}
