import type { AccountType, AuctionKind, Duration } from '@killcord/contracts';

const numbers = new Intl.NumberFormat('en-US');

export const grouped = (count: number): string => numbers.format(count);

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** A first word such as gateway-1 is an id, and keeps its case. */
export function sentence(text: string): string {
  const ended = /[.!?]$/.test(text) ? text : `${text}.`;
  return /^[a-z]+\s/.test(text) ? capitalised(ended) : ended;
}

export const seconds = (ms: number): string => `${ms / 1000} s`;

export const DURATIONS: Record<Duration, string> = {
  day: 'Day',
  session: 'Session',
  gtc: 'GTC',
  gtd: 'GTD',
  'fill-and-kill': 'Fill and Kill',
};

export const ACCOUNTS: Record<AccountType, string> = {
  customer: 'Public customer',
  'broker-dealer': 'Broker-dealer',
  'market-maker': 'Market maker',
  professional: 'Professional',
  'broker-dealer-as-customer': 'Broker-dealer as customer',
  'away-market-maker': 'Away market maker',
};

export const AUCTIONS: Record<AuctionKind, string> = {
  pip: 'PIP',
  facilitation: 'Facilitation',
  solicitation: 'Solicitation',
};
