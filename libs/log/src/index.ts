export * from './log';
export { type EmbeddedLogOptions, openEmbeddedLog } from './embedded/embedded-log';
export { LogClosedError, OffsetOutOfRangeError } from './errors';
export { FolderInUseError, type FolderLock, lockFolder } from './folder-lock';
export { nameLookup } from './name-lookup';
export { assignSticky } from './sticky';
export { kafkaLog, probeKafka } from './kafka/kafka-log';
export type { KafkaOptions } from './kafka/options';
