import type { Depth, FeedQuery, FeedSnapshot } from '@killcord/api';
import type { ListedSeries } from '@killcord/directory';
import type { Model } from '../model';
import { Pace } from '../pace';
import { found } from '../refused';
import { depthOf } from './market-views';

/** A query whose names are known to be listed, with the class of its series. */
export function resolved(model: Model, { underlying, series, levels }: FeedQuery): FeedQuery {
  if (underlying !== undefined) found(model.component.directory.classes.get(underlying), 'class', underlying);
  const listed = series === undefined ? undefined : model.series(series);
  return { levels, underlying: underlying ?? listed?.class.underlying, series: listed?.symbol };
}

export function coversClass(query: FeedQuery, underlying: string): boolean {
  return query.underlying === undefined || query.underlying === underlying;
}

export function covers(query: FeedQuery, listed: ListedSeries): boolean {
  return (
    coversClass(query, listed.class.underlying) &&
    (query.series === undefined || query.series === listed.symbol)
  );
}

/** States, exposures and auctions are as at the call. Each book is as it was when its turn came. */
export async function snapshotOf(model: Model, query: FeedQuery): Promise<FeedSnapshot> {
  const { directory, clock } = model.component;
  const covered = (symbol: string) => {
    const listed = directory.series.get(symbol);
    return listed && covers(query, listed) ? listed : undefined;
  };
  const books: Depth[] = [];
  const snapshot: FeedSnapshot = {
    type: 'snapshot',
    tradingDate: directory.tradingDate,
    classes: [...directory.classes.values()]
      .filter(({ underlying }) => coversClass(query, underlying))
      .map((listed) => ({ underlying: listed.underlying, state: model.standing(listed).state })),
    books,
    exposures: model.partitions
      .flatMap(({ notices }) => [...notices.exposures.values()])
      .filter(({ series }) => covered(series)),
    auctions: model.partitions
      .flatMap(({ notices }) => [...notices.auctions.values()])
      .filter(({ series }) => covered(series)),
  };
  const pace = new Pace(clock);
  for (const symbol of model.partitions.flatMap(({ engine }) => engine.activeSeries())) {
    const listed = covered(symbol);
    const depth = listed && depthOf(model, listed, query.levels);
    if (depth && depth.bids.length + depth.asks.length > 0) books.push(depth);
    if (pace.due()) await pace.rest();
  }
  // Whoever is next in line starts in a turn of their own.
  await pace.rest();
  return snapshot;
}
