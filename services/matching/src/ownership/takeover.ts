import { type Trigger, triggerId } from '@killcord/contracts';
import type { EventPosition } from '@killcord/replica';
import { type Component, componentTrigger } from '@killcord/runtime';

/**
 * The trigger that a new owner must apply before any command (S7, S17), given the position that its claim
 * replaced. There is none for a first owner, or after a clean and prompt hand-over.
 */
export function takeoverTrigger(
  { roster, directory }: Pick<Component, 'roster' | 'directory'>,
  partition: number,
  { owner, epoch, releasedAt }: Readonly<EventPosition>,
  claimedAt: number,
): Trigger | undefined {
  if (owner === undefined) return undefined;
  const entry = roster.component(owner);
  const failure = entry && componentTrigger(entry, []);
  // A release that limped in after the verdict does not undo the failure.
  if (failure && failure.evidence.at <= (releasedAt ?? Infinity)) return failure;

  const scope = { kind: 'matching', incarnation: owner } as const;
  if (releasedAt === undefined) {
    const text = `${owner} ended without releasing partition ${partition}`;
    return { id: triggerId(owner), rule: 'S6', scope, evidence: { at: claimedAt, text } };
  }
  const { componentTimeoutMs } = directory.settings.timers;
  const gapMs = claimedAt - releasedAt;
  if (gapMs <= componentTimeoutMs) return undefined;
  const text = `partition ${partition} had no owner for ${gapMs} ms after ${owner} released it, and the limit is ${componentTimeoutMs} ms`;
  return {
    id: triggerId(`${owner}.p${partition}e${epoch}`),
    rule: 'S7',
    scope,
    evidence: { at: claimedAt, text },
  };
}
