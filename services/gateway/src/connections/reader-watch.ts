import type { Component } from '@killcord/runtime';
import type { Courier } from './courier';
import { HIGH_WATER_BYTES, type Outbox } from './outbox';

/** About the size of a report. */
const NOTICE_BYTES = 250;
const MAX_WAITING_WORK = 1000;
const PATIENCE_MS = 1000;
/** A reader that is over the limit must take this share of it in that time. */
const LEAST_SHARE = 1 / 16;

/**
 * Enforces `maxUnsentBytes`. A burst, such as the close, can put a good reader over it for a moment. So its
 * input is stopped first, and it is cut off only if it does not then catch up.
 */
export class ReaderWatch {
  /** Too much is waiting for the peer to read it. */
  behind = false;
  private watching = false;

  constructor(
    private readonly component: Pick<Component, 'clock' | 'directory'>,
    private readonly outbox: Outbox,
    private readonly courier: Courier,
    private readonly cutOff: (text: string) => void,
  ) {}

  review(): void {
    const { outbox, courier } = this;
    const { maxUnsentBytes } = this.component.directory.settings.limits;
    // Paced output may stand a little above the high-water mark, and is never the reader's fault.
    const owedBytes = outbox.full
      ? outbox.unsentBytes - 2 * HIGH_WATER_BYTES + courier.owedNotices * NOTICE_BYTES
      : 0;
    this.behind = owedBytes > maxUnsentBytes || courier.waitingWork > MAX_WAITING_WORK;
    if (!this.behind || !outbox.full || this.watching) return;
    this.watching = true;
    const takenBefore = outbox.takenBytes;
    this.component.clock.after(PATIENCE_MS, () => {
      this.watching = false;
      const stuck = outbox.takenBytes - takenBefore < maxUnsentBytes * LEAST_SHARE;
      if (stuck && this.behind && outbox.full)
        this.cutOff(
          `it does not read its messages, and the limit on unsent output is ${maxUnsentBytes} bytes`,
        );
      else this.review();
    });
  }
}
