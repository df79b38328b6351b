import type { Settings } from '@killcord/contracts';
import type { Interest } from '../book/interest';
import type { Auction } from './auction-state';

/** Interest that would trade with the auctioned order, and how much of it: all that is open, or its share. */
export interface Offer {
  readonly interest: Interest;
  readonly price: number;
  readonly quantity: number;
}

export interface Contest {
  readonly auction: Auction;
  readonly initiator: Interest;
  /** At the auction's price or better, by price and then time. */
  readonly competitors: readonly Offer[];
  /** In a Solicitation, whether a public customer rests on the book, on either side, at the auction's price or better. */
  readonly customerRests: boolean;
}

/** Who fills the auctioned order, in the order of the trades. Empty where both starting orders are cancelled. */
export function allocate(contest: Contest, settings: Settings['auctions']): Offer[] {
  const { auction, competitors } = contest;
  const better = competitors.filter(({ price }) => price !== auction.price);
  const level = competitors.filter(({ price }) => price === auction.price);
  switch (auction.kind) {
    case 'pip':
      return allocatePip(contest, better, level, settings);
    case 'facilitation':
      return allocateFacilitation(contest, better, level, settings);
    case 'solicitation':
      return allocateSolicitation(contest, better);
  }
}

/** A2: the initiator's share is of what is left at its price. */
function allocatePip(
  contest: Contest,
  better: Offer[],
  level: Offer[],
  settings: Settings['auctions'],
): Offer[] {
  const first = inTurn(better, contest.auction.quantity);
  const left = contest.auction.quantity - total(first);
  const percent = level.length === 1 ? settings.initiatorPercentAgainstOne : settings.initiatorPercent;
  return [...first, ...withInitiator(contest, level, left, percentOf(left, percent))];
}

/** A3: the facilitator's share is of the whole order, as far as it is left. */
function allocateFacilitation(
  contest: Contest,
  better: Offer[],
  level: Offer[],
  settings: Settings['auctions'],
): Offer[] {
  const { quantity } = contest.auction;
  const isCustomer = ({ interest }: Offer) => interest.account === 'customer';
  const first = inTurn([...better, ...level.filter(isCustomer)], quantity);
  const left = quantity - total(first);
  const share = Math.min(left, percentOf(quantity, settings.facilitatorPercent));
  return [
    ...first,
    ...withInitiator(
      contest,
      level.filter((offer) => !isCustomer(offer)),
      left,
      share,
    ),
  ];
}

/** A4: all or none. */
function allocateSolicitation({ auction, initiator, customerRests }: Contest, better: Offer[]): Offer[] {
  const { price, quantity } = auction;
  if (total(better) >= quantity) return inTurn(better, quantity);
  return customerRests ? [] : [{ interest: initiator, price, quantity }];
}

/** The initiator takes its share, and also whatever the others leave. */
function withInitiator(
  { auction, initiator }: Contest,
  others: Offer[],
  left: number,
  share: number,
): Offer[] {
  const taken = inTurn(others, left - share);
  const quantity = left - total(taken);
  return quantity > 0 ? [{ interest: initiator, price: auction.price, quantity }, ...taken] : taken;
}

function inTurn(offers: readonly Offer[], wanted: number): Offer[] {
  const taken: Offer[] = [];
  let left = wanted;
  for (const offer of offers) {
    if (left === 0) break;
    const quantity = Math.min(left, offer.quantity);
    taken.push({ ...offer, quantity });
    left -= quantity;
  }
  return taken;
}

function total(offers: readonly Offer[]): number {
  return offers.reduce((sum, { quantity }) => sum + quantity, 0);
}

function percentOf(quantity: number, percent: number): number {
  return Math.floor((quantity * percent) / 100);
}
