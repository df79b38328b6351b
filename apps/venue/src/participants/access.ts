import type { ApiClient, FaultRequest, FaultStarted } from '@killcord/api';
import type { FixClient, FixClientOptions, SailClient, SailClientOptions } from '@killcord/client';

interface GatewayChoice {
  /** Such as gateway-2. By default the first one that is up. */
  readonly gateway?: string;
}

export type VenueFixOptions = GatewayChoice & Partial<Omit<FixClientOptions, 'login'>>;
export type VenueSailOptions = GatewayChoice & Partial<Omit<SailClientOptions, 'user'>>;

/** As the API takes it, except that a connection can also be named by its login. */
export type VenueFault = FaultRequest | { readonly kind: 'drop' | 'black-hole'; readonly login: string };

/** The ways into a running venue. Its `stop` closes all the clients that were made here. */
export interface VenueAccess {
  /** Market operations' API, with the token filled in. */
  readonly api: ApiClient;
  /** Logs on by FIX, with both sequence numbers restarted unless `numbers` or `reset` is given. */
  fix(login: string, options?: VenueFixOptions): Promise<FixClient>;
  /** Logs on by SAIL, by default as the login's first trader. */
  sail(login: string, options?: VenueSailOptions): Promise<SailClient>;
  /** Resolves once the fault is under way, which is before it is detected. Needs `drills: true`. */
  inject(fault: VenueFault): Promise<FaultStarted>;
}
