import { parseOsi } from '@killcord/contracts';

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

export interface NamedSeries {
  readonly symbol: string;
  /** Such as "SPY 20 Jun 2025 590 call". */
  readonly name: string;
  /** In capitals, each after a space. */
  readonly words: string;
}

export function named(symbol: string): NamedSeries {
  const parts = parseOsi(symbol);
  if (!parts) return { symbol, name: symbol, words: ` ${symbol}` };
  const { root, expiry, right, strikeMills } = parts;
  const [year, month, day] = expiry.split('-').map(Number);
  const name = `${root} ${day} ${MONTHS[(month ?? 0) - 1]} ${year} ${strikeMills / 1000} ${right}`;
  return { symbol, name, words: ` ${name} ${expiry}`.toUpperCase() };
}

/** Each word must begin a word of the name. One too long for a strike may also be any part of the symbol. */
export function searchSeries(all: readonly NamedSeries[], text: string): readonly NamedSeries[] {
  const wanted = text.toUpperCase().split(/\s+/).filter(Boolean);
  const tests = wanted.map((word) => {
    const [start, long] = [` ${word}`, word.length > 4];
    return ({ symbol, words }: NamedSeries) => words.includes(start) || (long && symbol.includes(word));
  });
  return all.filter((series) => tests.every((test) => test(series)));
}
