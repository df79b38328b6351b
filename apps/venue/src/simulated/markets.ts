import type { ApiClient, SeriesView } from '@killcord/api';
import { formatCents, parseOsi, type Side } from '@killcord/contracts';
import type { ClassConfig } from '@killcord/venue-file';

const CLASSES = 3;
const SERIES_PER_CLASS = 2;
/** How far the middle of the quote wanders from where it began. */
const DRIFT_STEPS = 3;
/** Just beyond the furthest quote, so that these orders stay in the book. */
const RESTING_STEPS = DRIFT_STEPS + 2;
/** It keeps the lowest bid well above $0.20, which leaves the prices below for other people's trials. */
const TIME_VALUE_CENTS = 200;
const MOST_INTRINSIC_CENTS = 2000;

export function between(least: number, most: number): number {
  return least + Math.floor(Math.random() * (most - least + 1));
}

/** One series, and where its simulated price stands. */
export class Market {
  private driftSteps = 0;

  constructor(
    readonly series: SeriesView,
    private readonly anchorCents: number,
    private readonly stepCents: number,
  ) {}

  drift(): void {
    this.driftSteps = Math.max(-DRIFT_STEPS, Math.min(DRIFT_STEPS, this.driftSteps + between(-1, 1)));
  }

  quotePrice(side: Side): string {
    return this.price(this.driftSteps + (side === 'buy' ? -1 : 1));
  }

  restingPrice(side: Side): string {
    return this.price(side === 'buy' ? -RESTING_STEPS : RESTING_STEPS);
  }

  private price(steps: number): string {
    return formatCents(this.anchorCents + steps * this.stepCents);
  }
}

/** A plausible price, in whole dimes, taking the underlying to stand at one of the listed strikes. */
function anchorCents(symbol: string, { series }: ClassConfig): number {
  const own = parseOsi(symbol);
  const middle = parseOsi(series[series.length >> 2] ?? symbol);
  if (!own || !middle) return TIME_VALUE_CENTS;
  const inTheMoneyMills = (middle.strikeMills - own.strikeMills) * (own.right === 'call' ? 1 : -1);
  const intrinsicCents = Math.min(MOST_INTRINSIC_CENTS, Math.max(0, Math.round(inTheMoneyMills / 100) * 10));
  return TIME_VALUE_CENTS + intrinsicCents;
}

async function marketsIn(api: ApiClient, listed: ClassConfig, tradingDate: string): Promise<Market[]> {
  const { underlying, series, ticks } = listed;
  // A stored venue may list its series in another order than its file does, so both firsts are left alone.
  const [storedFirst] = await api.series({ underlying, limit: 1 });
  const symbols = series
    .slice(1)
    .filter((symbol) => symbol !== storedFirst?.symbol && (parseOsi(symbol)?.expiry ?? '') >= tradingDate)
    .slice(0, SERIES_PER_CLASS);
  const views = await Promise.all(symbols.map((search) => api.series({ underlying, search })));
  return views
    .flatMap((found, index) => found.filter(({ symbol }) => symbol === symbols[index]))
    .map((view) => new Market(view, anchorCents(view.symbol, listed), ticks === 'standard' ? 10 : 5));
}

/** A handful of series that have not expired, and never the first of a class. */
export async function chooseMarkets(api: ApiClient, classes: readonly ClassConfig[], tradingDate: string) {
  const chosen = classes.filter(({ series }) => series.length > 1).slice(0, CLASSES);
  return (await Promise.all(chosen.map((listed) => marketsIn(api, listed, tradingDate)))).flat();
}
