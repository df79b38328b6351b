import { z } from 'zod';
import { message } from '../message';
import { AccountType } from '../orders';
import { Cents } from '../prices';
import { IsoDate, SeriesSymbol } from '../series';

/** Work on many orders, other than a trigger, described so that a new owner can find what is left of it. */
export const Work = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('spare'), connection: z.string(), text: z.string() }),
  z.object({ kind: z.literal('close'), underlying: z.string(), tradingDate: IsoDate }),
  z.object({ kind: z.literal('roll') }),
  z.object({
    kind: z.literal('opening'),
    underlying: z.string(),
    series: SeriesSymbol.describe('The series that it has got to'),
    price: Cents.optional().describe('Its opening price, if it has one'),
    thaw: z.boolean().describe('Whether the class was in no-cancel'),
  }),
  z.object({ kind: z.literal('thaw'), underlying: z.string() }),
  z.object({
    kind: z.literal('sweep'),
    orderId: z.string().describe('The incoming order, which is in no queue meanwhile'),
    arrival: z.enum(['new', 'back']),
    topPrice: Cents.optional(),
  }),
  z.object({
    kind: z.literal('cancel-all'),
    login: z.string(),
    trader: z.string().optional(),
    underlying: z.string(),
    series: SeriesSymbol.optional(),
    accounts: z.array(AccountType).optional(),
  }),
  z.object({
    kind: z.literal('withdraw'),
    firm: z.string().optional(),
    login: z.string().optional(),
    orderId: z.string().optional(),
    underlying: z.string().optional(),
  }),
]);
export type Work = z.infer<typeof Work>;

export const workEvents = [
  message(
    'work-paused',
    'Too much for one decision. The rest follows before any other command, and may pause again.',
    {
      work: Work,
    },
  ),
  message('work-finished', 'The paused work is done.', {}),
] as const;
