import type { Counters } from './site';

/** The unanswered commands that a gateway allows, shared among the connections that have any. */
const SHARED_WINDOW = 8192;
const LEAST_WINDOW = 64;

/** Counts a connection's commands out and their answers back, so that a flood queues in its own socket. */
export class CommandWindow {
  unanswered = 0;
  private readonly sent: number[];
  private readonly answered: number[];

  constructor(
    partitions: number,
    private readonly counters: Counters,
  ) {
    this.sent = new Array<number>(partitions).fill(0);
    this.answered = [...this.sent];
  }

  get full(): boolean {
    return this.unanswered >= Math.max(LEAST_WINDOW, SHARED_WINDOW / this.counters.busyConnections);
  }

  /** The partitions that it has ever sent to. */
  get used(): number[] {
    return [...this.sent.keys()].filter((partition) => this.sent[partition] !== 0);
  }

  onSent(partition: number): void {
    this.sent[partition] = (this.sent[partition] ?? 0) + 1;
    this.counters.commands++;
    if (this.unanswered++ === 0) this.counters.busyConnections++;
  }

  onAnswered(partition: number): void {
    const answered = this.answered[partition] ?? 0;
    if (answered === this.sent[partition]) return;
    this.answered[partition] = answered + 1;
    if (--this.unanswered === 0) this.counters.busyConnections--;
  }

  /** A test of whether the commands sent until now have been answered. */
  mark(): () => boolean {
    const sent = [...this.sent];
    return () => sent.every((count, partition) => count <= (this.answered[partition] ?? 0));
  }

  /** The connection has ended, and leaves its share to the others. */
  close(): void {
    if (this.unanswered > 0) this.counters.busyConnections--;
  }
}
