import type { FixOrder } from '@killcord/client';
import { AccountType, Duration, type Side, UserError } from '@killcord/contracts';

export function quantityIn(word: string | undefined): number {
  if (!/^\d{1,9}$/.test(word ?? ''))
    throw new UserError(`Expected a quantity, but got ${word ?? 'nothing'}.`);
  return Number(word);
}

export function priceIn(word: string | undefined): string {
  if (word === undefined || !/^(\d+\.?\d*|\.\d+)$/.test(word)) {
    throw new UserError(`Expected a price such as 1.25, but got ${word ?? 'nothing'}.`);
  }
  return word;
}

function termIn(word: string): Partial<FixOrder> {
  if (word === 'routable' || word === 'iso') return { [word]: true };
  if (/^\d{4}-\d\d-\d\d$/.test(word)) return { duration: 'gtd', expiresOn: word };
  const duration = Duration.safeParse(word === 'fak' ? 'fill-and-kill' : word).data;
  if (duration) return { duration };
  const account = AccountType.safeParse(word).data;
  if (account) return { account };
  throw new UserError(`${word} is no duration, account type, "routable" or "iso". Try help.`);
}

/** Reads what follows `buy` or `sell`: a quantity, a price or "market", and further terms in any order. */
export function orderIn(
  side: Side,
  series: string,
  [quantity, price, ...terms]: readonly string[],
): FixOrder {
  const order = {
    side,
    series,
    quantity: quantityIn(quantity),
    price: price?.toLowerCase() === 'market' ? undefined : priceIn(price),
  };
  return terms.reduce<FixOrder>((all, word) => {
    const term = termIn(word.toLowerCase());
    const repeated = Object.keys(term).find((key) => key in all);
    if (repeated) throw new UserError(`${word} sets the order's ${repeated} a second time.`);
    return { ...all, ...term };
  }, order);
}
