import { eventId, parseEventId } from '@killcord/contracts';
import { formatOrdinal, ORDER_ID_WIDTH, parseOrdinal } from '@killcord/sail';

/** An Order ID is the event number of the venue's id. The group beside it gives the partition. */
export function sailOrderId(orderId: string): string {
  return formatOrdinal(parseEventId(orderId)?.eventNumber ?? 0, ORDER_ID_WIDTH);
}

export function venueOrderId(field: string, partition: number): string | undefined {
  const eventNumber = parseOrdinal(field, ORDER_ID_WIDTH);
  return eventNumber ? eventId(partition, eventNumber) : undefined;
}
