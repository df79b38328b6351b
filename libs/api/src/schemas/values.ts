import { parseCents } from '@killcord/contracts';
import { z } from 'zod';

export const Price = z.string().describe('A price in dollars, as a decimal string such as "1.25"');

export const PriceInput = z
  .string('expected a decimal string, such as "1.25"')
  .refine((text) => (parseCents(text) ?? -1) >= 0, 'expected dollars and whole cents, such as "1.25"');

export const Time = z.string().describe('An ISO 8601 time in UTC, to the millisecond');

export const Paging = z.object({
  limit: z.coerce.number<number>().int().min(1).optional().describe('At most this many; all if left out'),
  offset: z.coerce.number<number>().int().min(0).optional().describe('How many to pass over first'),
});

/** RFC 9457. */
export const Problem = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  detail: z.string(),
  instance: z.string().optional(),
  errors: z
    .array(z.object({ pointer: z.string(), detail: z.string() }))
    .optional()
    .describe('Each field that is wrong'),
});
export type Problem = z.infer<typeof Problem>;

/** The header in which a caller names itself for the actions log, percent-encoded if it is not ASCII. */
export const OPERATOR_HEADER = 'killcord-operator';
