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

/**
 * Numbers strings from 0 in the order in which they are added, exactly, in about ten bytes more than
 * their length and outside the garbage collector's sight. It only grows, so its first `size` keys never change.
 */
export class IdTable {
  private bytes = new Uint8Array(64);
  /** Key i is bytes[starts[i]] up to bytes[starts[i + 1]]. */
  private starts = new Uint32Array(8);
  /** Open addressing: the key's index plus one, or 0. */
  private slots = new Uint32Array(16);
  private count = 0;
  /** The end of the key that `find` last spelled out after the stored ones. */
  private stagedEnd = 0;

  get size(): number {
    return this.count;
  }

  /** -1 if it was never added. */
  indexOf(key: string): number {
    return (this.slots[this.find(key)] ?? 0) - 1;
  }

  has(key: string): boolean {
    return this.indexOf(key) >= 0;
  }

  /** The key's index, new or not. */
  add(key: string): number {
    const slot = this.find(key);
    const known = this.slots[slot] ?? 0;
    if (known > 0) return known - 1;
    if (this.count + 2 > this.starts.length) this.starts = grow(this.starts, 0, (n) => new Uint32Array(n));
    this.slots[slot] = ++this.count;
    this.starts[this.count] = this.stagedEnd;
    if (this.count * 3 > this.slots.length * 2) this.rehash();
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

  /** The slot that holds the key, or the empty one where it belongs. */
  private find(key: string): number {
    const start = this.starts[this.count] ?? 0;
    const room = start + key.length * 3;
    if (room > this.bytes.length) this.bytes = grow(this.bytes, room, (n) => new Uint8Array(n));
    const { bytes, starts, slots } = this;
    let end = start;
    for (let i = 0; i < key.length; i++) {
      const code = key.charCodeAt(i);
      if (code >= ESCAPE) {
        bytes[end++] = ESCAPE;
        bytes[end++] = code >>> 8;
      }
      bytes[end++] = code;
    }
    this.stagedEnd = end;
    const mask = slots.length - 1;
    for (let slot = this.hash(start, end) & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot] ?? 0;
      if (entry === 0) return slot;
      let at = starts[entry] ?? 0;
      if (at - (starts[entry - 1] ?? 0) !== end - start) continue;
      // Ids mostly differ at their end.
      let mine = end;
      while (mine > start && bytes[at - 1] === bytes[mine - 1]) {
        at--;
        mine--;
      }
      if (mine === start) return slot;
    }
  }

  private hash(start: number, end: number): number {
    const { bytes } = this;
    let hash = 0x811c9dc5;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ (bytes[at] ?? 0), 0x01000193);
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
    return hash ^ (hash >>> 13);
  }

  private rehash(): void {
    const slots = new Uint32Array(this.slots.length * 2);
    const mask = slots.length - 1;
    for (let index = 0; index < this.count; index++) {
      let slot = this.hash(this.starts[index] ?? 0, this.starts[index + 1] ?? 0) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = index + 1;
    }
    this.slots = slots;
  }
}
