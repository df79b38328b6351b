import type { Event, Quote } from '@killcord/contracts';

const sideOf = ({ trader, side }: Quote) => `${trader}'s ${side === 'buy' ? 'bid' : 'ask'}`;

/** An event as one line of a spec. Orders go by their client ids, which `nameOf` finds for an order's id. */
export function lineOf(event: Event, nameOf: (orderId: string) => string): string {
  const name = 'order' in event ? event.order.clientOrderId : 'orderId' in event ? nameOf(event.orderId) : '';
  const rule = 'rule' in event ? ` (${event.rule})` : 'refusal' in event ? ` (${event.refusal.rule})` : '';
  return words(event, name) + rule;
}

function words(event: Event, name: string): string {
  switch (event.type) {
    case 'order-accepted':
      return `accepted ${name}`;
    case 'order-rejected':
      return `rejected ${event.request.clientOrderId}: ${event.refusal.code}`;
    case 'order-rested':
      return `rested ${name}${event.price === undefined ? '' : ` at ${event.price}`}`;
    case 'order-changed':
      return `changed ${name} to ${event.open} open${event.keepsPlace ? ', in place' : ''}`;
    case 'order-filled':
      return `filled ${name} ${event.fill.quantity}@${event.fill.price}`;
    case 'order-cancelled':
      return `cancelled ${event.cancelled} of ${name}: ${event.reason}`;
    case 'cancel-deferred':
      return `cancel of ${name} deferred`;
    case 'request-refused':
      return `refused ${event.command}: ${event.refusal.code}`;
    case 'trigger-applied':
      return `trigger ${event.trigger.id}`;
    case 'order-spared':
      return `spared ${name}: ${event.exception}, then ${event.afterwards}`;
    case 'trigger-completed':
      return `${event.cancelled} cancelled, ${event.spared} spared`;
    case 'order-exposed':
      return `exposed ${name} ${event.open}@${event.price}`;
    case 'exposure-ended':
      return `exposure of ${name} ended`;
    case 'order-routed':
      return `routed ${name} at ${event.price}: ${event.legs.map((leg) => `${leg.quantity} to ${leg.market}`).join(', ')}`;
    case 'route-ended':
      return `route of ${name} ${event.outcome}`;
    case 'quotes-acknowledged':
      return [
        'quotes acknowledged',
        ...event.errors.map(({ index, refusal }) => `${index} ${refusal.code}`),
      ].join(', ');
    case 'quote-set':
      return `set ${sideOf(event.quote)} ${event.open}@${event.quote.price}${event.keepsPlace ? ', in place' : ''}`;
    case 'quote-filled':
      return `filled ${sideOf(event.quote)} ${event.fill.quantity}@${event.fill.price}`;
    case 'quotes-pulled':
      return `pulled ${event.trader}'s quotes: ${event.reason}`;
    case 'quote-shelved':
      return `shelved ${event.quantity} of ${sideOf(event.quote)}`;
    case 'quote-unshelved':
      return `unshelved ${event.quantity} of ${sideOf(event.quote)}`;
    case 'executing-set':
      return `${event.firm} signed ${event.on ? 'on' : 'off'}`;
    case 'order-directed':
      return `directed ${name} to ${event.to.firm}`;
    case 'direction-ended':
      return `direction of ${name} ${event.outcome}`;
    case 'auction-started':
      return `${event.kind} for ${event.quantity}@${event.price}`;
    case 'class-state-changed':
      return `${event.underlying} ${event.state}`;
    case 'day-started':
      return `day ${event.tradingDate}`;
    default:
      return event.type.replaceAll('-', ' ');
  }
}
