import type { OrderDetail, OrderView } from '@killcord/api';
import { parseEventId } from '@killcord/contracts';
import type { Directory } from '@killcord/directory';
import type { Model } from '../model';
import { found } from '../refused';
import { historyOf } from './history';
import type { Step } from './order-events';
import { storyOf } from './order-story';
import { endedView } from './order-view';

export function viewAtEnd(
  steps: readonly Step[],
  enteredAt: number,
  directory: Directory,
): OrderView | undefined {
  for (const { event } of steps.toReversed()) {
    const view = endedView(event, enteredAt, directory);
    if (view) return view;
  }
  return undefined;
}

export async function orderDetail(model: Model, orderId: string): Promise<OrderDetail> {
  const partition = found(model.partitions[parseEventId(orderId)?.partition ?? -1], 'order', orderId);
  const open = partition.openView(orderId);
  const steps = await storyOf(partition, orderId);
  const view = open ?? viewAtEnd(steps, steps[0]?.decision.at ?? 0, model.component.directory);
  const history = historyOf(partition.id, steps, (id) => model.triggers.get(id)?.trigger);
  return { ...found(view, 'order', orderId), history };
}
