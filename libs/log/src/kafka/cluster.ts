import { LogClosedError, noSuchPartition } from '../errors';
import { addressOf } from './connections/address';
import type { Metadata } from './connections/kafkajs-internals';
import type { Link } from './connections/link';
import { Links } from './connections/links';
import { CODES, failureOf, TransientError } from './failures';
import type { KafkaOptions } from './options';
import { keyOf, type Place } from './wire/requests';

const FIRST_PAUSE_MS = 10;
const LONGEST_PAUSE_MS = 200;
const WARNING_INTERVAL_MS = 5000;
/** Trouble that passes sooner than this, as a new topic's or leader's does, is not worth a warning. */
const QUIET_MS = 1000;
/** How long news of a new topic may take to reach every broker. */
const NEW_TOPIC_MS = 2000;

/** One client's view of the cluster: who leads what, and how to keep trying while that changes. */
export class Cluster {
  readonly links: Links;
  private addresses: readonly string[];
  private informant: string;
  private readonly leaders = new Map<string, string>();
  private readonly lookups = new Map<string, Promise<number | undefined>>();
  private readonly sleepers = new Set<() => void>();
  private warnedAtMs = -Infinity;
  private closed = false;

  constructor(
    readonly clientId: string,
    readonly options: KafkaOptions,
  ) {
    this.links = new Links(clientId, options);
    this.addresses = options.brokers;
    this.informant = options.brokers[0] ?? '';
  }

  fullName(name: string): string {
    return `${this.options.topicPrefix}.${name}`;
  }

  /** Runs `attempt` until it ends in anything but a transient error. */
  async retrying<T>(attempt: () => Promise<T>): Promise<T> {
    const sinceMs = performance.now();
    for (let pauseMs = FIRST_PAUSE_MS; ; pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS)) {
      try {
        return await attempt();
      } catch (error) {
        if (!(error instanceof TransientError)) throw error;
        if (performance.now() - sinceMs > QUIET_MS) this.warn(`Still trying Kafka: ${error.message}`);
        await this.pause(pauseMs);
      }
    }
  }

  /** Ends early, by throwing, on close. */
  async pause(ms: number): Promise<void> {
    await new Promise<void>((resolve) => {
      const wake = () => {
        clearTimeout(timer);
        this.sleepers.delete(wake);
        resolve();
      };
      const timer = setTimeout(wake, this.closed ? 0 : ms);
      this.sleepers.add(wake);
    });
    if (this.closed) throw new LogClosedError();
  }

  warn(text: string): void {
    if (this.closed || performance.now() - this.warnedAtMs < WARNING_INTERVAL_MS) return;
    this.warnedAtMs = performance.now();
    this.options.onWarning?.(text);
  }

  /** One try on the given broker. If it fails, what we believed about that broker is forgotten. */
  async ask<T>(address: string, work: (link: Link) => Promise<T>): Promise<T> {
    try {
      return await this.links.use(address, work);
    } catch (error) {
      if (error instanceof TransientError) this.doubt(address);
      throw error;
    }
  }

  askAny<T>(work: (link: Link) => Promise<T>): Promise<T> {
    return this.ask(this.informant, work);
  }

  knownLeader(key: string): string | undefined {
    return this.leaders.get(key);
  }

  forgetLeader(key: string): void {
    this.leaders.delete(key);
  }

  /** One try. */
  async leader(place: Place): Promise<string> {
    const key = keyOf(place);
    for (let waitedMs = 0; !this.leaders.has(key); waitedMs += LONGEST_PAUSE_MS) {
      const count = await this.lookUp(place.topic);
      if (count !== undefined && place.partition >= 0 && place.partition < count) break;
      if (count !== undefined || waitedMs >= NEW_TOPIC_MS)
        throw noSuchPartition(place.topic, place.partition);
      await this.pause(LONGEST_PAUSE_MS);
    }
    const leader = this.leaders.get(key);
    if (!leader) throw new TransientError(`${key} has no leader`);
    return leader;
  }

  /** Learns a topic's leaders, and returns how many partitions it has. One try, shared by those who ask at once. */
  lookUp(topic: string): Promise<number | undefined> {
    const running = this.lookups.get(topic);
    if (running) return running;
    const lookup = this.metadata([topic])
      .then((metadata) => partitionsIn(metadata, topic))
      .finally(() => this.lookups.delete(topic));
    this.lookups.set(topic, lookup);
    return lookup;
  }

  async metadata(topics: readonly string[]): Promise<Metadata> {
    const metadata = await this.askAny((link) => link.call((broker) => broker.metadata([...topics])));
    const brokers = new Map(metadata.brokers.map((broker) => [broker.nodeId, addressOf(broker)]));
    this.addresses = [...new Set([...this.options.brokers, ...brokers.values()])];
    for (const { topic, partitionMetadata } of metadata.topicMetadata) {
      for (const { partitionId, leader } of partitionMetadata) {
        const key = keyOf({ topic, partition: partitionId });
        const address = brokers.get(leader);
        if (address) this.leaders.set(key, address);
        else this.leaders.delete(key);
      }
    }
    return metadata;
  }

  close(): void {
    this.closed = true;
    this.links.close();
    for (const wake of this.sleepers) wake();
  }

  private doubt(address: string): void {
    this.links.dropIdle(address);
    for (const [key, leader] of this.leaders) if (leader === address) this.leaders.delete(key);
    if (address !== this.informant) return;
    this.informant = this.addresses[(this.addresses.indexOf(address) + 1) % this.addresses.length] ?? address;
  }
}

export function partitionsIn(metadata: Metadata, topic: string): number | undefined {
  const found = metadata.topicMetadata.find((entry) => entry.topic === topic);
  if (!found || found.topicErrorCode === CODES.unknownTopic) return undefined;
  if (found.topicErrorCode !== 0) throw failureOf(found.topicErrorCode, `to describe ${topic}`);
  return found.partitionMetadata.length;
}
