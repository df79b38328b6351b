import type { VenueConfig, VenueFileInput } from '@killcord/venue-file';
import type { VenueAccess } from '../participants/access';
import type { VenueInfo } from './venue-info';

export interface VenueOptions {
  /** A venue file's path, or its contents. Contents that name no ports get free ones. By default, the demo venue, left quiet. */
  readonly config?: string | VenueFileInput;
  /** Switches simulated trading on or off, whatever the venue file says. */
  readonly simulatedTrading?: boolean;
  /** By default a temporary folder, removed when the venue stops. */
  readonly dataDir?: string;
  /** Brokers, separated by commas, or true for a local Apache Kafka. Each component is then a process. */
  readonly kafka?: string | boolean;
  /** By default silent, unless KILLCORD_LOG names a level. */
  readonly logs?: { readonly level: string; readonly format: 'json' | 'text' };
  /** Hears of slow steps, and of where the venue file and the stored venue disagree. */
  readonly onNotice?: (text: string) => void;
  /** Gives up starting, and stops what has been started. */
  readonly signal?: AbortSignal;
}

export interface Venue extends VenueAccess {
  /** Always current: a component that was started again has a new pid. */
  readonly info: VenueInfo;
  readonly config: VenueConfig;
  readonly dataDir: string;
  /** Resolves if a component meets what a restart cannot mend. The venue should then be stopped. */
  readonly failed: Promise<Error>;
  /** Logs participants out, cancels their Session Orders, and stops everything that was started. */
  stop(): Promise<void>;
}
