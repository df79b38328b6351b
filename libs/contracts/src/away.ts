import { z } from 'zod';
import { message } from './message';
import { Action } from './orders';
import { Cents } from './prices';
import { SeriesSymbol } from './series';

export const AwayQuote = z.object({
  market: z.string(),
  series: SeriesSymbol,
  bid: Cents.optional(),
  bidSize: z.int(),
  ask: Cents.optional(),
  askSize: z.int(),
});
export type AwayQuote = z.infer<typeof AwayQuote>;

/** A message on `away`. */
export const AwayMessage = z.discriminatedUnion('type', [
  message('away-quote-set', 'Market operations set a simulated quote.', { action: Action, quote: AwayQuote }),
  message('away-behaviour-set', 'Market operations set how a simulated market answers. Replaces the last.', {
    action: Action,
    market: z.string(),
    delayMs: z.int(),
    maxFill: z.int().optional(),
    reject: z.boolean().optional(),
  }),
  message('away-action-applied', 'The simulated market has taken up that action.', { actionId: z.string() }),
]);
export type AwayMessage = z.infer<typeof AwayMessage>;
