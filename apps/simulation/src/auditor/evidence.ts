// All that the auditor goes by: what participants sent and saw, and which faults were injected.
import type { Line } from '@killcord/virtual';
import type { Series } from '../venue';

export interface Terms {
  readonly quantity: number;
  readonly priceCents: number;
  readonly duration: 'day' | 'session' | 'gtc' | 'gtd' | 'fill-and-kill';
}

export interface NewOrder extends Terms {
  readonly series: Series;
  readonly side: 'buy' | 'sell';
  readonly account: 'customer' | 'broker-dealer';
  readonly routable?: boolean;
  readonly directed?: boolean;
  readonly inAuction?: boolean;
}

/** An order, or a change to one, as it was sent. */
export interface Request {
  readonly id: string;
  readonly terms: Terms;
  readonly sentAt: number;
  /** None if it was queued while disconnected. */
  readonly line: Line | undefined;
}

export type Cause = 'trigger' | 'request' | 'trade-prevention' | 'unfilled';

export interface Fill {
  readonly series: Series;
  readonly side: 'buy' | 'sell';
  readonly quantity: number;
  readonly priceCents: number;
  /** The away market. */
  readonly market?: string;
}

/** What one message said of an order, in words that serve both protocols. */
export interface Report {
  /** The venue's time for it, where the protocol gives one to the millisecond. */
  readonly at?: number;
  readonly accepted?: { readonly open: number };
  readonly changed?: { readonly open: number; readonly by: Request | undefined };
  readonly fill?: Fill;
  readonly cancelled?: { readonly cause: Cause; readonly quantity?: number; readonly text: string };
  readonly rejected?: true;
  /** It is exposed, directed or away. */
  readonly held?: 'here' | 'away';
  readonly totals?: { readonly open: number; readonly filled: number };
}

/** One order in its participant's own books. */
export interface Ticket {
  readonly id: string;
  readonly order: NewOrder;
  /** The request that entered it, or the last change that was accepted. */
  current: Request;
  state: 'sent' | 'open' | 'ended' | 'rejected';
  open: number;
  filled: number;
  /** When `current` was acknowledged. */
  boundAt?: number;
  cancelAsked: boolean;
  /** Whether it has ever been off the book, where a trigger spares it (S8). */
  heldHere: boolean;
  routed: boolean;
}

/** A fill or a trigger's cancel, with the order as it then stood. */
export interface Outcome {
  readonly ticket: Readonly<Ticket>;
  readonly report: Report;
  readonly heardAt: number;
  /** An order beside it that a trigger had already cancelled. */
  readonly doomedWith?: string;
}

/** A time for which a component, or the log, was not well. */
export interface Harm {
  /** A component's id, or "log". */
  readonly target: string;
  readonly kind: 'crash' | 'pause' | 'cut' | 'held-writes' | 'slow' | 'stall' | 'restart';
  readonly from: number;
  /** Infinity until it is over. */
  to: number;
  /** Those that a matching instance was trading when it began. */
  readonly partitions?: readonly number[];
}

export interface Incidents {
  readonly harms: Harm[];
  /** When a participant dropped a line or logged out, or the network swallowed it. */
  readonly brokenLines: Map<Line, { readonly at: number; readonly how: 'dropped' | 'logout' | 'black-hole' }>;
  /** When a class was put into no-cancel. */
  readonly bars: { readonly series: Series; readonly at: number }[];
  readonly disables: { readonly login: string; readonly from: number; to: number }[];
}
