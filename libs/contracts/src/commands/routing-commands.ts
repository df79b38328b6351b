import { z } from 'zod';
import { AwayQuote } from '../away';
import { message } from '../message';
import { Cents } from '../prices';

const route = { routeId: z.string(), orderId: z.string() };

export const routingCommands = [
  message('set-away-quote', "An away exchange's quote in a series, replacing its last.", AwayQuote.shape),
  message(
    'clear-away-quotes',
    'The broker is unreachable, so its quotes are stale. Sent to every partition.',
    {},
  ),
  message('claim-route', 'This incarnation of routing is about to send the order, or inherits it.', {
    ...route,
    incarnation: z.string(),
  }),
  message('report-away-fill', 'A fill at an away exchange. Safe to repeat.', {
    ...route,
    fillId: z.string(),
    market: z.string(),
    price: Cents,
    quantity: z.int(),
  }),
  message('return-route', 'The route is over and all its fills are reported. Safe to repeat.', {
    ...route,
    outcome: z
      .enum(['done', 'rejected', 'unsent'])
      .describe('Unsent counts only for a route that nobody has claimed, or from its claimant'),
    incarnation: z
      .string()
      .optional()
      .describe('The claimant, where the broker says it never received the route'),
    text: z.string().optional(),
  }),
] as const;
