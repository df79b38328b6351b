import type { AwayMessage } from './away';
import type { Command } from './commands';
import type { EventsMessage } from './decisions';
import type { DeliveryMessage } from './deliveries';
import type { LivenessMessage } from './liveness';
import type { SnapshotMessage } from './snapshots';
import type { VenueMessage } from './venue';

/** What each topic's records hold. */
export interface TopicMessages {
  commands: Command;
  events: EventsMessage;
  liveness: LivenessMessage;
  deliveries: DeliveryMessage;
  venue: VenueMessage;
  snapshots: SnapshotMessage;
  checkpoints: SnapshotMessage;
  away: AwayMessage;
}
