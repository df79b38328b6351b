import { packRecord, type Topic, type TopicMessages } from '@killcord/contracts';
import { type Log, MAX_RECORD_BYTES, type NewRecord } from '@killcord/log';
import type { Clock } from './host';

/** Even at three bytes a character, a record of this many fits the log. */
export const RECORD_CHARS = 250_000;

/** A record takes no more messages past this, which keeps its text out of V8's slow space for large objects. */
const FULL_CHARS = 100_000;

/** Above this much unstored output, whoever feeds the writer should stop reading its input. */
const CONGESTED_CHARS = 1_500_000;

interface Lane {
  readonly topic: Topic;
  readonly partition: number;
  seq: number;
  messages: string[];
  chars: number;
}

/**
 * One incarnation's output. It packs the messages that queue up into numbered records, with one append
 * in flight. Order holds within a partition; to order writes across partitions, wait for `stored`.
 */
export class Writer {
  private readonly lanes = new Map<Topic, Lane[]>();
  private readonly open = new Set<Lane>();
  private sealed: NewRecord[] = [];
  private queuedChars = 0;
  private flyingChars = 0;
  private queuedWaiters: (() => void)[] = [];
  private flyingWaiters: (() => void)[] = [];
  private scheduled = false;

  constructor(
    private readonly name: string,
    private readonly log: Pick<Log, 'append'>,
    private readonly clock: Pick<Clock, 'soon'>,
    private readonly onError: (error: unknown) => void,
  ) {}

  get congested(): boolean {
    return this.queuedChars + this.flyingChars > CONGESTED_CHARS;
  }

  send<T extends Topic>(topic: T, partition: number, message: TopicMessages[T]): void {
    this.sendJson(topic, partition, JSON.stringify(message));
  }

  /** Sends the same message to partitions 0 to `partitions` - 1. */
  broadcast<T extends Topic>(topic: T, partitions: number, message: TopicMessages[T]): void {
    const json = JSON.stringify(message);
    for (let partition = 0; partition < partitions; partition++) this.sendJson(topic, partition, json);
  }

  sendJson(topic: Topic, partition: number, json: string): void {
    if (json.length > RECORD_CHARS && Buffer.byteLength(json) > MAX_RECORD_BYTES - 1000) {
      throw new Error(`a message for ${topic} is too large for a record: ${json.slice(0, 100)}`);
    }
    const lane = this.lane(topic, partition);
    if (lane.chars + json.length > FULL_CHARS) this.sealLane(lane);
    if (lane.messages.length === 0) this.open.add(lane);
    lane.messages.push(json);
    lane.chars += json.length + 1;
    this.queuedChars += json.length + 1;
    this.schedule();
  }

  /** Ends the partition's current record, and returns the `seq` of the last record made for it. */
  seal(topic: Topic, partition: number): number {
    const lane = this.lane(topic, partition);
    this.sealLane(lane);
    return lane.seq;
  }

  /** Resolves once everything sent so far is on the log. */
  stored(): Promise<void> {
    return new Promise((resolve) => {
      if (this.queuedChars > 0) this.queuedWaiters.push(resolve);
      else if (this.flyingChars > 0) this.flyingWaiters.push(resolve);
      else resolve();
    });
  }

  /** A record that goes around the queue, for the last words of an incarnation. */
  lastRecord<T extends Topic>(topic: T, partition: number, message: TopicMessages[T]): NewRecord {
    return this.record(this.lane(topic, partition), [JSON.stringify(message)]);
  }

  private lane(topic: Topic, partition: number): Lane {
    let lanes = this.lanes.get(topic);
    if (!lanes) this.lanes.set(topic, (lanes = []));
    return (lanes[partition] ??= { topic, partition, seq: 0, messages: [], chars: 0 });
  }

  private record(lane: Lane, messages: string[]): NewRecord {
    const value = packRecord(this.name, ++lane.seq, messages);
    return { topic: lane.topic, partition: lane.partition, key: this.name, value };
  }

  private sealLane(lane: Lane): void {
    if (lane.messages.length === 0) return;
    this.sealed.push(this.record(lane, lane.messages));
    lane.messages = [];
    lane.chars = 0;
    this.open.delete(lane);
  }

  private schedule(): void {
    if (this.scheduled || this.flyingChars > 0 || this.queuedChars === 0) return;
    this.scheduled = true;
    this.clock.soon(() => this.flush());
  }

  private flush(): void {
    this.scheduled = false;
    for (const lane of this.open) this.sealLane(lane);
    const records = this.sealed;
    this.sealed = [];
    this.flyingChars = this.queuedChars;
    this.queuedChars = 0;
    this.flyingWaiters = this.queuedWaiters;
    this.queuedWaiters = [];
    this.log.append(records).then(() => {
      this.flyingChars = 0;
      for (const resolve of this.flyingWaiters.splice(0)) resolve();
      this.schedule();
    }, this.onError);
  }
}
