import { asError } from '../errors';
import type { Membership } from '../log';
import { Cluster } from './cluster';
import { addressOf } from './connections/address';
import type { Broker, Joined } from './connections/kafkajs-internals';
import { Links } from './connections/links';
import { CODES, failureOf, succeeded, TransientError } from './failures';
import { groupProtocols, NO_SHARE, partitionsOf, shareOut } from './group-shares';
import type { KafkaOptions } from './options';

/** The first that the cluster allows. */
const SESSIONS_MS = [2500, 6000, 10_000, 30_000, 60_000];
/** A member hears of a rebalance only in answer to a heartbeat. */
const HEARTBEAT_MS = 150;
const REFUSED_PAUSE_MS = 1000;

/** A member of a consumer group that decides who owns what, and neither fetches nor commits. */
export class GroupMember implements Membership {
  /** Its own, so that leaving can cut short a join that the coordinator is holding. */
  private readonly cluster: Cluster;
  private readonly groupId: string;
  private readonly topic: string;
  private readonly sessionsMs = [...SESSIONS_MS];
  private coordinator: string | undefined;
  private lastCoordinator: string | undefined;
  private memberId = '';
  private share = NO_SHARE;
  private joined = false;
  private leaving: Promise<void> | undefined;

  constructor(
    clientId: string,
    options: KafkaOptions,
    names: { readonly group: string; readonly topic: string },
    private readonly onAssigned: (partitions: readonly number[]) => void,
  ) {
    this.cluster = new Cluster(clientId, options);
    this.groupId = this.cluster.fullName(names.group);
    this.topic = this.cluster.fullName(names.topic);
    void this.run();
  }

  leave(): Promise<void> {
    return (this.leaving ??= this.sayGoodbye());
  }

  private async run(): Promise<void> {
    while (!this.leaving) {
      try {
        await this.cluster.retrying(() => (this.joined ? this.heartbeat() : this.join()));
      } catch (error) {
        this.cluster.warn(`The group ${this.groupId} cannot be joined: ${asError(error).message}`);
        await this.cluster.pause(REFUSED_PAUSE_MS).catch(() => undefined);
      }
    }
  }

  private async heartbeat(): Promise<void> {
    await this.cluster.pause(HEARTBEAT_MS);
    const { groupId, memberId, share } = this;
    this.accepted(
      await this.ask((broker) =>
        broker.heartbeat({ groupId, memberId, groupGenerationId: share.generation }),
      ),
    );
  }

  private async join(): Promise<void> {
    const { groupId, topic } = this;
    const count = await this.cluster.lookUp(topic);
    if (count === undefined) throw new TransientError(`there is no topic ${topic} yet`);
    const sessionMs = this.sessionsMs[0] ?? 0;
    const request = { groupId, memberId: this.memberId, groupProtocols: groupProtocols(topic, this.share) };
    const timeouts = { sessionTimeout: sessionMs, rebalanceTimeout: sessionMs };
    // A cluster may hold a new group's first join back for 3 s.
    const joined = await this.ask(
      (broker) => broker.joinGroup({ ...request, ...timeouts }),
      sessionMs + 3000,
    );
    if (joined.errorCode === 0 || joined.errorCode === CODES.memberIdRequired)
      this.memberId = joined.memberId;
    if (this.accepted(joined)) await this.sync(joined, count, sessionMs);
  }

  private async sync(
    { generationId, leaderId, memberId, members }: Joined,
    count: number,
    waitMs: number,
  ): Promise<void> {
    const { groupId, topic, share: before } = this;
    const groupAssignment = leaderId === memberId ? shareOut(members, topic, count) : [];
    const synced = await this.ask(
      (broker) => broker.syncGroup({ groupId, generationId, memberId, groupAssignment }),
      waitMs,
    );
    if (!this.accepted(synced)) return;
    const partitions = partitionsOf(synced.memberAssignment, topic);
    this.joined = true;
    this.share = { generation: generationId, partitions };
    // In a generation that we missed, others may have been given what is now ours again.
    const unbroken = before !== NO_SHARE && generationId - before.generation <= 1;
    if (!unbroken || partitions.join() !== before.partitions.join()) this.report(partitions);
  }

  /** False if the answer calls for joining again. */
  private accepted({ errorCode }: { readonly errorCode: number }): boolean {
    if (errorCode === 0) return true;
    if (errorCode === CODES.unknownMember) {
      if (this.share.partitions.length > 0) this.report([]);
      this.memberId = '';
      this.share = NO_SHARE;
    } else if (errorCode === CODES.invalidSessionTimeout && this.sessionsMs.length > 1) {
      this.sessionsMs.shift();
    } else if (
      ![CODES.rebalancing, CODES.illegalGeneration, CODES.memberIdRequired].some((code) => code === errorCode)
    ) {
      this.coordinator = undefined;
      throw failureOf(errorCode, `a member of ${this.groupId}`);
    }
    this.joined = false;
    return false;
  }

  private report(partitions: readonly number[]): void {
    setImmediate(() => {
      if (!this.leaving) this.onAssigned(partitions);
    });
  }

  private async ask<T>(request: (broker: Broker) => Promise<T>, waitMs = 0): Promise<T> {
    const coordinator = (this.lastCoordinator = this.coordinator ?? (await this.findCoordinator()));
    this.coordinator = undefined;
    const answer = await this.cluster.ask(coordinator, (link) => link.call(request, waitMs));
    this.coordinator = coordinator;
    return answer;
  }

  private async findCoordinator(): Promise<string> {
    const request = { groupId: this.groupId, coordinatorType: 0 };
    const found = await this.cluster.askAny((link) =>
      link.call((broker) => broker.findGroupCoordinator(request)),
    );
    return addressOf(succeeded(found, `the coordinator of ${this.groupId}`).coordinator);
  }

  /** One try: if it fails, the session runs out instead. */
  private async sayGoodbye(): Promise<void> {
    const { cluster, groupId, memberId, lastCoordinator } = this;
    cluster.close();
    if (!memberId || !lastCoordinator) return;
    const links = new Links(cluster.clientId, cluster.options);
    await links
      .use(lastCoordinator, (link) => link.call((broker) => broker.leaveGroup({ groupId, memberId })))
      .catch(() => undefined);
    links.close();
  }
}
