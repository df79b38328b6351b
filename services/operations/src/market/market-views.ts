import type { BookView, ClassView, Depth, SeriesQuery, SeriesView, TradeView } from '@killcord/api';
import { formatCents } from '@killcord/contracts';
import type { ListedSeries } from '@killcord/directory';
import type { PriceLevel } from '@killcord/engine';
import type { Model } from '../model';
import { page, priceText } from '../presenting';

export function classViews(model: Model): ClassView[] {
  return [...model.component.directory.classes.values()].map((listed) => {
    const { underlying, ticks, partition, sailGroup, series } = listed;
    return {
      underlying,
      state: model.standing(listed).state,
      ticks,
      partition,
      sailGroup,
      series: series.size,
    };
  });
}

function isActive(model: Model, listed: ListedSeries): boolean {
  const { engine, tape, isToday } = model.partition(listed.class.partition);
  const { bid, ask } = engine.bestPrices(listed.symbol);
  return (bid ?? ask) !== undefined || (isToday && tape.bySeries.has(listed.symbol));
}

export function seriesViews(model: Model, query: SeriesQuery): SeriesView[] {
  const search = (query.search ?? '').toUpperCase().replaceAll(' ', '');
  const matching = [...model.component.directory.series.values()].filter(
    (listed) =>
      (query.underlying ?? listed.class.underlying) === listed.class.underlying &&
      listed.symbol.includes(search) &&
      (!query.active || isActive(model, listed)),
  );
  return page(matching, query).map(({ symbol, class: { underlying, sailGroup }, sailInstrument }) => ({
    symbol,
    underlying,
    sailGroup,
    sailInstrument,
  }));
}

const level = ({ price, quantity }: PriceLevel) => ({ price: formatCents(price), size: quantity });

export function depthOf(model: Model, listed: ListedSeries, levels: number): Depth {
  const { bids, asks } = model.partition(listed.class.partition).engine.depth(listed.symbol, levels);
  return { series: listed.symbol, bids: bids.map(level), asks: asks.map(level) };
}

export function bookView(model: Model, symbol: string, levels: number): BookView {
  const listed = model.series(symbol);
  const { engine, notices } = model.partition(listed.class.partition);
  return {
    ...depthOf(model, listed, levels),
    underlying: listed.class.underlying,
    away: engine
      .awayQuotes(listed.symbol)
      .map(({ series, bid, ask, ...rest }) => ({ ...rest, bid: priceText(bid), ask: priceText(ask) })),
    exposures: [...notices.exposures.values()].filter(({ series }) => series === listed.symbol),
    auction: notices.auctions.get(listed.symbol),
  };
}

export function tradeViews(model: Model, symbol: string): TradeView[] {
  const listed = model.series(symbol);
  const { tape, isToday } = model.partition(listed.class.partition);
  return isToday ? tape.latest(listed.symbol) : [];
}
