import type { Clock } from '@killcord/runtime';

/** A token bucket that holds one second's worth. */
export class RateLimit {
  private tokens: number;
  private filledAtMs: number;

  constructor(
    private readonly perSecond: number,
    private readonly clock: Pick<Clock, 'uptimeMs'>,
  ) {
    this.tokens = perSecond;
    this.filledAtMs = clock.uptimeMs();
  }

  take(): boolean {
    const nowMs = this.clock.uptimeMs();
    this.tokens = Math.min(this.perSecond, this.tokens + ((nowMs - this.filledAtMs) * this.perSecond) / 1000);
    this.filledAtMs = nowMs;
    if (this.tokens < 1) return false;
    this.tokens--;
    return true;
  }
}
