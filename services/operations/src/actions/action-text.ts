import {
  type Action,
  type AwayMessage,
  type Fault,
  formatCents,
  type LivenessMessage,
  type VenueMessage,
} from '@killcord/contracts';
import { counted } from '../presenting';

/** The messages that record an action in full. A command to matching is known by its decision. */
export type ActionMessage = Extract<VenueMessage | AwayMessage | LivenessMessage, { action: Action }>;

type Of<Type> = Extract<ActionMessage, { type: Type }>;

function firmText({ firm, tradePrevention, privileges }: Of<'firm-set'>): string {
  const listed = (names: readonly string[] | undefined) => (names ? names.join(', ') || 'none' : 'all');
  const parts = [
    tradePrevention !== undefined && `trade prevention ${tradePrevention ? 'on' : 'off'}`,
    privileges && `classes ${listed(privileges.classes)}; account types ${listed(privileges.accounts)}`,
  ];
  return `Set firm ${firm}: ${parts.filter(Boolean).join('; ') || 'defaults'}`;
}

function faultText(fault: Fault): string {
  if ('connection' in fault) return `Drill: ${fault.kind} connection ${fault.connection}`;
  return `Drill: ${fault.kind} ${fault.component}${'durationMs' in fault ? ` for ${fault.durationMs} ms` : ''}`;
}

function behaviourText({ market, delayMs, maxFill, reject }: Of<'away-behaviour-set'>): string {
  const fills = maxFill === undefined ? 'fill what it quotes' : `fill at most ${maxFill}`;
  return `Set ${market} to answer after ${delayMs} ms and ${reject ? 'reject every order' : fills}`;
}

function quoteText({ quote }: Of<'away-quote-set'>): string {
  const side = (name: string, price: number | undefined, size: number) =>
    price === undefined ? `no ${name}` : `${name} ${size} at ${formatCents(price)}`;
  const sides = `${side('bid', quote.bid, quote.bidSize)}, ${side('ask', quote.ask, quote.askSize)}`;
  return `Set ${quote.market}'s quote in ${quote.series}: ${sides}`;
}

export function actionText(message: ActionMessage): string {
  switch (message.type) {
    case 'venue-created':
      return `Created the venue, trading from ${message.tradingDate}`;
    case 'settings-set':
      return "Set the venue's settings";
    case 'class-listed':
      return `Listed class ${message.underlying} with ${message.ticks} ticks`;
    case 'series-listed':
      return `Listed ${counted(message.series.length, 'symbol')} of ${message.underlying}, from ${message.series[0]}`;
    case 'firm-set':
      return firmText(message);
    case 'login-set':
      return `Set ${message.login.protocol.toUpperCase()} login ${message.login.id} of firm ${message.login.firm}`;
    case 'access-set':
      return `${message.enabled ? 'Enabled' : 'Disabled'} ${message.subject} ${message.id}`;
    case 'day-rolled':
      return `Rolled the trading date to ${message.tradingDate}`;
    case 'away-quote-set':
      return quoteText(message);
    case 'away-behaviour-set':
      return behaviourText(message);
    case 'fault-requested':
      return faultText(message.fault);
    case 'disconnect-requested':
      return `Disabled connection ${message.connection}`;
  }
}
