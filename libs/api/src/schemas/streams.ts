import { ClassState, IsoDate } from '@killcord/contracts';
import { z } from 'zod';
import { AuctionView, Depth, ExposureView, levels, TradeView } from './market';
import { ComponentView, ConnectionView, Overview } from './venue';

const classState = z.object({ underlying: z.string(), state: ClassState });

export const FeedQuery = z.strictObject({
  underlying: z.string().optional(),
  series: z.string().optional(),
  levels: levels.describe('Price levels on each side; 1 gives the best prices alone'),
});
export type FeedQuery = z.infer<typeof FeedQuery>;

export const FeedSnapshot = z.object({
  type: z.literal('snapshot'),
  tradingDate: IsoDate,
  classes: z.array(classState),
  books: z.array(Depth).describe('Those that are not empty'),
  exposures: z.array(ExposureView),
  auctions: z.array(AuctionView),
});
export type FeedSnapshot = z.infer<typeof FeedSnapshot>;

/** The public feed: a snapshot, then what changes. It names no firm, login or client id. */
export const FeedMessage = z.discriminatedUnion('type', [
  FeedSnapshot,
  Depth.extend({ type: z.literal('book') }).describe("Replaces the series' depth. Changes may be merged"),
  TradeView.extend({ type: z.literal('trade') }),
  ExposureView.extend({ type: z.literal('exposure') }).describe('Sent again when its quantity changes'),
  z.object({ type: z.literal('exposure-ended'), orderId: z.string(), series: z.string() }),
  AuctionView.extend({ type: z.literal('auction') }),
  z.object({ type: z.literal('auction-ended'), auctionId: z.int(), series: z.string() }),
  classState.extend({ type: z.literal('class-state') }),
  z.object({ type: z.literal('day'), tradingDate: IsoDate }),
]);
export type FeedMessage = z.infer<typeof FeedMessage>;

export const LiveSubject = z.enum(['orders', 'triggers', 'actions', 'participants', 'series']);
export type LiveSubject = z.infer<typeof LiveSubject>;

/** The console's stream: at most four a second, whatever the load. The first has every field. */
export const LiveMessage = z.object({
  type: z.literal('update'),
  overview: Overview,
  components: z.array(ComponentView),
  connections: z.array(ConnectionView).optional().describe('Left out while they are as last sent'),
  changed: z.array(LiveSubject).describe('What to fetch again. "orders" covers books, trades and previews'),
});
export type LiveMessage = z.infer<typeof LiveMessage>;
