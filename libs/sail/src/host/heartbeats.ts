export interface HeartbeatRules {
  readonly intervalMs: number;
  /** How many heartbeats in a row may go unanswered. */
  readonly mayMiss: number;
  /** Ends a silence of this length, however few heartbeats it spans. */
  readonly silenceLimitMs: number;
}

export interface HeartbeatStep {
  readonly action: 'wait' | 'send' | 'give-up';
  readonly nextAtMs: number;
}

/** When to send TH, and when the client has been silent for too long. Any input counts as an answer. */
export class Heartbeats {
  private dueAtMs: number;
  private sentAtMs = -Infinity;
  private missed = 0;

  constructor(
    private readonly rules: HeartbeatRules,
    nowMs: number,
  ) {
    this.dueAtMs = nowMs + rules.intervalMs;
  }

  step(nowMs: number, heardAtMs: number): HeartbeatStep {
    const { intervalMs, mayMiss, silenceLimitMs } = this.rules;
    const regular = nowMs >= this.dueAtMs;
    if (heardAtMs >= this.sentAtMs) this.missed = 0;
    else if (regular) this.missed++;
    const deadlineMs = heardAtMs + silenceLimitMs;
    if (this.missed > mayMiss || nowMs >= deadlineMs) return { action: 'give-up', nextAtMs: Infinity };

    // A client only answers, so a limit shorter than the interval needs a heartbeat of its own.
    const probeAtMs = heardAtMs + silenceLimitMs / 2;
    const send = regular || (nowMs >= probeAtMs && this.sentAtMs <= heardAtMs);
    if (send) this.sentAtMs = nowMs;
    if (regular) this.dueAtMs = nowMs + intervalMs;
    const limitAtMs = nowMs < probeAtMs ? probeAtMs : Math.min(deadlineMs, nowMs + silenceLimitMs / 2);
    return { action: send ? 'send' : 'wait', nextAtMs: Math.min(this.dueAtMs, limitAtMs) };
  }
}
