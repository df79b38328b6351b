import type { Event } from '@killcord/contracts';
import { endingOf, orderIdOf } from './order-events';
import type { OrderIndex } from './order-index';

/** Notes an event in the index. This runs for every event of the venue, so it allocates nothing. */
export function indexEvent(
  index: OrderIndex,
  event: Event,
  number: number,
  at: number,
  offset: number,
): void {
  if (event.type === 'order-accepted')
    return void index.add(number, event.order.login, event.order, at, offset);
  if (event.type === 'order-rejected')
    return index.end(index.add(number, event.login, event.request, at, offset), 'rejected');
  if (event.type === 'auction-started') touch(index, event.initiatorOrderId, offset);
  const row = touch(index, orderIdOf(event), offset);
  if (row < 0) return;
  if (event.type === 'order-changed') index.change(row, event.order, event.previousClientOrderId);
  const ending = endingOf(event);
  if (ending) index.end(row, ending);
}

function touch(index: OrderIndex, orderId: string | undefined, offset: number): number {
  const row = orderId === undefined ? -1 : index.rowOf(orderId);
  if (row >= 0) index.touch(row, offset);
  return row;
}
