import type { ConnectionOptions } from 'node:tls';
import type { SASLOptions } from 'kafkajs';

export interface KafkaOptions {
  /** HOST:PORT of one or more brokers; the others are found through them. */
  readonly brokers: readonly string[];
  readonly topicPrefix: string;
  /** For the topics that are created. By default three, or as many as there are brokers. */
  readonly replicationFactor?: number;
  readonly ssl?: boolean | ConnectionOptions;
  readonly sasl?: SASLOptions;
  /** Told of trouble that is being retried, at most once in a few seconds for each connection. */
  readonly onWarning?: (text: string) => void;
}
