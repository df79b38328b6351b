import type { z } from 'zod';
import { conform } from './conform';
import { KeyProblem, quoted } from './key-problem';
import { isRecord, shapeOf } from './shape';

const KINDS: Record<string, string> = {
  string: 'text',
  number: 'a whole number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'keys with values',
};
const FORMATS: Record<string, string> = { date: 'a date as YYYY-MM-DD', time: 'a time as HH:MM' };

function inWords(issue: z.core.$ZodRawIssue): string | undefined {
  const { input } = issue;
  if (input === undefined) return 'is required.';
  const found = typeof input === 'string' ? `, not ${quoted(input)}.` : '.';
  const unit = typeof input === 'string' ? ' characters' : Array.isArray(input) ? ' entries' : '';
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${KINDS[issue.expected] ?? issue.expected}${found}`;
    case 'invalid_value':
      return `must be one of ${issue.values.join(', ')}${found}`;
    case 'invalid_format':
      return `must be ${FORMATS[issue.format] ?? issue.format}${found}`;
    case 'too_small':
      return input === '' ? 'is empty.' : `must be at least ${issue.minimum}${unit}.`;
    case 'too_big':
      return `must be at most ${issue.maximum}${unit}.`;
    default:
      return undefined;
  }
}

/** Checks a file's contents against its schema, and throws the first problem. */
export function validate<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const shape = shapeOf(schema);
  if (!isRecord(input))
    throw new KeyProblem([], `expected keys with values, at least ${shape.required?.join(' and ')}.`);
  const result = schema.safeParse(conform(input, shape), { error: inWords });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new KeyProblem(issue?.path ?? [], issue?.message ?? result.error.message);
}
