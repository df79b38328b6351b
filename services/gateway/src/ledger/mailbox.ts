import type { Notice } from '../protocol';
import type { Cursor } from './cursor';

/** The index of the first notice after `place`. */
function indexAfter(notices: readonly Notice[], place: number): number {
  let low = 0;
  for (let high = notices.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((notices[middle]?.place ?? 0) <= place) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The notices that a login may still have to be sent. */
export class Mailbox {
  /** By partition, each in order. */
  private readonly lanes = new Map<number, Notice[]>();

  add(notice: Notice): void {
    const lane = this.lanes.get(notice.partition);
    if (lane) lane.push(notice);
    else this.lanes.set(notice.partition, [notice]);
  }

  dropThrough(cursor: Cursor): void {
    for (const [partition, lane] of this.lanes) lane.splice(0, indexAfter(lane, cursor[partition] ?? 0));
  }

  keepOnly(partition: number, wanted: (notice: Notice) => boolean): void {
    const lane = this.lanes.get(partition);
    if (lane) this.lanes.set(partition, lane.filter(wanted));
  }

  countAfter(cursor: Cursor): number {
    let count = 0;
    for (const [partition, lane] of this.lanes)
      count += lane.length - indexAfter(lane, cursor[partition] ?? 0);
    return count;
  }

  /** Offers the notices after the cursor, oldest first, until one is declined. Returns whether none was. */
  offerAfter(cursor: Cursor, take: (notice: Notice) => boolean): boolean {
    const readers = [];
    for (const [partition, lane] of this.lanes) {
      const index = indexAfter(lane, cursor[partition] ?? 0);
      if (index < lane.length) readers.push({ lane, index });
    }
    for (;;) {
      let oldest: Notice | undefined;
      let from: { index: number } | undefined;
      for (const reader of readers) {
        const notice = reader.lane[reader.index];
        if (!notice || (oldest && oldest.at <= notice.at)) continue;
        oldest = notice;
        from = reader;
      }
      if (!oldest || !from) return true;
      if (!take(oldest)) return false;
      from.index++;
    }
  }

  all(): Notice[] {
    return ([] as Notice[]).concat(...this.lanes.values());
  }
}
