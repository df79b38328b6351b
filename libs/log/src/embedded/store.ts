import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '@killcord/contracts';
import { asError, checkPartitionCount, checkSize, noSuchPartition } from '../errors';
import type { NewRecord, TopicSpec } from '../log';
import { Partition, type PartitionOptions } from './partition';
import { segmentPath } from './segment';

const TOPIC_NAME = /^\w[\w.-]*$/;

/** The topics in a folder, as TOPIC/PARTITION/OFFSET.log. */
export class Store {
  private readonly topics = new Map<string, Partition[]>();
  private broken: Error | undefined;

  constructor(
    private readonly dir: string,
    readonly options: PartitionOptions,
  ) {}

  /** Opens every topic now, so that damage is found before anything is written. */
  openAll(): void {
    mkdirSync(this.dir, { recursive: true });
    for (const name of readdirSync(this.dir)) this.topic(name);
  }

  topic(name: string): readonly Partition[] | undefined {
    const known = this.topics.get(name);
    if (known) return known;
    const dir = join(this.dir, name);
    if (!TOPIC_NAME.test(name) || !existsSync(join(dir, '0'))) return undefined;
    const count = readdirSync(dir).filter((entry) => /^\d+$/.test(entry)).length;
    const partitions: Partition[] = [];
    try {
      for (let i = 0; i < count; i++)
        partitions.push(new Partition(join(dir, `${i}`), name, i, this.options));
    } catch (error) {
      for (const partition of partitions) partition.close();
      throw error;
    }
    this.topics.set(name, partitions);
    return partitions;
  }

  partition(topic: string, index: number): Partition {
    const partition = this.topic(topic)?.[index];
    if (!partition) throw noSuchPartition(topic, index);
    return partition;
  }

  ensureTopic(spec: TopicSpec): void {
    const existing = this.topic(spec.name);
    if (existing) return checkPartitionCount(spec, existing.length);
    this.checkWritable();
    if (!TOPIC_NAME.test(spec.name)) throw new Error(`${spec.name} is not a topic name`);
    // Built aside and then renamed, so that a crash leaves the whole topic or none.
    const draft = join(this.dir, '.draft');
    rmSync(draft, { recursive: true, force: true });
    for (let i = 0; i < spec.partitions; i++) {
      mkdirSync(join(draft, `${i}`), { recursive: true });
      writeFileSync(segmentPath(join(draft, `${i}`), 0), '');
    }
    renameSync(draft, join(this.dir, spec.name));
  }

  /** Stores all of the records or none. */
  append(records: readonly NewRecord[]): void {
    this.checkWritable();
    const writes = new Map<Partition, NewRecord[]>();
    for (const record of records) {
      checkSize(record);
      const partition = this.partition(record.topic, record.partition);
      if (!writes.get(partition)?.push(record)) writes.set(partition, [record]);
    }
    const undos: (() => void)[] = [];
    try {
      for (const [partition, batch] of writes) {
        undos.push(partition.prepare());
        partition.write(batch);
      }
    } catch (cause) {
      throw this.rollBack(undos, cause);
    }
    for (const partition of writes.keys()) for (const watcher of partition.watchers) watcher();
  }

  trim(topic: string, index: number, offset: number): void {
    this.checkWritable();
    this.partition(topic, index).trim(offset);
  }

  close(): void {
    for (const partitions of this.topics.values()) for (const partition of partitions) partition.close();
    this.topics.clear();
  }

  private rollBack(undos: readonly (() => void)[], cause: unknown): Error {
    const error = new UserError(`The log in ${this.dir} cannot be written: ${asError(cause).message}`, {
      cause,
    });
    try {
      for (const undo of undos) undo();
    } catch {
      // Writing on after half a record would turn a torn end into damage.
      this.broken = error;
    }
    return error;
  }

  private checkWritable(): void {
    if (this.options.readOnly) throw new Error(`the log in ${this.dir} is open for reading only`);
    if (this.broken) throw this.broken;
  }
}
