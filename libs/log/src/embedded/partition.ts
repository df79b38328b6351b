import { readdirSync, rmSync } from 'node:fs';
import { OffsetOutOfRangeError } from '../errors';
import type { Bounds, LogRecord, NewRecord } from '../log';
import { Segment, segmentPath } from './segment';

export interface PartitionOptions {
  readonly readOnly: boolean;
  readonly segmentBytes: number;
}

/** Full segments kept open and indexed, for readers that are behind. */
const OPEN_SEGMENTS = 3;

/** A folder of segments. Only the last one is read on opening. */
export class Partition {
  /** Called when there may be more to read. */
  readonly watchers = new Set<() => void>();
  private bases: number[];
  private last: Segment;
  private readonly recent: Segment[] = [];
  private timestamp = 0;

  constructor(
    private readonly dir: string,
    private readonly topic: string,
    private readonly index: number,
    private readonly options: PartitionOptions,
  ) {
    this.bases = this.listBases();
    this.last = this.openSegment(this.bases.at(-1) ?? 0, options.readOnly ? 'read' : 'append');
    if (options.readOnly) return;
    const { base, end } = this.last;
    this.last.cutAt(end);
    if (end > base) this.timestamp = this.last.read(end - 1)[0]?.timestamp ?? 0;
  }

  bounds(): Bounds {
    if (this.options.readOnly) this.refresh();
    return { start: this.bases[0] ?? 0, end: this.last.end };
  }

  read(from: number): LogRecord[] {
    const bounds = this.bounds();
    if (from === bounds.end) return [];
    if (!(from >= bounds.start && from < bounds.end)) {
      throw new OffsetOutOfRangeError(this.topic, this.index, from, bounds);
    }
    return this.segmentWith(from).read(from);
  }

  /** Makes room for a write, and returns what undoes that write. */
  prepare(): () => void {
    if (this.last.sizeBytes >= this.options.segmentBytes) {
      const next = new Segment(this.dir, this.last.end, 'append');
      this.keepOpen(this.last);
      this.bases.push(next.base);
      this.last = next;
    }
    const { end } = this.last;
    return () => this.last.cutAt(end);
  }

  write(records: readonly NewRecord[]): void {
    // Verdicts on silence are drawn from these times, so they never run backwards.
    this.timestamp = Math.max(this.timestamp, Date.now());
    this.last.write(records, this.timestamp);
  }

  trim(offset: number): void {
    while ((this.bases[1] ?? Infinity) <= offset) {
      const base = this.bases[0] ?? 0;
      const open = this.recent.findIndex((segment) => segment.base === base);
      if (open >= 0) this.recent.splice(open, 1)[0]?.close();
      rmSync(segmentPath(this.dir, base), { force: true });
      this.bases.shift();
    }
  }

  close(): void {
    for (const segment of [...this.recent.splice(0), this.last]) segment.close();
  }

  /** Catches up with the process that is writing. */
  private refresh(): void {
    this.bases = this.listBases();
    const base = this.bases.at(-1) ?? 0;
    if (base === this.last.base) return this.last.scan();
    const left = this.last;
    this.last = this.openSegment(base, 'read');
    left.close();
  }

  private listBases(): number[] {
    const names = readdirSync(this.dir).filter((name) => /^\d{16}\.log$/.test(name));
    return names.sort().map((name) => parseInt(name, 10));
  }

  private segmentWith(offset: number): Segment {
    if (offset >= this.last.base) return this.last;
    const base = this.bases.findLast((candidate) => candidate <= offset) ?? 0;
    const open = this.recent.find((segment) => segment.base === base);
    return open ?? this.keepOpen(this.openSegment(base, 'read'));
  }

  private openSegment(base: number, mode: 'read' | 'append'): Segment {
    const segment = new Segment(this.dir, base, mode);
    try {
      segment.scan();
      return segment;
    } catch (error) {
      segment.close();
      throw error;
    }
  }

  private keepOpen(segment: Segment): Segment {
    if (this.recent.push(segment) > OPEN_SEGMENTS) this.recent.shift()?.close();
    return segment;
  }
}
