import { z } from 'zod';

export const Cents = z.int().describe('A price in whole cents');

/** 125 is "1.25". */
export function formatCents(cents: number): string {
  const size = Math.abs(cents);
  const fraction = size % 100;
  return `${cents < 0 ? '-' : ''}${(size - fraction) / 100}.${fraction < 10 ? '0' : ''}${fraction}`;
}

/** Reads a plain decimal exactly. Undefined if it is not one, or is not a whole number of cents. */
export function parseCents(text: string): number | undefined {
  const match = /^(-?)(?=\.?\d)0*(\d{0,13})(?:\.(\d{0,2})0*)?$/.exec(text);
  if (!match) return undefined;
  const cents = Number(match[2]) * 100 + Number((match[3] ?? '').padEnd(2, '0'));
  return match[1] && cents > 0 ? -cents : cents;
}
