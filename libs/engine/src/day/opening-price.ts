import type { TickTable } from '@killcord/contracts';
import type { Book } from '../book/book';
import type { Ladder } from '../book/ladder';
import { accepts, tickAbove, tickAtOrBelow } from '../book/prices';

export interface Opening {
  readonly price: number;
  readonly quantity: number;
}

/** D2: the price that fills most; then the smaller imbalance, the nearest to the last trade, and the lower. */
export function openingOf(book: Book, ticks: TickTable): Opening | undefined {
  const { bids, asks, lastPrice } = book;
  const crossed = bids.best && asks.best && bids.best.price >= asks.best.price;
  if (!crossed && bids.unpriced.count + asks.unpriced.count === 0) return undefined;
  const prices = candidates(book, ticks);
  const supply = willing(asks, prices);
  const demand = willing(bids, prices.toReversed()).reverse();
  const [best] = prices
    .map((price, index) => {
      const [bought = 0, sold = 0] = [demand[index], supply[index]];
      const distance = Math.abs(price - (lastPrice ?? price));
      return { price, quantity: Math.min(bought, sold), imbalance: Math.abs(bought - sold), distance };
    })
    .sort(
      (a, b) =>
        b.quantity - a.quantity || a.imbalance - b.imbalance || a.distance - b.distance || a.price - b.price,
    );
  return best && best.quantity > 0 ? best : undefined;
}

/**
 * Any tick between the lowest and the highest limit may win. Nothing changes between two limits but the
 * distance from the last trade, so only the ticks beside a limit or that trade need trying. In rising order.
 */
function candidates({ bids, asks, lastPrice }: Book, ticks: TickTable): number[] {
  const limits = [...bids.fromBest(), ...asks.fromBest()].map(({ price }) => price).sort((a, b) => a - b);
  const [lowest, highest] = [limits[0], limits.at(-1)];
  if (lowest === undefined || highest === undefined) return lastPrice === undefined ? [] : [lastPrice];
  const prices = limits.flatMap((price) => [tickAtOrBelow(ticks, price - 1), price, tickAbove(ticks, price)]);
  if (lastPrice !== undefined) prices.push(tickAtOrBelow(ticks, lastPrice), tickAbove(ticks, lastPrice));
  return [...new Set(prices)].filter((price) => price >= lowest && price <= highest).sort((a, b) => a - b);
}

/** How much of this side would trade at each price. The prices run from its best limit towards its worst. */
function willing(ladder: Ladder, prices: readonly number[]): number[] {
  const levels = [...ladder.fromBest()];
  let quantity = ladder.unpriced.quantity;
  let reached = 0;
  return prices.map((price) => {
    for (
      let level = levels[reached];
      level && accepts(ladder.side, level.price, price);
      level = levels[++reached]
    )
      quantity += level.quantity;
    return quantity;
  });
}
