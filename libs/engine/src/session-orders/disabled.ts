import type { CommandOf, Work } from '@killcord/contracts';
import { oldestFirst } from '../book/interest';
import { signOff } from '../directed/executing';
import type { Turn } from '../turn';
import { type Job, startWork } from '../work/chunks';

/** S13: market operations ended the connection. That is no trigger, now or when its gateway fails. */
export function spareConnection(turn: Turn, { connection, text }: CommandOf<'spare-connection'>): void {
  if (turn.state.connections.ended.has(connection)) return;
  turn.emit({ type: 'connection-spared', connection });
  signOff(turn, connection);
  startWork(turn, { kind: 'spare', connection, text });
}

export function sparingJob(turn: Turn, work: Extract<Work, { kind: 'spare' }>): Job {
  const bound = [...(turn.state.connections.sessionOrders.get(work.connection) ?? [])];
  const text = `Not cancelled, because market operations ended its connection (${work.text})`;
  return {
    orders: oldestFirst(bound.filter((entry) => entry.marks?.sparedBy !== work.connection)),
    step({ order, marks }) {
      const afterwards = marks?.doom ? 'cancel' : 'remain';
      turn.emit({
        type: 'order-spared',
        orderId: order.id,
        exception: 'disabled',
        afterwards,
        rule: 'S13',
        text,
      });
    },
  };
}
