import type { TradeView } from '@killcord/api';
import { type Fill, formatCents } from '@killcord/contracts';
import { isoTime } from '../presenting';

const KEPT_PER_SERIES = 100;

type Trade = readonly [tradeId: string, at: number, price: number, quantity: number, kind: Fill['kind']];

export interface SeriesTape {
  readonly series: string;
  /** The number of its last trade. */
  count: number;
  /** Trade n is at n modulo the size. */
  readonly ring: Trade[];
}

export function tradeView(series: string, [tradeId, at, price, quantity, kind]: Trade): TradeView {
  return { tradeId, time: isoTime(at), series, price: formatCents(price), quantity, kind };
}

/** One partition's latest trades of the day. */
export class Tape {
  count = 0;
  readonly bySeries = new Map<string, SeriesTape>();

  /** Gives the trade for its first side, and nothing for its second or for a fill away. */
  add(series: string, fill: Fill, at: number): Trade | undefined {
    if (fill.kind === 'away') return undefined;
    let tape = this.bySeries.get(series);
    if (!tape) this.bySeries.set(series, (tape = { series, count: 0, ring: [] }));
    if (tape.ring[(tape.count - 1) % KEPT_PER_SERIES]?.[0] === fill.tradeId) return undefined;
    this.count++;
    return (tape.ring[tape.count++ % KEPT_PER_SERIES] = [
      fill.tradeId,
      at,
      fill.price,
      fill.quantity,
      fill.kind,
    ]);
  }

  /** Newest first. */
  latest(series: string): TradeView[] {
    const { ring = [], count = 0 } = this.bySeries.get(series) ?? {};
    const oldest = count % KEPT_PER_SERIES;
    return [...ring.slice(oldest), ...ring.slice(0, oldest)]
      .reverse()
      .map((trade) => tradeView(series, trade));
  }

  save(): SeriesTape[] {
    return [...this.bySeries.values()].map((tape) => ({ ...tape, ring: [...tape.ring] }));
  }

  restore(tape: SeriesTape): void {
    this.bySeries.set(tape.series, tape);
    this.count += tape.count;
  }
}
