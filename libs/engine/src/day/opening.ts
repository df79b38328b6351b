import type { Book } from '../book/book';
import { type Interest, OpenOrder } from '../book/interest';
import type { Ladder } from '../book/ladder';
import { trade } from '../book/trade';
import { cancelUnfilled } from '../orders/cancel';
import { rest, takeIncoming } from '../orders/incoming';
import { enforceProtection } from '../quotes/protection';
import type { Turn } from '../turn';
import { openingOf } from './opening-price';

/** D2, free of trade prevention (T4). Returns the opening price, if anything traded. */
export function matchOpening(turn: Turn, book: Book): number | undefined {
  const opening = openingOf(book, turn.directory.classes.get(book.class.underlying)?.ticks ?? 'all-penny');
  if (!opening) return undefined;
  const { price } = opening;
  const traded = new Set<Interest>();
  for (let left = opening.quantity; left > 0;) {
    const [buyer, seller] = [next(book.bids), next(book.asks)];
    const quantity = Math.min(left, buyer.open, seller.open);
    const [first, second] = buyer.rank < seller.rank ? [buyer, seller] : [seller, buyer];
    trade(turn, first, second, { price, quantity, kind: 'opening', rule: 'D2' });
    traded.add(first).add(second);
    left -= quantity;
  }
  for (const interest of traded) enforceProtection(turn, interest);
  return price;
}

/** Market orders rank first. */
function next(ladder: Ladder): Interest {
  const interest = ladder.unpriced.first ?? ladder.best?.first;
  if (!interest) throw new Error('the opening match counted on more than is in the book');
  return interest;
}

/** B3: what is left of a Market-on-Opening order becomes a limit, and a market order goes on as an incoming one. */
export function placeUnpriced(turn: Turn, book: Book, openingPrice: number | undefined): void {
  const waiting = [...book.bids.unpriced.queue(), ...book.asks.unpriced.queue()]
    .filter((interest) => interest instanceof OpenOrder)
    .sort((a, b) => a.rank - b.rank);
  for (const entry of waiting) {
    if (entry.order.type === 'market') continue;
    if (openingPrice !== undefined) rest(turn, entry, openingPrice);
    else cancelUnfilled(turn, entry, 'B3', 'The series opened with no trade, so there is no opening price');
  }
  for (const entry of waiting) if (entry.order.type === 'market') takeIncoming(turn, entry, 'new');
}
