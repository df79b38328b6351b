import { asError, checkSize, LogClosedError } from '../errors';
import type { NewRecord } from '../log';
import type { Cluster } from './cluster';
import { succeeded, TransientError } from './failures';
import { RECORD_OVERHEAD_BYTES, type SizedRecord } from './wire/record-batch';
import { keyOf, type Place, produceRequest } from './wire/requests';

/** Under the 1 MiB that a broker takes by default. */
export const BATCH_BYTES = 1_000_000;
const ROUND_BYTES = 4_000_000;
/** Writers hold back long before this. */
const QUEUE_BYTES = 256_000_000;

interface Append {
  unstored: number;
  failed: boolean;
  readonly resolve: () => void;
  readonly reject: (error: Error) => void;
}

interface Queued extends SizedRecord, Place {
  readonly bytes: number;
  readonly append: Append;
}

interface Batch extends Place {
  readonly key: string;
  records: Queued[];
  bytes: number;
}

/**
 * The one send loop. A round takes what has queued, and is stored before the next begins, so order holds
 * through any retry. A link that fails is never used again.
 */
export class Producer {
  private queue: Queued[] = [];
  private queuedBytes = 0;
  private running = false;

  constructor(private readonly cluster: Cluster) {}

  append(records: readonly NewRecord[]): Promise<void> {
    return new Promise((resolve, reject) => {
      if (records.length === 0) return resolve();
      records.forEach(checkSize);
      if (this.queuedBytes > QUEUE_BYTES) throw new Error('too much is waiting to be sent to Kafka');
      const append = { unstored: records.length, failed: false, resolve, reject };
      for (const { topic, partition, key, value } of records) {
        const keyBytes = Buffer.byteLength(key);
        const valueBytes = Buffer.byteLength(value);
        const bytes = keyBytes + valueBytes + RECORD_OVERHEAD_BYTES;
        this.queue.push({
          topic: this.cluster.fullName(topic),
          partition,
          key,
          value,
          keyBytes,
          valueBytes,
          bytes,
          append,
        });
        this.queuedBytes += bytes;
      }
      if (!this.running) void this.run();
    });
  }

  close(): void {
    fail(this.queue.splice(0), new LogClosedError());
  }

  private async run(): Promise<void> {
    this.running = true;
    while (this.queue.length > 0) {
      const round = this.takeRound();
      try {
        await this.cluster.retrying(() => this.attempt(round));
      } catch (error) {
        for (const batch of round) fail(batch.records, asError(error));
      }
    }
    this.running = false;
  }

  private takeRound(): Set<Batch> {
    const batches = new Map<string, Batch>();
    let taken = 0;
    let bytes = 0;
    for (const record of this.queue) {
      const key = keyOf(record);
      const batch = batches.get(key) ?? {
        topic: record.topic,
        partition: record.partition,
        key,
        records: [],
        bytes: 0,
      };
      if (bytes > ROUND_BYTES || (batch.bytes > 0 && batch.bytes + record.bytes > BATCH_BYTES)) break;
      taken++;
      bytes += record.bytes;
      if (record.append.failed) continue;
      batch.records.push(record);
      batch.bytes += record.bytes;
      batches.set(key, batch);
    }
    this.queue = this.queue.slice(taken);
    this.queuedBytes -= bytes;
    return new Set(batches.values());
  }

  /** Removes from the round what it stores. */
  private async attempt(round: Set<Batch>): Promise<void> {
    for (const batch of round) if (!this.cluster.knownLeader(batch.key)) await this.locate(batch, round);
    const byLeader = new Map<string, Batch[]>();
    for (const batch of round) {
      const leader = this.cluster.knownLeader(batch.key);
      if (!leader) throw new TransientError(`${batch.key} has no leader`);
      if (!byLeader.get(leader)?.push(batch)) byLeader.set(leader, [batch]);
    }
    const sends = [...byLeader].map(([leader, batches]) => this.send(leader, batches, round));
    for (const result of await Promise.allSettled(sends))
      if (result.status === 'rejected') throw result.reason;
  }

  /** A partition that is not there fails the appends that name it, and spares the others in the round. */
  private async locate(batch: Batch, round: Set<Batch>): Promise<void> {
    try {
      await this.cluster.leader(batch);
    } catch (error) {
      if (error instanceof TransientError) throw error;
      fail(batch.records, asError(error));
      for (const other of round) {
        other.records = other.records.filter(({ append }) => !append.failed);
        if (other.records.length === 0) round.delete(other);
      }
    }
  }

  private async send(leader: string, batches: readonly Batch[], round: Set<Batch>): Promise<void> {
    const outcomes = await this.cluster.ask(leader, (link) => link.send(produceRequest(batches)));
    const outcomeOf = (batch: Batch) =>
      outcomes.find((o) => o.partition === batch.partition && o.topic === batch.topic);
    for (const batch of batches) {
      if (outcomeOf(batch)?.errorCode !== 0) {
        this.cluster.forgetLeader(batch.key);
        continue;
      }
      round.delete(batch);
      for (const { append } of batch.records) if (--append.unstored === 0) append.resolve();
    }
    const refused = batches.find((batch) => round.has(batch));
    if (refused) succeeded(outcomeOf(refused), `a write to ${refused.key}`);
  }
}

function fail(records: readonly Queued[], error: Error): void {
  for (const { append } of records) {
    append.failed = true;
    append.reject(error);
  }
}
