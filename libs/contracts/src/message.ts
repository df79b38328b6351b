import { z } from 'zod';

/** The schema of one kind of message. Its meaning goes into the topics' reference. */
export function message<const Type extends string, Shape extends z.ZodRawShape>(
  type: Type,
  meaning: string,
  shape: Shape,
) {
  return z.object({ type: z.literal(type), ...shape }).describe(meaning);
}
