import { z } from 'zod';
import { message } from '../message';
import { ClassState, RuleId } from '../orders';
import { IsoDate } from '../series';

export const dayEvents = [
  message('day-started', "The partition's trading date moved on, and used ids start afresh (D1).", {
    tradingDate: IsoDate,
  }),
  message('class-state-changed', 'A class moved through the trading day (D1).', {
    underlying: z.string(),
    state: ClassState,
    rule: RuleId,
  }),
] as const;
