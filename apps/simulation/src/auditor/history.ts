import type { Line } from '@killcord/virtual';
import { GROUP_SESSION_MS, SILENCE_LIMIT_MS, SLACK_MS, TIMERS, VERDICT_MS } from '../timing';
import { GATEWAYS, type Series } from '../venue';
import type { Harm, Incidents } from './evidence';

/** A component that misses less than this cannot be silent for its whole timeout. */
export const HARMLESS_MS = TIMERS.componentTimeoutMs - TIMERS.heartbeatMs - SLACK_MS;
/** How long a harm's effects can outlast it: a verdict, and then a takeover. */
const AFTERMATH_MS = VERDICT_MS + GROUP_SESSION_MS;

export function gatewayOf({ port }: Line): string {
  return GATEWAYS.find(({ fix, sail }) => port === fix || port === sail)?.id ?? '';
}

/** Answers questions about the faults that were injected. `who` is a component's id, or its start. */
export class History {
  constructor(
    readonly incidents: Incidents,
    private readonly commandsOf: (partition: number) => readonly { timestamp: number; value: string }[],
  ) {}

  /** When a request reached matching's queue. A gateway may hold it back, so its sending does not tell. */
  queuedAt(requestId: string, { partition }: Series): number {
    return (
      this.commandsOf(partition).find(({ value }) => value.includes(`"${requestId}"`))?.timestamp ?? Infinity
    );
  }

  /** An order that a trigger finds barred takes part in the opening match before it is cancelled (D3). */
  mayHaveBeenBarred(series: Series, by: number): boolean {
    return this.incidents.bars.some((bar) => bar.series === series && bar.at <= by);
  }

  /** The harms to these components or to the log whose effects may have been felt in that time. */
  harmsTo(who: readonly string[], from: number, to: number): Harm[] {
    return this.incidents.harms.filter(
      (harm) =>
        harm.from <= to &&
        harm.to + AFTERMATH_MS >= from &&
        (harm.target === 'log' || who.some((start) => harm.target.startsWith(start))),
    );
  }

  /** One short pause, or one planned restart, is no failure. Two harms together may add up to one. */
  mayHaveFailed(who: string, from: number, to: number): boolean {
    const harms = this.harmsTo([who], from - AFTERMATH_MS, to);
    return this.harmsTo([who], from, to).some(
      (harm) =>
        harm.kind === 'crash' ||
        (harm.kind !== 'restart' && harm.to - harm.from > HARMLESS_MS) ||
        harms.some((other) => other !== harm && addUp(harm, other)),
    );
  }

  /** A gateway may hold a dead line, or read of a disable, a little after the participant's own times. */
  mayBeDisabled(login: string, line: Line): boolean {
    const heldUntil = (line.endedAt ?? Infinity) + SILENCE_LIMIT_MS + VERDICT_MS;
    return this.incidents.disables.some(
      (disable) =>
        disable.login === login && disable.from <= heldUntil && disable.to + VERDICT_MS >= line.openedAt,
    );
  }

  /** Whether the venue can have taken the line for ended by then. */
  mayHaveEnded(line: Line, at: number): boolean {
    const brokenAt = Math.min(this.incidents.brokenLines.get(line)?.at ?? Infinity, line.endedAt ?? Infinity);
    return brokenAt <= at || this.harmsTo([gatewayOf(line)], line.openedAt, at).length > 0;
  }
}

function addUp(one: Harm, other: Harm): boolean {
  const planned = one.kind === 'restart' && other.kind === 'restart';
  return !planned && one.from <= other.to + AFTERMATH_MS && other.from <= one.to + AFTERMATH_MS;
}
