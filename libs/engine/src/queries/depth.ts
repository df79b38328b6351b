import type { Side } from '@killcord/contracts';
import type { Book } from '../book/book';
import type { PriceLevel } from './views';

/** One side's best levels, without the exposed orders that stand in them. */
export function levelsOf(book: Book | undefined, side: Side, most: number): PriceLevel[] {
  if (!book) return [];
  const exposed = [...book.held].filter(({ level }) => level);
  const levels: PriceLevel[] = [];
  for (const level of book.ladder(side).fromBest()) {
    if (levels.length >= most) break;
    const hidden = exposed.filter((entry) => entry.level === level);
    if (hidden.length === level.count) continue;
    const quantity = hidden.reduce((rest, { open }) => rest - open, level.quantity);
    levels.push({ price: level.price, quantity, count: level.count - hidden.length });
  }
  return levels;
}
