import { z } from 'zod';
import { auctionCommands } from './auction-commands';
import { operationsCommands } from './operations-commands';
import { orderCommands } from './order-commands';
import { quoteCommands } from './quote-commands';
import { routingCommands } from './routing-commands';
import { supervisorCommands } from './supervisor-commands';

export { ProtectionLimits, QuoteEntry } from './quote-commands';

/** A message on `commands`. */
export const Command = z.discriminatedUnion('type', [
  ...orderCommands,
  ...quoteCommands,
  ...auctionCommands,
  ...routingCommands,
  ...supervisorCommands,
  ...operationsCommands,
]);
export type Command = z.infer<typeof Command>;
export type CommandOf<Type extends Command['type']> = Extract<Command, { type: Type }>;
