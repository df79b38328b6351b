import { type Clock, yieldTurn } from '@killcord/runtime';

const TURN_MS = 20;
const STEPS_BETWEEN_LOOKS = 64;

/** Slices a long loop, so that heartbeats and events are not held up: `if (pace.due()) await pace.rest()`. */
export class Pace {
  private steps = 0;
  private sinceMs: number;

  constructor(private readonly clock: Clock) {
    this.sinceMs = clock.uptimeMs();
  }

  due(): boolean {
    return ++this.steps % STEPS_BETWEEN_LOOKS === 0 && this.clock.uptimeMs() - this.sinceMs >= TURN_MS;
  }

  async rest(): Promise<void> {
    await yieldTurn(this.clock);
    this.sinceMs = this.clock.uptimeMs();
  }
}
