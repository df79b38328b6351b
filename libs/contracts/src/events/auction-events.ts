import { z } from 'zod';
import { message } from '../message';
import { AuctionKind, OrderState, RuleId, Side } from '../orders';
import { Cents } from '../prices';
import { SeriesSymbol } from '../series';
import { Quote } from './quote-events';

const executing = z.object({ firm: z.string(), login: z.string(), trader: z.string().optional() });

export const auctionEvents = [
  message('executing-set', 'A firm signed on or off as an Executing Participant (X1).', {
    ...executing.shape,
    connection: z.string(),
    on: z.boolean(),
  }),
  message('order-directed', 'The order awaits its Executing Participant (X2).', {
    ...OrderState.shape,
    to: executing,
    until: z.number(),
    rule: RuleId,
  }),
  message('direction-ended', 'The Executing Participant no longer holds the order.', {
    ...OrderState.shape,
    to: executing,
    outcome: z.enum(['accepted', 'released', 'timed-out', 'withdrawn']),
    rule: RuleId,
  }),
  message('quote-shelved', 'A quote was set aside as a Guaranteed Directed Order (X3).', {
    quote: Quote,
    orderId: z.string(),
    quantity: z.int(),
  }),
  message('quote-unshelved', 'The guarantee is over, and this much of the quote is back.', {
    quote: Quote,
    orderId: z.string(),
    quantity: z.int(),
  }),
  message('auction-started', 'An auction began (A1, A3, A4).', {
    auctionId: z.int().describe('At most 6 digits; unique in its series for the day'),
    kind: AuctionKind,
    series: SeriesSymbol,
    side: Side.describe('The side of the order that must be filled'),
    quantity: z.int(),
    price: Cents,
    agencyOrderId: z.string(),
    initiatorOrderId: z.string(),
    until: z.number(),
    rule: RuleId,
  }),
  message('auction-ended', 'The auction is over.', {
    auctionId: z.int(),
    series: SeriesSymbol,
    rule: RuleId,
  }),
] as const;
