import {
  type Log,
  type LogRecord,
  type NewRecord,
  OffsetOutOfRangeError,
  type TopicSpec,
} from '@killcord/log';
import type { Random } from './random';
import type { Scheduler } from './scheduler';
import { type LinkQuality, VirtualLogClient } from './virtual-log-client';

interface StoredPartition {
  start: number;
  readonly records: LogRecord[];
  readonly watchers: Set<() => void>;
}

export interface Member {
  readonly notify: (partitions: number[]) => void;
  partitions: number[];
}

const BATCH_RECORDS = 100;

/** The log's side: topics in memory, stamped with virtual time. */
export class VirtualLog {
  /** While set, the log serves nobody. */
  stalled = false;
  /** The longest that the copy of a repeated append takes to land. */
  lateCopyMs = 3000;
  /** How long a group takes to notice that a member has crashed. */
  groupSessionMs = 2500;
  private readonly topics = new Map<string, StoredPartition[]>();
  private readonly groups = new Map<string, Member[]>();

  constructor(
    readonly scheduler: Scheduler,
    readonly random: Random,
  ) {}

  createTopics(specs: readonly TopicSpec[]): void {
    for (const { name, partitions } of specs) {
      const empty = (): StoredPartition => ({ start: 0, records: [], watchers: new Set() });
      if (!this.topics.has(name)) this.topics.set(name, Array.from({ length: partitions }, empty));
    }
  }

  partitionCount(topic: string): number | undefined {
    return this.topics.get(topic)?.length;
  }

  partition(topic: string, partition: number): StoredPartition {
    const stored = this.topics.get(topic)?.[partition];
    if (!stored) throw new Error(`there is no partition ${topic}/${partition}`);
    return stored;
  }

  /** Everything ever stored there, trimmed or not. A test may damage it. */
  records(topic: string, partition: number): LogRecord[] {
    return this.partition(topic, partition).records;
  }

  /** One batch, as a client would be given it. */
  slice(topic: string, partition: number, from: number): LogRecord[] {
    const { start, records } = this.partition(topic, partition);
    if (from < start) throw new OffsetOutOfRangeError(topic, partition, from, { start, end: records.length });
    return records.slice(from, from + BATCH_RECORDS);
  }

  store({ topic, partition, key, value }: NewRecord): void {
    const { records, watchers } = this.partition(topic, partition);
    records.push({ offset: records.length, timestamp: this.scheduler.now(), key, value });
    for (const wake of watchers) wake();
  }

  connect(link: LinkQuality = { maxDelayMs: 1, repeatChance: 0, cut: false }): VirtualLogClient {
    return new VirtualLogClient(this, link);
  }

  /** Reads what is stored now, with no delay, while virtual time stands still. */
  direct(): Pick<Log, 'read' | 'bounds' | 'partitionCount'> {
    return {
      partitionCount: (topic) => Promise.resolve(this.partitionCount(topic)),
      read: (topic, partition, from) =>
        Promise.resolve(this.records(topic, partition).slice(from, from + BATCH_RECORDS)),
      bounds: (topic, partition) => {
        const { start, records } = this.partition(topic, partition);
        return Promise.resolve({ start, end: records.length });
      },
    };
  }

  /** Adds or removes a member, and moves as few partitions as leave the shares even. */
  regroup(group: string, topic: string, change: (members: Member[]) => Member[]): void {
    const members = change(this.groups.get(group) ?? []);
    this.groups.set(group, members);
    const count = this.partitionCount(topic) ?? 0;
    for (const member of members)
      member.partitions = member.partitions.slice(0, Math.ceil(count / members.length));
    for (let partition = 0; partition < count; partition++) {
      if (members.some(({ partitions }) => partitions.includes(partition))) continue;
      members.toSorted((a, b) => a.partitions.length - b.partitions.length)[0]?.partitions.push(partition);
    }
    for (const member of members) member.notify([...member.partitions]);
  }
}
