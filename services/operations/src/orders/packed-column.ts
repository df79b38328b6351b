const PAGE = 4096;
const WIDTHS = [Int8Array, Int16Array, Int32Array, Float64Array] as const;
type Steps = InstanceType<(typeof WIDTHS)[number]>;

interface Page {
  readonly base: number;
  steps: Steps;
  /** A save may still read `steps`, so they are copied before they change. */
  shared: boolean;
}

export type SavedPage = [base: number, bytesEach: number, base64: string];

/**
 * A growing list of integers. A page holds each as its distance from the page's first, in the narrowest
 * width that fits, so offsets, times and event numbers take one or two bytes and not eight.
 */
export class PackedColumn {
  length = 0;
  private readonly pages: Page[] = [];

  get(index: number): number {
    const page = this.pages[index >>> 12];
    return page ? page.base + (page.steps[index % PAGE] ?? 0) : 0;
  }

  push(value: number): void {
    if (this.length % PAGE === 0) this.pages.push({ base: value, steps: new Int8Array(PAGE), shared: false });
    this.set(this.length++, value);
  }

  set(index: number, value: number): void {
    const page = this.pages[index >>> 12];
    if (!page) throw new RangeError(`a column of ${this.length} has no index ${index}`);
    if (page.shared) Object.assign(page, { steps: page.steps.slice(), shared: false });
    const step = value - page.base;
    page.steps[index % PAGE] = step;
    if (page.steps[index % PAGE] === step) return;
    const Wider = WIDTHS.find((Width) => Width.of(step)[0] === step) ?? Float64Array;
    page.steps = new Wider(page.steps);
    page.steps[index % PAGE] = step;
  }

  /** The place of `value` in a column that ascends, or -1. Recent values are found soonest. */
  search(value: number): number {
    let high = this.length - 1;
    let low = high;
    for (let stride = 1; low > 0 && this.get(low) > value; stride *= 8) {
      high = low - 1;
      low = Math.max(0, low - stride);
    }
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.get(middle) < value) low = middle + 1;
      else high = middle;
    }
    return low >= 0 && this.get(low) === value ? low : -1;
  }

  /** The pages as they are now, encoded as they are asked for. */
  save(): Iterable<SavedPage> {
    const { length } = this;
    const pages = this.pages.map((page) => ({ ...page }));
    for (const page of this.pages) page.shared = true;
    return (function* () {
      for (const [number, { base, steps }] of pages.entries()) {
        const bytes = Math.min(PAGE, length - number * PAGE) * steps.BYTES_PER_ELEMENT;
        yield [
          base,
          steps.BYTES_PER_ELEMENT,
          Buffer.from(steps.buffer, 0, bytes).toString('base64'),
        ] as SavedPage;
      }
    })();
  }

  restore([base, bytesEach, base64]: SavedPage): void {
    const Width = WIDTHS.find(({ BYTES_PER_ELEMENT }) => BYTES_PER_ELEMENT === bytesEach) ?? Float64Array;
    const steps = new Width(PAGE);
    this.length += Buffer.from(steps.buffer).write(base64, 'base64') / bytesEach;
    this.pages.push({ base, steps, shared: false });
  }
}
