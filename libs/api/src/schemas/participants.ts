import { Privileges } from '@killcord/contracts';
import { z } from 'zod';

export const FirmView = z.object({
  id: z.string(),
  enabled: z.boolean(),
  tradePrevention: z.boolean(),
  privileges: Privileges,
  logins: z.array(z.string()),
});
export type FirmView = z.infer<typeof FirmView>;

export const LoginView = z.object({
  id: z.string(),
  firm: z.string(),
  protocol: z.enum(['fix', 'sail']),
  enabled: z.boolean().describe("Its own switch. It cannot log on while its firm's is off"),
  hasPassword: z.boolean(),
  statuses: z.enum(['standard', 'box']),
  resetOnLogon: z.boolean(),
  silenceLimitMs: z.int().optional(),
  maxMessagesPerSecond: z.int().optional(),
  traders: z.array(z.string()),
  connection: z.string().optional().describe('Its connection, while it is logged on'),
});
export type LoginView = z.infer<typeof LoginView>;

export const TraderView = z.object({
  id: z.string(),
  firm: z.string(),
  enabled: z.boolean(),
  logins: z.array(z.string()),
});
export type TraderView = z.infer<typeof TraderView>;
