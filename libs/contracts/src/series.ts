import { z } from 'zod';

export const IsoDate = z.iso.date();
export const SeriesSymbol = z.string().describe('An OSI symbol without padding, such as SPY250620C00590000');

export interface SeriesParts {
  readonly root: string;
  /** YYYY-MM-DD */
  readonly expiry: string;
  readonly right: 'call' | 'put';
  /** In thousandths of a dollar, as OSI has it. */
  readonly strikeMills: number;
}

const OSI = /^([A-Z][A-Z0-9]{0,5}) *(\d\d)(\d\d)(\d\d)([CP])(\d{8})$/;

/** Reads an OSI symbol, padded or not (B1). Undefined if it is not one, or names a date that does not exist. */
export function parseOsi(symbol: string): SeriesParts | undefined {
  const match = OSI.exec(symbol);
  if (!match) return undefined;
  const [, root = '', year, month, day, right, strike] = match;
  const expiry = `20${year}-${month}-${day}`;
  if (!IsoDate.safeParse(expiry).success || Number(strike) === 0) return undefined;
  return { root, expiry, right: right === 'C' ? 'call' : 'put', strikeMills: Number(strike) };
}

/** The unpadded symbol, which is how a series is named everywhere inside the venue. */
export function formatOsi({ root, expiry, right, strikeMills }: SeriesParts): string {
  const date = expiry.slice(2).replaceAll('-', '');
  return `${root}${date}${right === 'call' ? 'C' : 'P'}${String(strikeMills).padStart(8, '0')}`;
}
