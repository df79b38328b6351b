import {
  type Bounds,
  type FollowHandlers,
  type Log,
  type LogRecord,
  type NewRecord,
  OffsetOutOfRangeError,
  type TopicSpec,
} from '@killcord/log';
import type { Random } from './random';
import type { Scheduler } from './scheduler';

/** How a client's link to the log behaves. It may be changed at any time. */
export interface LinkQuality {
  /** Each trip takes from 0 to this long. */
  maxDelayMs: number;
  /** How often an append is stored twice, as after a retry. The copy may land long afterwards. */
  repeatChance: number;
  /** While set, nothing passes either way. What was sent arrives when it is cleared, even from a closed client. */
  cut: boolean;
  /** While set, what is appended to this topic waits on its way. It then arrives, even from a closed client. */
  heldTopic?: string;
}

interface StoredPartition {
  start: number;
  readonly records: LogRecord[];
  readonly watchers: Set<() => void>;
}

interface Member {
  readonly notify: (partitions: number[]) => void;
  partitions: number[];
}

const BATCH_RECORDS = 100;
const RETRY_MS = 20;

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

/** One client's connection to the virtual log. */
export class VirtualLogClient implements Log {
  /** Set before `close` when the client crashed: its groups then learn of it only by timeout. */
  crashed = false;
  private closed = false;
  private appends: Promise<void> = Promise.resolve();
  private readonly cleanups = new Set<() => void>();

  constructor(
    private readonly log: VirtualLog,
    private readonly link: LinkQuality,
  ) {}

  ensureTopics(topics: readonly TopicSpec[]): Promise<void> {
    return this.call(() => this.log.createTopics(topics));
  }

  partitionCount(topic: string): Promise<number | undefined> {
    return this.call(() => this.log.partitionCount(topic));
  }

  /** Each partition's share travels by itself, so a crash can leave an append stored in part. */
  append(records: readonly NewRecord[]): Promise<void> {
    const shares = new Map<string, NewRecord[]>();
    for (const record of records) {
      const key = `${record.topic}/${record.partition}`;
      shares.set(key, [...(shares.get(key) ?? []), record]);
    }
    const sent = this.appends.then(async () => {
      await Promise.all([...shares.values()].map((share) => this.sendShare(share)));
    });
    this.appends = sent.catch(() => undefined);
    return sent;
  }

  read(topic: string, partition: number, from: number): Promise<LogRecord[]> {
    return this.call(() => this.slice(topic, partition, from));
  }

  bounds(topic: string, partition: number): Promise<Bounds> {
    return this.call(() => {
      const { start, records } = this.log.partition(topic, partition);
      return { start, end: records.length };
    });
  }

  trim(topic: string, partition: number, offset: number): Promise<void> {
    return this.call(() => {
      const stored = this.log.partition(topic, partition);
      stored.start = Math.max(stored.start, offset);
    });
  }

  follow(topic: string, partition: number, from: number, handlers: FollowHandlers) {
    const stored = this.log.partition(topic, partition);
    let next = from;
    let fetching = false;
    const stop = () => {
      stored.watchers.delete(wake);
      this.cleanups.delete(stop);
    };
    const deliver = async () => {
      if (!stored.watchers.has(wake)) return;
      const records = this.slice(topic, partition, next);
      next += records.length;
      await handlers.onRecords(records);
      fetching = false;
      wake();
    };
    const wake = () => {
      if (fetching || next >= stored.records.length) return;
      fetching = true;
      this.travel(() => void deliver().catch((error: Error) => handlers.onError(error)));
    };
    stored.watchers.add(wake);
    this.cleanups.add(stop);
    wake();
    return { stop };
  }

  joinGroup(group: string, topic: string, onAssigned: (partitions: readonly number[]) => void) {
    let left = false;
    const member: Member = {
      partitions: [],
      notify: () => this.travel(() => left || onAssigned([...member.partitions])),
    };
    const remove = () =>
      this.log.regroup(group, topic, (members) => members.filter((other) => other !== member));
    const leave = () => {
      left = true;
      this.cleanups.delete(leave);
      this.log.scheduler.after(this.crashed || this.link.cut ? this.log.groupSessionMs : 0, remove);
    };
    this.cleanups.add(leave);
    this.travel(() => left || this.log.regroup(group, topic, (members) => [...members, member]));
    return { leave: () => Promise.resolve(leave()) };
  }

  close(): Promise<void> {
    this.closed = true;
    for (const cleanup of this.cleanups) cleanup();
    return Promise.resolve();
  }

  private sendShare(share: readonly NewRecord[]): Promise<void> {
    const held = () => this.link.heldTopic === share[0]?.topic;
    if (this.closed || !held()) return this.call(() => this.storeShare(share));
    return new Promise((resolve) => {
      const arrive = () => {
        if (held()) return void this.log.scheduler.after(RETRY_MS, () => this.travel(arrive));
        this.storeShare(share);
        this.travel(resolve);
      };
      this.travel(arrive);
    });
  }

  private storeShare(share: readonly NewRecord[]): void {
    const { random, scheduler } = this.log;
    const store = () => share.forEach((record) => this.log.store(record));
    store();
    if (!random.chance(this.link.repeatChance)) return;
    scheduler.after(random.chance(0.5) ? 0 : random.between(0, this.log.lateCopyMs), () =>
      this.travel(store),
    );
  }

  private slice(topic: string, partition: number, from: number): LogRecord[] {
    const { start, records } = this.log.partition(topic, partition);
    if (from < start) throw new OffsetOutOfRangeError(topic, partition, from, { start, end: records.length });
    return records.slice(from, from + BATCH_RECORDS);
  }

  /** There and back. A request that a closed client had in flight may or may not arrive. */
  private call<T>(serve: () => T): Promise<T> {
    return new Promise((resolve, reject: (error: Error) => void) => {
      if (this.closed) return reject(new Error('the log is closed'));
      this.travel(() => {
        if (this.closed && this.log.random.chance(0.5)) return reject(new Error('the log is closed'));
        try {
          const result = serve();
          this.travel(() => resolve(result));
        } catch (error) {
          reject(error as Error);
        }
      });
    });
  }

  private travel(arrive: () => unknown): void {
    const { scheduler, random } = this.log;
    const attempt = () => {
      if (this.link.cut || this.log.stalled) scheduler.after(RETRY_MS, attempt);
      else arrive();
    };
    scheduler.after(random.between(0, this.link.maxDelayMs), attempt);
  }
}
