import type { Trigger } from '@killcord/contracts';
import { signOff } from '../directed/executing';
import { cancel, type Cause } from '../orders/cancel';
import { pullOnDisconnect } from '../quotes/disconnect';
import type { Turn } from '../turn';
import { continueWork, type Job } from '../work/chunks';
import { sparingOf } from './exceptions';
import { connectionsEndedBy, doomBy, sessionOrdersIn } from './scope';

/** S19: the trigger takes effect here, among the commands. It does so once (S11). */
export function applyTrigger(turn: Turn, trigger: Trigger, commandsEnd?: number): void {
  const { state } = turn;
  if (state.connections.triggers.has(trigger.id)) return;
  turn.emit({ type: 'trigger-applied', trigger, commandsEnd });
  for (const connection of connectionsEndedBy(state, trigger.scope, trigger.id)) {
    signOff(turn, connection);
    pullOnDisconnect(turn, connection, trigger.id);
  }
  continueWork(turn);
}

/** Each order in the scope is cancelled, with an event that is its notice (S15), or spared with the reason. */
export function triggerJob(turn: Turn, trigger: Trigger): Job {
  const { id: triggerId, rule, scope } = trigger;
  const text = `Session Order cancelled: ${doomBy(trigger).cause}`;
  const cause: Cause = { reason: 'trigger', rule, text, triggerId };
  return {
    orders: sessionOrdersIn(turn.state, scope, triggerId),
    step(entry) {
      const sparing = sparingOf(turn, entry);
      if (sparing) turn.emit({ type: 'order-spared', orderId: entry.order.id, triggerId, ...sparing });
      else cancel(turn, entry, cause);
    },
  };
}
