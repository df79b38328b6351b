import { AuctionKind, Fill, Side } from '@killcord/contracts';
import { z } from 'zod';
import { Price, Time } from './values';

export const Level = z.object({ price: Price, size: z.int() });
export type Level = z.infer<typeof Level>;

export const Depth = z.object({
  series: z.string(),
  bids: z.array(Level).describe('Best first'),
  asks: z.array(Level).describe('Best first'),
});
export type Depth = z.infer<typeof Depth>;

export const TradeView = z.object({
  tradeId: z.string(),
  time: Time,
  series: z.string(),
  price: Price,
  quantity: z.int(),
  kind: Fill.shape.kind,
});
export type TradeView = z.infer<typeof TradeView>;

const interest = { series: z.string(), side: Side, price: Price, quantity: z.int(), until: Time };

export const ExposureView = z.object({ orderId: z.string(), ...interest });
export type ExposureView = z.infer<typeof ExposureView>;

export const AuctionView = z.object({ auctionId: z.int(), kind: AuctionKind, ...interest });
export type AuctionView = z.infer<typeof AuctionView>;

export const AwayQuoteView = z.object({
  market: z.string(),
  bid: Price.optional(),
  bidSize: z.int(),
  ask: Price.optional(),
  askSize: z.int(),
});
export type AwayQuoteView = z.infer<typeof AwayQuoteView>;

export const BookView = Depth.extend({
  underlying: z.string(),
  away: z.array(AwayQuoteView),
  exposures: z.array(ExposureView),
  auction: AuctionView.optional(),
});
export type BookView = z.infer<typeof BookView>;

export const levels = z.coerce.number<number>().int().min(1).max(1000).default(10);
