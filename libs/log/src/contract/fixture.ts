import type { Log, LogSource } from '../log';

export interface Fixture {
  readonly source: LogSource;
  readonly log: Log;
  /** The test's own topic, with four partitions. */
  readonly topic: string;
}
