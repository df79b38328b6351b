const grow = <A extends Uint8Array | Uint32Array>(
  array: A,
  least: number,
  make: (length: number) => A,
): A => {
  const larger = make(Math.max(least, Math.ceil(array.length * 1.5)));
  larger.set(array);
  return larger;
};

const ESCAPE = 0xff;
/** The slots of one cache line. A probe moves on to the next line and lane, which visits every slot in the end. */
const LANES = 16;
const PROBE_STEP = LANES + 1;
/** Moving millions of keys at once takes seconds, and a component that is silent for that long has failed. */
const MOVES_PER_ADD = 64;

/**
 * Numbers strings from 0 in the order in which they are added, exactly, in about ten bytes more than
 * their length and outside the garbage collector's sight. It only grows, so its first `size` keys never change.
 */
export class IdTable {
  private bytes = new Uint8Array(64);
  /** Key i is bytes[starts[i]] up to bytes[starts[i + 1]]. */
  private starts = new Uint32Array(8);
  /**
   * Open addressing. A slot's low bits, as many as number the slots, hold the key's index plus one, or 0.
   * The rest hold the high bits of its hash, so that a probe seldom has to look at another key's bytes.
   */
  private slots = new Int32Array(16);
  /** While it grows: the slots that will replace those, and how many keys they hold so far. */
  private larger: Int32Array<ArrayBuffer> | undefined = undefined;
  private moved = 0;
  private count = 0;
  /** Callers mostly ask about a key and then add it, so the last search is remembered. */
  private lastKey: string | undefined = undefined;
  private lastSlot = 0;
  private lastHash = 0;
  /** The end of that key's bytes, which are spelled out after the stored ones. */
  private lastEnd = 0;

  get size(): number {
    return this.count;
  }

  /** -1 if it was never added. */
  indexOf(key: string): number {
    if (key !== this.lastKey) this.find(key);
    return ((this.slots[this.lastSlot] ?? 0) & (this.slots.length - 1)) - 1;
  }

  has(key: string): boolean {
    return this.indexOf(key) >= 0;
  }

  /** The key's index, new or not. */
  add(key: string): number {
    const known = this.indexOf(key);
    if (known >= 0) return known;
    if (this.count + 2 > this.starts.length) this.starts = grow(this.starts, 0, (n) => new Uint32Array(n));
    this.slots[this.lastSlot] = (this.lastHash & -this.slots.length) | ++this.count;
    this.starts[this.count] = this.lastEnd;
    if (this.count * 4 > this.slots.length * 3) this.moveSome();
    return this.count - 1;
  }

  keyAt(index: number): string {
    if (index < 0 || index >= this.count) throw new RangeError(`no key has the index ${index}`);
    const { bytes } = this;
    let key = '';
    for (let at = this.starts[index] ?? 0, end = this.starts[index + 1] ?? 0; at < end; at++) {
      const byte = bytes[at] ?? 0;
      key += String.fromCharCode(byte === ESCAPE ? ((bytes[++at] ?? 0) << 8) | (bytes[++at] ?? 0) : byte);
    }
    return key;
  }

  keys(from = 0, to = this.count): string[] {
    return Array.from({ length: to - from }, (_, i) => this.keyAt(from + i));
  }

  /** Finds the slot that holds the key, or the empty one where it belongs. */
  private find(key: string): void {
    const start = this.starts[this.count] ?? 0;
    const end = this.spell(key, start);
    const hash = this.hash(start, end);
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (let entry = slots[slot] ?? 0; entry !== 0; entry = slots[(slot = (slot + PROBE_STEP) & mask)] ?? 0) {
      if (((entry ^ hash) & ~mask) === 0 && this.matches((entry & mask) - 1, start, end)) break;
    }
    this.lastKey = key;
    this.lastSlot = slot;
    this.lastHash = hash;
    this.lastEnd = end;
  }

  private spell(key: string, start: number): number {
    const room = start + key.length * 3;
    if (room > this.bytes.length) this.bytes = grow(this.bytes, room, (n) => new Uint8Array(n));
    const { bytes } = this;
    let end = start;
    for (let i = 0; i < key.length; i++) {
      const code = key.charCodeAt(i);
      if (code >= ESCAPE) {
        bytes[end++] = ESCAPE;
        bytes[end++] = code >>> 8;
      }
      bytes[end++] = code;
    }
    return end;
  }

  private matches(index: number, start: number, end: number): boolean {
    const { bytes, starts } = this;
    const from = starts[index] ?? 0;
    if ((starts[index + 1] ?? 0) - from !== end - start) return false;
    for (let at = start; at < end; at++) if (bytes[at] !== bytes[from + at - start]) return false;
    return true;
  }

  /** Ids are mostly counters, so those that differ in their last character alone share a cache line. */
  private hash(start: number, end: number): number {
    const { bytes } = this;
    let hash = 0x811c9dc5;
    for (let at = start; at < end - 1; at++) hash = Math.imul(hash ^ (bytes[at] ?? 0), 0x01000193);
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
    hash ^= hash >>> 13;
    const last = end > start ? (bytes[end - 1] ?? 0) : 0;
    return ((hash ^ (last << 24)) & -LANES) | ((hash + last) & (LANES - 1));
  }

  private moveSome(): void {
    const slots = (this.larger ??= new Int32Array(this.slots.length * 2));
    const mask = slots.length - 1;
    const end = Math.min(this.count, this.moved + MOVES_PER_ADD);
    for (let index = this.moved; index < end; index++) {
      const hash = this.hash(this.starts[index] ?? 0, this.starts[index + 1] ?? 0);
      let slot = hash & mask;
      while (slots[slot] !== 0) slot = (slot + PROBE_STEP) & mask;
      slots[slot] = (hash & ~mask) | (index + 1);
    }
    this.moved = end;
    if (end < this.count) return;
    this.slots = slots;
    this.larger = undefined;
    this.moved = 0;
    this.lastKey = undefined;
  }
}
