import { LogClosedError } from '../errors';
import type {
  Bounds,
  Follower,
  FollowHandlers,
  Log,
  LogRecord,
  Membership,
  NewRecord,
  TopicSpec,
} from '../log';
import { Cluster } from './cluster';
import { Fetcher } from './fetcher';
import { GroupMember } from './group-member';
import type { KafkaOptions } from './options';
import { Partitions } from './partitions';
import { Producer } from './producer';
import { ensureTopics } from './topics';
import type { Place } from './wire/requests';

/** A fetch costs the broker and its reader far more than the few records that a prompt one brings. */
const GATHER_MS = 20;

export class KafkaConnection implements Log {
  private readonly cluster: Cluster;
  private readonly producer: Producer;
  private readonly partitions: Partitions;
  private readonly prompt: Fetcher;
  private readonly unhurried: Fetcher;
  private readonly members = new Set<Membership>();
  private closed = false;

  constructor(
    clientId: string,
    options: KafkaOptions,
    private readonly onClosed: () => void,
  ) {
    this.cluster = new Cluster(clientId, options);
    this.producer = new Producer(this.cluster);
    this.partitions = new Partitions(this.cluster);
    this.prompt = new Fetcher(this.cluster, this.partitions);
    this.unhurried = new Fetcher(this.cluster, this.partitions, GATHER_MS);
  }

  ensureTopics(topics: readonly TopicSpec[]): Promise<void> {
    return ensureTopics(this.cluster, topics);
  }

  partitionCount(topic: string): Promise<number | undefined> {
    return this.cluster.retrying(() => this.cluster.lookUp(this.cluster.fullName(topic)));
  }

  append(records: readonly NewRecord[]): Promise<void> {
    return this.closed ? Promise.reject(new LogClosedError()) : this.producer.append(records);
  }

  follow(topic: string, partition: number, from: number, handlers: FollowHandlers): Follower {
    const fetcher = handlers.unhurried ? this.unhurried : this.prompt;
    const follower = fetcher.follow(this.place(topic, partition), from, handlers);
    if (this.closed) follower.stop();
    return follower;
  }

  read(topic: string, partition: number, from: number): Promise<LogRecord[]> {
    return this.partitions.read(this.place(topic, partition), from);
  }

  bounds(topic: string, partition: number): Promise<Bounds> {
    return this.partitions.bounds(this.place(topic, partition));
  }

  trim(topic: string, partition: number, offset: number): Promise<void> {
    return this.partitions.trim(this.place(topic, partition), offset);
  }

  joinGroup(group: string, topic: string, onAssigned: (partitions: readonly number[]) => void): Membership {
    if (this.closed) return { leave: () => Promise.resolve() };
    const member = new GroupMember(this.cluster.clientId, this.cluster.options, { group, topic }, onAssigned);
    this.members.add(member);
    return { leave: () => member.leave().finally(() => this.members.delete(member)) };
  }

  async close(): Promise<void> {
    this.closed = true;
    this.prompt.close();
    this.unhurried.close();
    this.producer.close();
    this.cluster.close();
    await Promise.all([...this.members].map((member) => member.leave()));
    this.onClosed();
  }

  private place(topic: string, partition: number): Place {
    return { topic: this.cluster.fullName(topic), partition };
  }
}
