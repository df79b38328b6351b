import { isAscii } from 'node:buffer';

const WORD = 2 ** 32;
/** From here on, it is quicker to check for ASCII and copy it than to decode. */
const LONG_TEXT_BYTES = 2000;

/** Kafka's primitive types, written into a buffer that is known to be large enough. */
export class ByteWriter {
  readonly bytes: Buffer;
  at = 0;

  constructor(capacity: number) {
    this.bytes = Buffer.allocUnsafe(capacity);
  }

  int8(value: number): this {
    this.at = this.bytes.writeInt8(value, this.at);
    return this;
  }

  int16(value: number): this {
    this.at = this.bytes.writeInt16BE(value, this.at);
    return this;
  }

  int32(value: number): this {
    this.at = this.bytes.writeInt32BE(value, this.at);
    return this;
  }

  int64(value: number): this {
    return this.int32(Math.floor(value / WORD)).int32(value | 0);
  }

  /** Of a value that is not negative. */
  varint(value: number): this {
    let rest = value * 2;
    for (; rest > 0x7f; rest >>>= 7) this.bytes[this.at++] = (rest & 0x7f) | 0x80;
    this.bytes[this.at++] = rest;
    return this;
  }

  /** Text that has as many bytes as characters is ASCII, and is copied without being encoded. */
  text(value: string, byteLength: number): this {
    this.at += this.bytes.write(value, this.at, byteLength === value.length ? 'latin1' : 'utf8');
    return this;
  }

  string(value: string): this {
    const byteLength = Buffer.byteLength(value);
    return this.int16(byteLength).text(value, byteLength);
  }

  /** Fills in the four bytes at `at` with the length of what has been written after them. */
  closeLength(at: number): void {
    this.bytes.writeInt32BE(this.at - at - 4, at);
  }
}

export function varintBytes(value: number): number {
  return Math.ceil((32 - Math.clz32((value * 2) | 1)) / 7);
}

export class ByteReader {
  constructor(
    readonly bytes: Buffer,
    public at = 0,
  ) {}

  /** Returns where the skipped bytes began. */
  skip(count: number): number {
    this.at += count;
    return this.at - count;
  }

  int16(): number {
    return this.bytes.readInt16BE(this.skip(2));
  }

  int32(): number {
    return this.bytes.readInt32BE(this.skip(4));
  }

  int64(): number {
    return this.int32() * WORD + (this.int32() >>> 0);
  }

  varint(): number {
    let zigzag = 0;
    for (let scale = 1, byte = 0x80; byte & 0x80; scale *= 0x80) {
      byte = this.bytes.readUInt8(this.at++);
      zigzag += (byte & 0x7f) * scale;
    }
    return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
  }

  /** A null, whose length is -1, reads as empty. */
  text(length: number): string {
    if (length <= 0) return '';
    const from = this.skip(length);
    const plain = length > LONG_TEXT_BYTES && isAscii(this.bytes.subarray(from, this.at));
    return this.bytes.toString(plain ? 'latin1' : 'utf8', from, this.at);
  }

  string(): string {
    return this.text(this.int16());
  }
}
