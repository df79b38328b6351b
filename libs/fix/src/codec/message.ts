import { readDigits } from './numbers';

const SECRET_TAGS = new Set([91, 96, 554, 925]);

/** A message as it arrived. Values are latin1 strings, one character for each byte. */
export class FixMessage {
  /** MsgType (35). */
  readonly type: string;
  /** MsgSeqNum (34), or NaN if it is missing or malformed. */
  readonly seq: number;
  /** Set by the connection: it was numbered before the current Logon, so it came by resend. */
  isStale = false;

  constructor(
    /** Every field in wire order, from 8 to 10. */
    readonly tags: readonly number[],
    readonly values: readonly string[],
    readonly byteLength: number,
  ) {
    this.type = values[2] ?? '';
    const seq = readDigits(this.get(34) ?? '');
    this.seq = Number.isSafeInteger(seq) ? seq : NaN;
  }

  /** The first value of this tag. */
  get(tag: number): string | undefined {
    const at = this.tags.indexOf(tag);
    return at < 0 ? undefined : this.values[at];
  }

  has(tag: number): boolean {
    return this.tags.includes(tag);
  }

  /** For counts and codes. Read prices with `readUnits`, which is exact. */
  number(tag: number): number | undefined {
    const value = this.get(tag);
    return value === undefined ? undefined : Number(value);
  }

  /** PossDupFlag (43). */
  get isPossDup(): boolean {
    return this.get(43) === 'Y';
  }

  /** PossResend (97). */
  get isPossResend(): boolean {
    return this.get(97) === 'Y';
  }

  /** The entries of the repeating group that `countTag` opens. Its first field starts each entry. */
  group(countTag: number, memberTags: readonly number[]): Map<number, string>[] {
    const entries: Map<number, string>[] = [];
    const first = this.tags.indexOf(countTag) + 1;
    for (let at = first; first > 0 && at < this.tags.length; at++) {
      const tag = this.tags[at] ?? 0;
      if (!memberTags.includes(tag)) break;
      if (tag === this.tags[first]) entries.push(new Map());
      entries.at(-1)?.set(tag, this.values[at] ?? '');
    }
    return entries;
  }

  /** Tag to first value, with passwords hidden. */
  toJSON(): Record<number, string> {
    const fields: Record<number, string> = {};
    this.tags.forEach((tag, at) => (fields[tag] ??= this.shown(at)));
    return fields;
  }

  /** One line that is safe in a log: `|` between fields, passwords hidden, odd bytes escaped. */
  toString(): string {
    const escape = (char: string): string => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`;
    return this.tags.map((tag, at) => `${tag}=${this.shown(at).replace(/[^ -{}~]/g, escape)}|`).join('');
  }

  private shown(at: number): string {
    return SECRET_TAGS.has(this.tags[at] ?? 0) ? '***' : (this.values[at] ?? '');
  }
}
