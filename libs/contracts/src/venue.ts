import { z } from 'zod';
import { message } from './message';
import { AccountType, Action } from './orders';
import { IsoDate, SeriesSymbol } from './series';
import { Settings } from './settings';

export const TickTable = z.enum(['standard', 'penny', 'all-penny']);
export type TickTable = z.infer<typeof TickTable>;

export const Privileges = z.strictObject({
  classes: z.array(z.string()).optional().describe('The underlyings that it may trade; all if left out'),
  accounts: z.array(AccountType).optional().describe('The account types that it may use; all if left out'),
});
export type Privileges = z.infer<typeof Privileges>;

export const Login = z.object({
  id: z.string(),
  firm: z.string(),
  protocol: z.enum(['fix', 'sail']),
  passwordHash: z.string().optional().describe('A salted scrypt hash'),
  statuses: z.enum(['standard', 'box']),
  resetOnLogon: z.boolean(),
  silenceLimitMs: z.int().optional(),
  maxMessagesPerSecond: z.int().optional(),
  traders: z.array(z.string()),
});
export type Login = z.infer<typeof Login>;

const change = { action: Action };

/** A message on `venue`. The record's timestamp says when. */
export const VenueMessage = z.discriminatedUnion('type', [
  message('venue-created', 'The first message. Any later one is void.', {
    ...change,
    partitions: z.int(),
    tradingDate: IsoDate,
  }),
  message('settings-set', 'Replaces all the settings.', { ...change, settings: Settings }),
  message(
    'class-listed',
    'Lists a class, or changes its ticks. It keeps its first partition and SAIL group.',
    {
      ...change,
      underlying: z.string(),
      ticks: TickTable,
    },
  ),
  message('series-listed', 'Lists series, at most 5,000 at a time. Each keeps its first SAIL instrument.', {
    ...change,
    underlying: z.string(),
    series: z.array(SeriesSymbol),
  }),
  message('firm-set', 'Adds a firm, or changes the fields given.', {
    ...change,
    firm: z.string(),
    tradePrevention: z.boolean().optional(),
    privileges: Privileges.optional(),
  }),
  message('login-set', 'Adds or replaces a login.', { ...change, login: Login }),
  message('access-set', 'Disables or enables a firm, login or trader (S13).', {
    ...change,
    subject: z.enum(['firm', 'login', 'trader']),
    id: z.string(),
    enabled: z.boolean(),
  }),
  message('day-rolled', 'The trading date moved on (D1). Void unless it is later.', {
    ...change,
    tradingDate: IsoDate,
  }),
]);
export type VenueMessage = z.infer<typeof VenueMessage>;
