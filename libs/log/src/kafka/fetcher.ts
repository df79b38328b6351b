import type { Follower, FollowHandlers } from '../log';
import type { Cluster } from './cluster';
import type { Link } from './connections/link';
import { Cursor } from './cursor';
import { CODES, failureOf, TransientError } from './failures';
import type { Partitions } from './partitions';
import { type Fetched, fetchRequest, keyOf, type Place } from './wire/requests';

const POLL_MS = 500;
const RETRY_MS = 50;
/** Overtaken polls are left to run out, which spares a reconnection, up to this many. */
const OVERTAKEN_POLLS = 3;

interface Wanted extends Place {
  readonly offset: number;
  readonly cursors: Cursor[];
}

interface Poll {
  readonly wanted: ReadonlyMap<string, Wanted>;
  link?: Link;
  abandoned?: boolean;
}

/**
 * An answer has room for only a few backlogs, so followers that have kept up go first. Otherwise a component
 * that is catching up on many partitions would read its own heartbeats too late to keep its lease.
 */
function inServingOrder({ wanted }: Poll): Wanted[] {
  const rank = ({ cursors }: Wanted) => Number(cursors.every(({ behind }) => behind));
  return [...wanted.values()].sort((a, b) => rank(a) - rank(b));
}

/**
 * Keeps one long poll on each broker for all the partitions followed there. A poll cannot be changed once
 * sent, so when a follower becomes ready that none covers, a new poll overtakes it on another link. A busy
 * follower polls apart instead, or each of its batches would cost the others their poll and in the end a link.
 */
export class Fetcher {
  /** Those served last come last, so that a long backlog cannot starve the others. */
  private readonly cursors = new Set<Cursor>();
  private readonly polls = new Set<Poll>();
  private scheduled = false;
  private broughtRecords = false;
  private readonly owner = {
    onReady: () => this.schedule(),
    onStopped: (cursor: Cursor) => this.cursors.delete(cursor),
  };

  constructor(
    private readonly cluster: Cluster,
    private readonly partitions: Partitions,
    /** The pause after a poll that brought records, unless someone is behind. */
    private readonly gatherMs = 0,
  ) {}

  follow(place: Place, from: number, handlers: FollowHandlers): Follower {
    const cursor = new Cursor(place, from, handlers, this.owner);
    this.cursors.add(cursor);
    this.schedule();
    return cursor;
  }

  close(): void {
    for (const cursor of this.cursors) cursor.stop();
  }

  /** A turn later, handlers that were done at once are ready again, and what they wrote has gone out first. */
  private schedule(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    setImmediate(() => {
      const gathers =
        this.gatherMs > 0 && this.broughtRecords && ![...this.cursors].some(({ behind }) => behind);
      if (gathers && this.cursors.size > 0) setTimeout(() => this.coverAll(), this.gatherMs);
      else this.coverAll();
    });
  }

  private coverAll(): void {
    this.scheduled = this.broughtRecords = false;
    for (const cursor of this.cursors) if (!cursor.held && !cursor.coveredBy) this.cover(cursor);
  }

  private cover(first: Cursor): void {
    const { cluster } = this;
    const leader = cluster.knownLeader(first.key);
    if (!leader) return first.holdFor(cluster.retrying(() => cluster.leader(first.place)));
    const wanted = new Map<string, Wanted>();
    const poll: Poll = { wanted };
    for (const cursor of this.cursors) {
      const { key, place, offset } = cursor;
      if (cursor.held || cluster.knownLeader(key) !== leader) continue;
      if (cursor.coveredBy && (cursor.behind || first.busy)) continue;
      // A fetch names a partition once. Its followers at other offsets get a poll of their own.
      if (key === first.key && offset !== first.offset) continue;
      const entry = wanted.get(key) ?? {
        topic: place.topic,
        partition: place.partition,
        offset,
        cursors: [],
      };
      if (entry.offset !== offset) continue;
      entry.cursors.push(cursor);
      wanted.set(key, entry);
      cursor.coveredBy = poll;
    }
    if (this.polls.size > OVERTAKEN_POLLS) this.abandonOvertaken();
    void this.run(leader, poll);
  }

  private abandonOvertaken(): void {
    const needed = new Set([...this.cursors].map((cursor) => cursor.coveredBy));
    const overtaken = [...this.polls].filter((poll) => !needed.has(poll));
    for (const poll of overtaken.slice(0, -OVERTAKEN_POLLS)) {
      this.polls.delete(poll);
      poll.abandoned = true;
      poll.link?.close(new Error('overtaken'));
    }
  }

  private async run(leader: string, poll: Poll): Promise<void> {
    this.polls.add(poll);
    try {
      const answers = await this.cluster.ask(leader, async (link) => {
        if (poll.abandoned) return [];
        poll.link = link;
        return link.send(fetchRequest(inServingOrder(poll), POLL_MS)).finally(() => (poll.link = undefined));
      });
      for (const answer of answers) this.hand(answer, poll.wanted.get(keyOf(answer)));
    } catch (error) {
      if (error instanceof TransientError) this.cluster.warn(`Still trying Kafka: ${error.message}`);
      for (const cursor of this.cursors) if (cursor.coveredBy === poll) this.recover(cursor, error);
    }
    this.polls.delete(poll);
    for (const cursor of this.cursors) if (cursor.coveredBy === poll) cursor.coveredBy = undefined;
    this.schedule();
  }

  private hand(answer: Fetched, wanted: Wanted | undefined): void {
    for (const cursor of wanted?.cursors ?? []) {
      if (!wanted || !cursor.wants(wanted.offset)) continue;
      if (answer.errorCode === CODES.offsetOutOfRange) {
        cursor.holdFor(this.partitions.checkRange(cursor.place, cursor.offset));
      } else if (answer.errorCode !== 0) {
        this.recover(cursor, failureOf(answer.errorCode, `a read of ${cursor.key}`));
      } else if (cursor.take(answer) && this.cursors.delete(cursor)) {
        this.cursors.add(cursor);
        this.broughtRecords = true;
      }
    }
  }

  private recover(cursor: Cursor, error: unknown): void {
    if (!(error instanceof TransientError)) return cursor.fail(error);
    this.cluster.forgetLeader(cursor.key);
    cursor.holdFor(this.cluster.pause(RETRY_MS));
  }
}
