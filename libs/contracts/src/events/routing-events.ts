import { z } from 'zod';
import { AwayQuote } from '../away';
import { message } from '../message';
import { OrderState, RuleId } from '../orders';
import { Cents } from '../prices';

const route = { routeId: z.string(), orderId: z.string() };

export const routingEvents = [
  message('away-quoted', "An away exchange's quote replaced its last.", AwayQuote.shape),
  message('away-quotes-cleared', 'No away quote is known any more.', {}),
  message('order-exposed', 'The order is shown at this price for anyone to trade with (N2, X3).', {
    ...OrderState.shape,
    price: Cents,
    until: z.number(),
    rule: RuleId,
  }),
  message('exposure-ended', 'The order is an incoming order again.', { orderId: z.string(), rule: RuleId }),
  message('order-routed', 'Its whole open quantity is to go away (R1).', {
    ...OrderState.shape,
    routeId: z.string().describe("This event's id"),
    price: Cents,
    legs: z.array(z.object({ market: z.string(), quantity: z.int() })),
    sendBy: z.number().describe('Unclaimed by then, it is cancelled (R3)'),
    rule: RuleId,
  }),
  message('route-claimed', "That incarnation may send it, and only the broker's word now ends the route.", {
    ...route,
    incarnation: z.string(),
  }),
  message('route-ended', 'The route is over. Every route ends with this, even one that filled whole.', {
    ...route,
    outcome: z.enum(['done', 'rejected', 'unsent']),
    failed: z
      .array(z.string())
      .optional()
      .describe('The markets whose quotes left it short, and which it now passes over (R2)'),
    rule: RuleId,
  }),
] as const;
