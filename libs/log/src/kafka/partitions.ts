import { OffsetOutOfRangeError } from '../errors';
import type { Bounds, LogRecord } from '../log';
import type { Cluster } from './cluster';
import type { Link } from './connections/link';
import { CODES, succeeded } from './failures';
import { readBatches } from './wire/record-batch';
import { fetchRequest, keyOf, type Place } from './wire/requests';

const LATEST = -1;
const EARLIEST = -2;
/** Each request in flight takes a socket. */
const AT_ONCE = 3;
const TRIM_WAIT_MS = 3000;

async function offsetAt(link: Link, { topic, partition }: Place, timestamp: number): Promise<number> {
  const topics = [{ topic, partitions: [{ partition, timestamp }] }];
  const { responses } = await link.call((broker) => broker.listOffsets({ isolationLevel: 0, topics }));
  return Number(succeeded(responses[0]?.partitions[0], `the offsets of ${topic}/${partition}`).offset);
}

async function boundsOn(link: Link, place: Place): Promise<Bounds> {
  return { start: await offsetAt(link, place, EARLIEST), end: await offsetAt(link, place, LATEST) };
}

/** The requests about one partition that are answered at once. */
export class Partitions {
  private free = AT_ONCE;
  private readonly waiting: (() => void)[] = [];

  constructor(private readonly cluster: Cluster) {}

  bounds(place: Place): Promise<Bounds> {
    return this.onLeader(place, (link) => boundsOn(link, place));
  }

  /** Throws if the offset is out of range. A deposed leader may think so wrongly, so the leader is sought anew. */
  async checkRange(place: Place, offset: number): Promise<void> {
    this.cluster.forgetLeader(keyOf(place));
    const bounds = await this.bounds(place);
    if (offset >= bounds.start && offset <= bounds.end) return;
    throw new OffsetOutOfRangeError(place.topic, place.partition, offset, bounds);
  }

  async read(place: Place, from: number): Promise<LogRecord[]> {
    for (let offset = from; ;) {
      const fetched = await this.onLeader(place, async (link) => {
        const [answer] = await link.send(fetchRequest([{ ...place, offset }], 0));
        if (answer?.errorCode === CODES.offsetOutOfRange) return undefined;
        const batch = readBatches(succeeded(answer, `a read of ${keyOf(place)}`).batches, offset);
        // A new leader shows too early an end for a moment. Asked for its offsets, it owns up to that.
        if (batch.next === offset && (await offsetAt(link, place, LATEST)) > offset)
          return { ...batch, more: true };
        return { ...batch, more: batch.next > offset };
      });
      if (!fetched) await this.checkRange(place, offset);
      else if (fetched.records.length > 0 || !fetched.more) return fetched.records;
      else offset = fetched.next;
    }
  }

  trim(place: Place, before: number): Promise<void> {
    return this.onLeader(place, async (link) => {
      const { start, end } = await boundsOn(link, place);
      const offset = Math.min(before, end);
      if (offset <= start) return;
      const request = {
        topics: [{ topic: place.topic, partitions: [{ partition: place.partition, offset }] }],
      };
      const { topics } = await link.call((broker) => broker.deleteRecords(request), TRIM_WAIT_MS);
      const code = topics[0]?.partitions[0]?.errorCode;
      // The log may keep what it is allowed to forget, so a refusal is no failure.
      if (code !== 0) this.cluster.warn(`Kafka did not trim ${keyOf(place)} (error ${code}).`);
    });
  }

  private onLeader<T>(place: Place, work: (link: Link) => Promise<T>): Promise<T> {
    return this.cluster.retrying(async () => {
      if (this.free > 0) this.free--;
      else await new Promise<void>((resolve) => this.waiting.push(resolve));
      try {
        return await this.cluster.ask(await this.cluster.leader(place), work);
      } finally {
        const next = this.waiting.shift();
        if (next) next();
        else this.free++;
      }
    });
  }
}
