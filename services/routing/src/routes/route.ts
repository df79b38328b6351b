import type { AccountType, Side } from '@killcord/contracts';

/** An order that is away, or about to go. It holds nothing that a participant wrote. Plain data, for checkpoints. */
export interface Route {
  readonly id: string;
  readonly orderId: string;
  readonly partition: number;
  readonly series: string;
  readonly side: Side;
  readonly price: number;
  readonly account: AccountType;
  readonly legs: readonly { readonly market: string; readonly quantity: number }[];
  readonly routedAt: number;
  readonly sendBy: number;
  /** How many claims matching has accepted, and whose was the last. */
  claims: number;
  claimant?: string;
}

/** A route's order for one away exchange. */
export interface Leg {
  /** The ClOrdID. Every incarnation derives the same one, so the broker never works a leg twice. */
  readonly id: string;
  readonly route: Route;
  readonly market: string;
  readonly quantity: number;
}

export function legsOf(route: Route): Leg[] {
  return route.legs.map((leg, index) => ({ ...leg, id: `${route.id}.${index + 1}`, route }));
}
