import type { Follower, Log, LogRecord, NewRecord } from '../log';

export function record(topic: string, partition: number, value: string, key = 'writer'): NewRecord {
  return { topic, partition, key, value };
}

export function numbered(count: number): string[] {
  return Array.from({ length: count }, (_, i) => `${i}`);
}

export function valuesOf(records: readonly LogRecord[]): string[] {
  return records.map(({ value }) => value);
}

export async function readAll(log: Log, topic: string, partition: number, from = 0): Promise<LogRecord[]> {
  const all: LogRecord[] = [];
  for (let batch; (batch = await log.read(topic, partition, from + all.length)).length > 0;)
    all.push(...batch);
  return all;
}

export interface Watched {
  readonly values: string[];
  readonly offsets: number[];
  readonly errors: Error[];
  readonly follower: Follower;
}

/** Follows a partition and keeps what comes. `after` runs at the end of each batch. */
export function watch(
  log: Log,
  topic: string,
  partition: number,
  from: number,
  after?: () => void | Promise<void>,
): Watched {
  const seen = { values: [] as string[], offsets: [] as number[], errors: [] as Error[] };
  const follower = log.follow(topic, partition, from, {
    onRecords(records) {
      seen.values.push(...valuesOf(records));
      seen.offsets.push(...records.map(({ offset }) => offset));
      return after?.();
    },
    onError: (error) => seen.errors.push(error),
  });
  return { ...seen, follower };
}
