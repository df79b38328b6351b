import { z } from 'zod';
import { message } from '../message';
import { RuleId } from '../orders';
import { Trigger } from '../triggers';

export const triggerEvents = [
  message(
    'trigger-applied',
    'The trigger takes effect here (S19). Its cancels follow, before any other command.',
    {
      trigger: Trigger,
      commandsEnd: z
        .int()
        .optional()
        .describe(
          'After a takeover: Session Orders below this offset of commands are cancelled on arrival (S17)',
        ),
    },
  ),
  message('order-spared', 'A Session Order was not cancelled, because of an exception (S8) or S13.', {
    orderId: z.string(),
    triggerId: z.string().optional(),
    exception: z.enum(['barred', 'exposed', 'directed', 'routed', 'disabled']),
    afterwards: z.enum(['remain', 'cancel']).describe('What happens when the exception ends (S12)'),
    rule: RuleId,
    text: z.string(),
  }),
  message('trigger-completed', 'Every order in the scope has been cancelled or spared.', {
    triggerId: z.string(),
    cancelled: z.int(),
    spared: z.int(),
  }),
  message('connection-spared', 'Market operations ended the connection, so its Session Orders stay (S13).', {
    connection: z.string(),
  }),
] as const;
