import { formatCents } from '@killcord/contracts';

export const isoTime = (at: number): string => new Date(at).toISOString();

export const priceText = (cents: number | undefined): string | undefined =>
  cents === undefined ? undefined : formatCents(cents);

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** gateway-1.k3f9x2 is a run of gateway-1. */
export const componentOf = (incarnation: string): string => incarnation.replace(/\.[^.]*$/, '');

export function page<T>(items: readonly T[], paging: { offset?: number; limit?: number }): T[] {
  const { offset = 0, limit = Infinity } = paging;
  return items.slice(offset, offset + limit);
}
