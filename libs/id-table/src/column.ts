type Numbers = Uint8Array | Uint16Array | Uint32Array | Float64Array;

const PAGE = 4096;

/** A number for each index of an IdTable, 0 until set. It grows by pages, so growing copies nothing. */
export class Column {
  private readonly pages: Numbers[] = [];

  constructor(private readonly Page: new (length: number) => Numbers) {}

  get(index: number): number {
    return this.pages[Math.floor(index / PAGE)]?.[index % PAGE] ?? 0;
  }

  set(index: number, value: number): void {
    (this.pages[Math.floor(index / PAGE)] ??= new this.Page(PAGE))[index % PAGE] = value;
  }
}
