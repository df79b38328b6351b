import { z } from 'zod';
import { message } from '../message';
import { AccountType, AuctionKind, Duration, Echo, Side } from '../orders';
import { Cents } from '../prices';
import { SeriesSymbol } from '../series';
import { fromParticipant } from './order-commands';

const Party = z.object({
  clientOrderId: z.string(),
  account: AccountType,
  duration: Duration.optional().describe('Session is rejected (S1)'),
  echo: Echo.optional(),
});

export const auctionCommands = [
  message('start-auction', 'Starts a PIP, Facilitation or Solicitation auction (A1, A3, A4).', {
    ...fromParticipant,
    kind: AuctionKind,
    series: SeriesSymbol,
    side: Side.describe('The side of the order that must be filled'),
    quantity: z.int(),
    price: Cents,
    agency: Party,
    initiator: Party,
  }),
  message('improve', 'An Improvement Order in a running auction.', {
    ...fromParticipant,
    auctionId: z.int(),
    series: SeriesSymbol,
    side: Side,
    quantity: z.int(),
    price: Cents,
    party: Party,
  }),
  message(
    'set-executing',
    'Signs a firm on or off as an Executing Participant (X1). Sent to every partition.',
    {
      ...fromParticipant,
      on: z.boolean(),
    },
  ),
  message('accept-directed', 'The Executing Participant starts a PIP with a Directed Order (X2).', {
    ...fromParticipant,
    orderId: z.string(),
    series: SeriesSymbol.optional().describe("If given, it must be the order's"),
    price: Cents,
    initiator: Party,
  }),
  message('release-directed', 'The Executing Participant releases a Directed Order to the book (X2).', {
    ...fromParticipant,
    orderId: z.string(),
    series: SeriesSymbol.optional().describe("If given, it must be the order's"),
  }),
] as const;
