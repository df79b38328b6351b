import type { Order, Refusal } from '@killcord/contracts';
import type { OpenOrder } from '../book/interest';
import { cancel } from '../orders/cancel';
import { refusal } from '../orders/refusals';
import type { Turn } from '../turn';
import type { Doom } from './connections';

/** S17: the command was queued for a matching instance that failed. */
function queuedForFailed({ state, offset }: Turn): Doom | undefined {
  const { takeover } = state.connections;
  return takeover && offset !== undefined && offset < takeover.commandsEnd ? takeover : undefined;
}

/** S16 and S17: a Session Order whose trigger has passed never trades. Returns whether it was cancelled. */
export function cancelIfLate(turn: Turn, entry: OpenOrder): boolean {
  if (entry.order.duration !== 'session') return false;
  const ended = turn.state.connections.doomOf(entry.order.connection);
  const doom = ended ?? queuedForFailed(turn);
  if (!doom) return false;
  const text = `Session Order cancelled on arrival: ${doom.cause}`;
  cancel(turn, entry, { reason: 'trigger', rule: ended ? 'S16' : 'S17', text, triggerId: doom.triggerId });
  return true;
}

/** S18 and S17, given the order as the change would leave it. */
export function checkChangeInTime(turn: Turn, order: Order): Refusal | undefined {
  if (turn.state.connections.doomOf(order.connection))
    return refusal('connection-ended', 'S18', 'The connection that sent the change has ended');
  if (order.duration === 'session' && queuedForFailed(turn))
    return refusal('cannot-now', 'S17', 'Matching failed while this change to a Session Order was queued');
  return undefined;
}
