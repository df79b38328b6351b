import type { z } from 'zod';
import { AwayMessage } from './away';
import { Command } from './commands';
import { EventsMessage } from './decisions';
import { DeliveryMessage } from './deliveries';
import { LivenessMessage } from './liveness';
import { SnapshotMessage } from './snapshots';
import { VenueMessage } from './venue';
import type { Topic } from './topics';

/** The schema of each topic's messages. */
export const MESSAGE_SCHEMAS = {
  commands: Command,
  events: EventsMessage,
  liveness: LivenessMessage,
  deliveries: DeliveryMessage,
  venue: VenueMessage,
  snapshots: SnapshotMessage,
  checkpoints: SnapshotMessage,
  away: AwayMessage,
} as const satisfies Record<Topic, z.ZodType>;

/** What each topic's records hold. */
export type TopicMessages = { [T in Topic]: z.infer<(typeof MESSAGE_SCHEMAS)[T]> };
