import { ClassState, IsoDate, Privileges, TickTable } from '@killcord/contracts';
import { z } from 'zod';
import { PriceInput } from './values';
import { Done } from './venue';

const DAY_MS = 86_400_000;
const name = (pattern: RegExp, expected: string) => z.string().regex(pattern, `expected ${expected}`);
const id = name(/^\w[\w.-]{0,63}$/, 'up to 64 letters, digits, dots, dashes or underscores');
const symbols = z.array(z.string()).max(25_000).describe('OSI symbols, padded or not');
const size = z.int().min(0).max(99_999_999);

export const StateChange = z.strictObject({ state: ClassState });
export const StateChanged = Done.extend({ state: ClassState, tradingDate: IsoDate });
export type StateChanged = z.infer<typeof StateChanged>;

export const Switch = z.strictObject({ enabled: z.boolean() });

export const NewClass = z.strictObject({
  underlying: name(/^[A-Z][A-Z0-9.]{0,9}$/, 'up to 10 capital letters, digits or dots, such as SPY'),
  ticks: TickTable.default('standard'),
  series: symbols.default([]),
});
export type NewClass = z.infer<typeof NewClass>;

export const NewSeries = z.strictObject({ series: symbols.min(1) });
export const Listed = Done.extend({ listed: z.int().describe('How many of the series were new') });
export type Listed = z.infer<typeof Listed>;

export const NewFirm = z.strictObject({
  id: id.describe('4 characters if it is to have a SAIL login'),
  tradePrevention: z.boolean().default(false),
  privileges: Privileges.default({}),
});
export type NewFirm = z.infer<typeof NewFirm>;

export const NewLogin = z.strictObject({
  id,
  firm: z.string(),
  protocol: z.enum(['fix', 'sail']),
  password: name(/^[\x21-\x7e]{1,128}$/, 'up to 128 ASCII characters and no space').optional(),
  statuses: z.enum(['standard', 'box']).default('standard'),
  resetOnLogon: z.boolean().default(false),
  silenceLimitMs: z.int().min(100).max(DAY_MS).optional(),
  maxMessagesPerSecond: z.int().min(1).optional(),
  traders: z.array(id).max(1000).default([]),
});
export type NewLogin = z.infer<typeof NewLogin>;

export const Withdrawal = z
  .strictObject({
    firm: z.string().optional(),
    login: z.string().optional(),
    orderId: z.string().optional(),
    underlying: z.string().optional(),
    quotes: z.boolean().optional().describe('Whether its quotes go too'),
  })
  .refine((filter) => filter.firm ?? filter.login ?? filter.orderId, 'name a firm, a login or an orderId');
export type Withdrawal = z.infer<typeof Withdrawal>;

export const Withdrawn = Done.extend({
  cancelled: z.int(),
  pending: z.int().describe('Orders that are away, and are cancelled on return (R3)'),
  refusals: z.array(z.string()).describe('Why some orders had to stay (D3, A5)'),
});
export type Withdrawn = z.infer<typeof Withdrawn>;

export const AwayQuoteChange = z.strictObject({
  bid: PriceInput.nullish().describe('Left out, null or with a size of 0, there is no bid'),
  bidSize: size.nullish(),
  ask: PriceInput.nullish(),
  askSize: size.nullish(),
});
export type AwayQuoteChange = z.infer<typeof AwayQuoteChange>;

export const AwayBehaviour = z.strictObject({
  delayMs: z.int().min(0).max(DAY_MS).default(0).describe('How late it answers'),
  maxFill: size.nullish().describe('The most that it fills of one order; no limit if left out'),
  reject: z.boolean().optional().describe('Whether it rejects every order'),
});
export type AwayBehaviour = z.infer<typeof AwayBehaviour>;

export const FaultRequest = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('kill'), component: z.string() }),
  z.strictObject({
    kind: z.enum(['freeze', 'cut-off']),
    component: z.string(),
    durationMs: z.int().min(1).max(600_000).optional().describe('Twice the component timeout if left out'),
  }),
  z.strictObject({ kind: z.enum(['drop', 'black-hole']), connection: z.string() }),
]);
export type FaultRequest = z.infer<typeof FaultRequest>;

export const FaultStarted = Done.extend({
  triggerId: z.string().optional().describe('The id that its trigger will have, if it comes to one'),
});
export type FaultStarted = z.infer<typeof FaultStarted>;
