import type { Work } from '@killcord/contracts';
import type { Book } from '../book/book';
import { type Interest, OpenOrder } from '../book/interest';
import type { Ladder } from '../book/ladder';
import { accepts } from '../book/prices';
import { trade } from '../book/trade';
import { cancelUnfilled } from '../orders/cancel';
import { rest, takeIncoming } from '../orders/incoming';
import { protect } from '../quotes/protection';
import { cancelAfterException } from '../session-orders/exceptions';
import type { Turn } from '../turn';
import { CHUNK_EVENTS, startWork } from '../work/chunks';
import { openingOf } from './opening-price';

type Paused = Extract<Work, { kind: 'opening' }>;

/** D2: one series after another. With `thaw`, the cancels that no-cancel held up come afterwards (S12). */
export function open(turn: Turn, underlying: string, thaw: boolean, paused?: Paused): void {
  const stopAt = turn.events.length + CHUNK_EVENTS;
  const ticks = turn.directory.classes.get(underlying)?.ticks ?? 'all-penny';
  const books = [...(turn.state.classes.get(underlying)?.books ?? [])];
  const reached = paused ? books.findIndex(({ series }) => series === paused.series) : 0;
  for (const book of books.slice(reached)) {
    const { series } = book;
    const price = series === paused?.series ? paused.price : openingOf(book, ticks)?.price;
    if (!match(turn, book, price, stopAt) || !placeUnpriced(turn, book, price, stopAt))
      return turn.emit({ type: 'work-paused', work: { kind: 'opening', underlying, series, price, thaw } });
  }
  if (paused) turn.emit({ type: 'work-finished' });
  if (thaw) startWork(turn, { kind: 'thaw', underlying });
}

export function resumeOpening(turn: Turn, paused: Paused): void {
  open(turn, paused.underlying, paused.thaw, paused);
}

/** Trades all that can trade at the price, free of trade prevention (T4). Returns whether it is done. */
function match(turn: Turn, book: Book, price: number | undefined, stopAt: number): boolean {
  if (price === undefined) return true;
  for (;;) {
    const [buyer, seller] = [next(book.bids, price), next(book.asks, price)];
    if (!buyer || !seller) break;
    if (turn.events.length >= stopAt) return false;
    const quantity = Math.min(buyer.open, seller.open);
    const [first, second] = buyer.rank < seller.rank ? [buyer, seller] : [seller, buyer];
    trade(turn, first, second, { price, quantity, kind: 'opening', rule: 'D2' });
  }
  for (const maker of turn.state.makers.all())
    if (maker.underlying === book.class.underlying) protect(turn, maker);
  return true;
}

/** Market orders rank first. */
function next({ side, unpriced, best }: Ladder, price: number): Interest | undefined {
  return unpriced.first ?? (best && accepts(side, best.price, price) ? best.first : undefined);
}

/**
 * B3: what is left of a Market-on-Opening order becomes a limit, and a market order goes on as an incoming one.
 * Returns whether it is done.
 */
function placeUnpriced(turn: Turn, book: Book, openingPrice: number | undefined, stopAt: number): boolean {
  for (let entry = oldestUnpriced(book); entry instanceof OpenOrder; entry = oldestUnpriced(book)) {
    if (turn.events.length >= stopAt) return false;
    if (cancelAfterException(turn, entry)) continue;
    if (entry.order.type === 'market') takeIncoming(turn, entry, 'opened');
    else if (openingPrice !== undefined) rest(turn, entry, openingPrice);
    else cancelUnfilled(turn, entry, 'B3', 'The series opened with no trade, so there is no opening price');
  }
  return true;
}

function oldestUnpriced({ bids, asks }: Book): Interest | undefined {
  const [buyer, seller] = [bids.unpriced.first, asks.unpriced.first];
  return buyer && (!seller || buyer.rank < seller.rank) ? buyer : seller;
}
