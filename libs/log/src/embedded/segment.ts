import { closeSync, fstatSync, ftruncateSync, openSync, readSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '@killcord/contracts';
import type { LogRecord, NewRecord } from '../log';
import { decodeFrame, encodeFrames, frameEnd, soundFrameFollows } from './frames';

const BATCH_BYTES = 1_000_000;

export function segmentPath(dir: string, base: number): string {
  return join(dir, `${String(base).padStart(16, '0')}.log`);
}

/** One open file of a partition, named for the offset of its first record. */
export class Segment {
  private readonly path: string;
  private readonly fd: number;
  /** Where each record begins, and then where the next one will. */
  private readonly positions = [0];

  constructor(
    dir: string,
    readonly base: number,
    mode: 'read' | 'append',
  ) {
    this.path = segmentPath(dir, base);
    this.fd = openSync(this.path, mode === 'read' ? 'r' : 'a+');
  }

  get end(): number {
    return this.base + this.positions.length - 1;
  }

  get sizeBytes(): number {
    return this.positionOf(this.end);
  }

  /** Indexes the records that the file has gained. It stops before a torn one, and throws at damage. */
  scan(): void {
    const from = this.sizeBytes;
    const bytes = this.bytesAt(from, fstatSync(this.fd).size);
    let at = 0;
    for (let end; (end = frameEnd(bytes, at)) !== undefined; at = end) this.positions.push(from + end);
    if (soundFrameFollows(bytes, at)) throw this.damageAt(this.end);
  }

  read(from: number): LogRecord[] {
    const first = this.positionOf(from);
    let to = from + 1;
    while (to < this.end && this.positionOf(to + 1) - first <= BATCH_BYTES) to++;
    const bytes = this.bytesAt(first, this.positionOf(to));
    const records: LogRecord[] = [];
    for (let offset = from, at = 0; offset < to; offset++) {
      const end = frameEnd(bytes, at);
      if (end === undefined) throw this.damageAt(offset);
      records.push(decodeFrame(bytes, at, end, offset));
      at = end;
    }
    return records;
  }

  /** If this throws, `cutAt` must follow. */
  write(records: readonly NewRecord[], timestamp: number): void {
    const from = this.sizeBytes;
    const { bytes, ends } = encodeFrames(records, timestamp);
    for (let done = 0; done < bytes.length;) done += writeSync(this.fd, bytes, done);
    for (const end of ends) this.positions.push(from + end);
  }

  /** Drops the record at `offset` and every byte after it. */
  cutAt(offset: number): void {
    this.positions.length = offset - this.base + 1;
    ftruncateSync(this.fd, this.sizeBytes);
  }

  damageAt(offset: number): UserError {
    return new UserError(
      `The log file ${this.path} is damaged at byte ${this.positionOf(offset)} (offset ${offset}): restore the data folder from a copy.`,
    );
  }

  close(): void {
    closeSync(this.fd);
  }

  private positionOf(offset: number): number {
    const position = this.positions[offset - this.base];
    if (position === undefined) throw this.damageAt(this.end);
    return position;
  }

  private bytesAt(from: number, to: number): Buffer {
    const bytes = Buffer.allocUnsafe(Math.max(0, to - from));
    return bytes.subarray(0, bytes.length && readSync(this.fd, bytes, 0, bytes.length, from));
  }
}
