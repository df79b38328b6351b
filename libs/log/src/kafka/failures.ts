import { UserError } from '@killcord/contracts';
import { kafkajs } from './connections/kafkajs-internals';

export const CODES = {
  offsetOutOfRange: 1,
  unknownTopic: 3,
  illegalGeneration: 22,
  unknownMember: 25,
  invalidSessionTimeout: 26,
  rebalancing: 27,
  topicExists: 36,
  memberIdRequired: 79,
} as const;

/** Too large, an invalid name, setting or record, not authorised, unsupported, or against the cluster's policy. */
const FINAL_CODES = new Set([10, 17, 18, 21, 24, 29, 30, 31, 32, 35, 37, 38, 39, 40, 42, 43, 44, 87]);

/** What may pass, and so is tried again. Any other error ends the call. */
export class TransientError extends Error {}

export function failureOf(code: number, what: string, detail?: string | null): Error {
  const { message, type } = kafkajs().errors.createErrorFromCode(code);
  const text = `Kafka refused ${what}: ${detail ?? message} (${type})`;
  return FINAL_CODES.has(code) ? new UserError(text) : new TransientError(text);
}

/** Throws unless the broker answered, and with no error. */
export function succeeded<T extends { readonly errorCode: number }>(answer: T | undefined, what: string): T {
  if (!answer) throw new TransientError(`Kafka did not answer ${what}`);
  if (answer.errorCode !== 0) throw failureOf(answer.errorCode, what);
  return answer;
}
