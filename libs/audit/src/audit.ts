import {
  type Envelope,
  MESSAGE_SCHEMAS,
  placeOf,
  type Topic,
  type TopicMessages,
  unpackRecord,
  UnreadableRecordError,
} from '@killcord/contracts';
import { type Bounds, type Log, type LogRecord, OffsetOutOfRangeError } from '@killcord/log';
import { readRange } from '@killcord/runtime';
import type { AuditReport, Check, Counts, Finding } from './report';

export type AuditedLog = Pick<Log, 'read' | 'bounds' | 'partitionCount'>;

export interface AuditProgress {
  readonly records: number;
  readonly totalRecords: number;
}

/** One partition, as far as it reached when the audit began. */
export interface Span extends Bounds {
  readonly topic: Topic;
  readonly partition: number;
}

/** A record's messages, with undefined in place of each that breaks its schema. */
export type Checked<T extends Topic> = Envelope<TopicMessages[T] | undefined>;

const MAX_LISTED = 100;

/** One audit's reading of the log, and what it has found. */
export class Audit {
  readonly counts: Counts = {
    records: 0,
    events: 0,
    orders: 0,
    openOrders: 0,
    trades: 0,
    awayFills: 0,
    triggers: 0,
    snapshots: 0,
    fenced: 0,
  };
  private totalRecords = 0;
  private problems = 0;
  private readonly findings: Finding[] = [];
  private readonly notes: string[] = [];

  constructor(
    readonly log: AuditedLog,
    private readonly onProgress?: (progress: AuditProgress) => void,
  ) {}

  find(check: Check, place: string, text: string): void {
    if (++this.problems <= MAX_LISTED) this.findings.push({ check, place, text });
  }

  note(text: string): void {
    if (this.notes.length < MAX_LISTED) this.notes.push(text);
  }

  report(): AuditReport {
    const { problems, findings, notes, counts } = this;
    return { ok: problems === 0, problems, findings, notes, counts };
  }

  async spans(topic: Topic): Promise<Span[]> {
    const count = (await this.log.partitionCount(topic)) ?? 0;
    const spans: Span[] = [];
    for (let partition = 0; partition < count; partition++) {
      const bounds = await this.log.bounds(topic, partition);
      this.totalRecords += bounds.end - bounds.start;
      spans.push({ topic, partition, ...bounds });
    }
    return spans;
  }

  /** Ends early if a running venue trims what is being read. */
  async *records({ topic, partition, start, end }: Span): AsyncGenerator<LogRecord, void> {
    let next = start;
    try {
      for await (const record of readRange(this.log, topic, partition, start, end)) {
        next = record.offset + 1;
        const records = ++this.counts.records;
        this.onProgress?.({ records, totalRecords: this.totalRecords });
        yield record;
      }
      if (next < end) this.find('format', placeOf(topic, partition, next), 'It cannot be read.');
    } catch (error) {
      if (!(error instanceof OffsetOutOfRangeError)) throw error;
      this.note(`${topic}/${partition} was trimmed while it was being read, so some of it was not checked.`);
    }
  }

  /** Checks a record's envelope and messages. `onProblem` hears of each fault, with the message's index. */
  unpack<T extends Topic>(
    topic: T,
    partition: number,
    record: LogRecord,
    onProblem = (text: string, _index: number) =>
      this.find('format', placeOf(topic, partition, record.offset), text),
  ): Checked<T> | undefined {
    try {
      const envelope = unpackRecord<unknown>(record.value, 'The record');
      const messages = envelope.messages.map((message, index) => {
        const issue = MESSAGE_SCHEMAS[topic].safeParse(message).error?.issues[0];
        if (!issue) return message as TopicMessages[T];
        onProblem(`Message ${index} is malformed: ${issue.path.join('.') || 'it'}: ${issue.message}.`, index);
        return undefined;
      });
      return { ...envelope, messages };
    } catch (error) {
      // A newer format is passed on: this build cannot say whether such a log is sound.
      if (!(error instanceof UnreadableRecordError)) throw error;
      onProblem(`${error.message}.`, 0);
      return undefined;
    }
  }
}
