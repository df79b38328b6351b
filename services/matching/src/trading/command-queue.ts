import { Command, type Envelope, placeOf, unpackRecord, UnreadableRecordError } from '@killcord/contracts';
import { type LogRecord, MAX_RECORD_BYTES } from '@killcord/log';
import type { BookState } from '@killcord/replica';

/** The events that answer a command repeat most of it, and each must fit a record. */
const LARGEST_COMMAND_BYTES = MAX_RECORD_BYTES - 100_000;

export type Step =
  | { readonly is: 'command'; readonly command: Command; readonly offset: number; readonly index: number }
  | { readonly is: 'unreadable'; readonly problem: string; readonly offset: number; readonly index: number }
  | { readonly is: 'consumed'; readonly offset: number; readonly writer?: string; readonly seq?: number };

/** Turns records of `commands` into steps, from where the books have got to. Repeated sends yield no commands. */
export class CommandQueue {
  private records: readonly LogRecord[] = [];
  private next = 0;
  private envelope: Envelope<unknown> | undefined;

  constructor(private readonly state: BookState) {}

  /** Only once the last batch has been taken. */
  fill(records: readonly LogRecord[]): void {
    this.records = records;
    this.next = 0;
  }

  /** The caller answers each step, which moves the books' command position on. */
  take(): Step | undefined {
    const record = this.records[this.next];
    if (!record) return undefined;
    const { offset } = record;
    const { command: position, writers, reader } = this.state;
    const index = position.offset === offset ? position.index : 0;
    try {
      this.envelope ??= unpackRecord(record.value, placeOf('commands', reader.partition, offset));
    } catch (error) {
      if (!(error instanceof UnreadableRecordError)) throw error;
      return index === 0
        ? { is: 'unreadable', problem: error.message, offset, index }
        : this.finish({ offset });
    }
    const { writer, seq, messages } = this.envelope;
    if (index >= messages.length || writers.isRepeat(writer, seq)) {
      return this.finish({ offset, writer: writer.slice(0, 200), seq });
    }
    const parsed = this.parse(messages[index], record);
    return typeof parsed === 'string'
      ? { is: 'unreadable', problem: parsed, offset, index }
      : { is: 'command', command: parsed, offset, index };
  }

  private parse(message: unknown, record: LogRecord): Command | string {
    const mayBeLarge = record.value.length * 3 > LARGEST_COMMAND_BYTES;
    if (mayBeLarge && Buffer.byteLength(JSON.stringify(message)) > LARGEST_COMMAND_BYTES)
      return 'it is too large';
    const { data, error } = Command.safeParse(message);
    const issue = error?.issues[0];
    return data ?? `${issue?.path.join('.') || 'the command'}: ${issue?.message}`.slice(0, 500);
  }

  private finish(consumed: { offset: number; writer?: string; seq?: number }): Step {
    this.envelope = undefined;
    if (++this.next === this.records.length) this.fill([]);
    return { is: 'consumed', ...consumed };
  }
}
