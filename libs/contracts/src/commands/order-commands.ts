import { z } from 'zod';
import { message } from '../message';
import { AccountType, OrderRef, OrderRequest, Origin, Refusal } from '../orders';
import { SeriesSymbol } from '../series';

/** Every participant's command has these. */
export const fromParticipant = {
  origin: Origin,
  refusal: Refusal.optional().describe(
    'What only the gateway can know, such as an id used in another class. Matching records it in order',
  ),
};

export const orderCommands = [
  message('enter-order', 'A new order.', { ...fromParticipant, request: OrderRequest }),
  message('cancel-order', "Cancels one of the login's orders.", {
    ...fromParticipant,
    target: OrderRef,
    clientOrderId: z.string().optional().describe("The request's own id"),
    series: SeriesSymbol.optional().describe("If given, it must be the order's"),
  }),
  message('change-order', 'Changes an order. What is left out keeps its value; series and side must match.', {
    ...fromParticipant,
    target: OrderRef,
    changes: OrderRequest.partial().extend({ routable: z.boolean().optional() }),
    quantityMode: z
      .enum(['total', 'open', 'add', 'take'])
      .describe('Whether the quantity is the new total, the new open quantity, or a step from it'),
  }),
  message('cancel-all', "Cancels a trader's orders, quotes or both, in a class or one series of it.", {
    ...fromParticipant,
    underlying: z.string(),
    series: SeriesSymbol.optional(),
    what: z.enum(['orders', 'quotes', 'all']),
    accounts: z.array(AccountType).optional().describe('Only orders of these account types'),
  }),
] as const;
