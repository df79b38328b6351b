const FIRST_SLOTS = 8;

/**
 * A map from whole numbers, for keys that come and go all day. A Map would copy its table again and again
 * under such churn, and chain the old tables so that the collector promotes everything that passed through.
 */
export class IntMap<Value extends object> {
  size = 0;
  private keys = new Float64Array(FIRST_SLOTS);
  private slots = new Array<Value | undefined>(FIRST_SLOTS).fill(undefined);
  private shift = Math.clz32(FIRST_SLOTS) + 1;

  get(key: number): Value | undefined {
    return this.slots[this.find(key)];
  }

  set(key: number, value: Value): void {
    const slot = this.find(key);
    if (this.slots[slot] === undefined) this.size++;
    this.keys[slot] = key;
    this.slots[slot] = value;
    if (this.size * 2 > this.slots.length) this.resize(this.slots.length * 2);
  }

  delete(key: number): void {
    const { keys, slots } = this;
    const mask = slots.length - 1;
    let hole = this.find(key);
    if (slots[hole] === undefined) return;
    // Later entries of the run move back, unless that would put them before their home.
    for (let slot = (hole + 1) & mask; slots[slot] !== undefined; slot = (slot + 1) & mask) {
      const moved = keys[slot] ?? 0;
      if (((slot - this.home(moved)) & mask) < ((slot - hole) & mask)) continue;
      keys[hole] = moved;
      slots[hole] = slots[slot];
      hole = slot;
    }
    slots[hole] = undefined;
    if (--this.size * 16 < slots.length && slots.length > FIRST_SLOTS * 16) this.resize(slots.length / 4);
  }

  /** In no particular order. */
  values(): Value[] {
    return this.slots.filter((value) => value !== undefined);
  }

  private home(key: number): number {
    return Math.imul(key, 0x9e3779b1) >>> this.shift;
  }

  /** The slot that holds the key, or the empty one where it belongs. */
  private find(key: number): number {
    const { keys, slots } = this;
    const mask = slots.length - 1;
    let slot = this.home(key);
    while (slots[slot] !== undefined && keys[slot] !== key) slot = (slot + 1) & mask;
    return slot;
  }

  private resize(length: number): void {
    const { keys, slots } = this;
    this.keys = new Float64Array(length);
    this.slots = new Array<Value | undefined>(length).fill(undefined);
    this.shift = Math.clz32(length) + 1;
    for (let old = 0; old < slots.length; old++) {
      if (slots[old] === undefined) continue;
      const key = keys[old] ?? 0;
      const slot = this.find(key);
      this.keys[slot] = key;
      this.slots[slot] = slots[old];
    }
  }
}
