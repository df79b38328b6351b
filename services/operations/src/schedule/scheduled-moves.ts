import type { ClassState } from '@killcord/contracts';
import type { Phase } from './calendar';

export interface ClassStanding {
  readonly state: ClassState;
  /** When market operations last moved it by hand. */
  readonly movedByHandAt?: number;
}

/**
 * Whether the schedule should move a class to its phase's state now. It asks this all the time, and not only
 * on the hour, which is how it catches up after downtime. What was done by hand in this phase stands, and
 * a halt lasts until it is lifted by hand or the day closes.
 */
export function isDue(phase: Phase, { state, movedByHandAt = -Infinity }: ClassStanding): boolean {
  if (state === phase.state || movedByHandAt >= phase.since) return false;
  if (phase.state === 'closed') return true;
  if (phase.state === 'pre-opening') return state === 'closed';
  return state !== 'halted';
}
