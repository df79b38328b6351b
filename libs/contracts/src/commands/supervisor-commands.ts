import { z } from 'zod';
import { message } from '../message';
import { Trigger } from '../triggers';

export const supervisorCommands = [
  message('cancel-session-orders', "Cancels the Session Orders in a trigger's scope. Safe to repeat.", {
    trigger: Trigger,
  }),
  message(
    'spare-connection',
    'Market operations ended this connection, which is no trigger (S13). Safe to repeat.',
    {
      connection: z.string(),
      text: z.string(),
    },
  ),
] as const;
