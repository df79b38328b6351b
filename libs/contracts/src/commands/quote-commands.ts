import { z } from 'zod';
import { message } from '../message';
import { Echo, Refusal, Side } from '../orders';
import { Cents } from '../prices';
import { SeriesSymbol } from '../series';
import { fromParticipant } from './order-commands';

export const QuoteEntry = z.object({
  series: SeriesSymbol,
  side: Side,
  quantityMode: z.enum(['open', 'add', 'take']),
  quantity: z.int(),
  price: Cents.optional().describe('Left out, it keeps the last price'),
  refusal: Refusal.optional(),
});
export type QuoteEntry = z.infer<typeof QuoteEntry>;

/** Zero switches a limit off. Values are in dollars: price times quantity times 100 shares. */
export const ProtectionLimits = z.object({
  intervalMs: z.int(),
  volume: z.int(),
  value: z.int(),
  netVolume: z.int(),
  netValue: z.int(),
  percentOfQuote: z.int(),
});
export type ProtectionLimits = z.infer<typeof ProtectionLimits>;

export const quoteCommands = [
  message('set-protection', "Sets a trader's protection limits and clearing data in a class (B10).", {
    ...fromParticipant,
    underlying: z.string(),
    limits: ProtectionLimits,
    echo: Echo.optional(),
  }),
  message('enter-quotes', "Replaces some of a trader's quotes in one class (B8).", {
    ...fromParticipant,
    underlying: z.string(),
    quoteId: z.string().optional().describe('If given, it must be the one from protection-set'),
    entries: z.array(QuoteEntry),
  }),
  message(
    'set-quote-disconnect',
    "Whether traders' quotes end with this connection (B8). Sent to every partition.",
    {
      ...fromParticipant,
      traders: z.array(z.object({ trader: z.string(), active: z.boolean() })),
    },
  ),
] as const;
