import type { AccountType, AuctionKind, Duration, OrderType, Side } from '@killcord/contracts';

/** A series as GET /api/series gives it. */
export interface SailSeries {
  readonly sailGroup: string;
  readonly sailInstrument: string;
}

/** An order as any message about it names it, such as its KE or an ND. */
export interface SailOrderRef {
  readonly group: string;
  readonly instrument: string;
  readonly orderId: string;
}

/** Whose order it is. All of it comes back in the order's reports. */
export interface SailParty {
  readonly clientOrderId?: string;
  /** Follows the client order id in Owner Data. */
  readonly memo?: string;
  readonly account?: AccountType;
  readonly clearingAccount?: string;
}

/** Prices are decimal strings, such as "1.25". */
export interface SailOrder extends SailParty {
  readonly series: SailSeries;
  readonly side: Side;
  readonly quantity: number;
  readonly price?: string;
  /** Limit with a price, and market without. */
  readonly type?: OrderType;
  readonly duration?: Duration;
  /** YYYY-MM-DD */
  readonly expiresOn?: string;
  readonly handling?: 'routable' | 'iso';
  readonly directedTo?: string;
}

/** What is left out keeps its value. */
export interface SailChange {
  /** The new open quantity, or with `quantityMode` a step from it. */
  readonly quantity?: number;
  readonly quantityMode?: 'open' | 'add' | 'take';
  readonly price?: string;
  readonly type?: OrderType;
  readonly duration?: Duration;
  readonly expiresOn?: string;
}

export interface SailQuote {
  readonly series: SailSeries;
  readonly side: Side;
  /** Zero withdraws the quote. */
  readonly quantity: number;
  readonly quantityMode?: 'open' | 'add' | 'take';
  readonly price?: string;
}

/** A limit that is left out is off. Values are in dollars. */
export interface SailProtection extends SailParty {
  readonly intervalMs?: number;
  readonly volume?: number;
  readonly value?: number;
  readonly netVolume?: number;
  readonly netValue?: number;
  readonly percentOfQuote?: number;
}

export interface SailAuction {
  readonly kind: AuctionKind;
  readonly series: SailSeries;
  /** The side of the order that must be filled. */
  readonly side: Side;
  readonly quantity: number;
  readonly price: string;
  /** A customer unless it says otherwise. */
  readonly agency?: SailParty;
  /** A broker-dealer unless it says otherwise. */
  readonly initiator?: SailParty;
}

export interface SailImprovement extends SailParty {
  readonly series: SailSeries;
  readonly auctionId: number;
  readonly side: Side;
  readonly quantity: number;
  readonly price: string;
}
