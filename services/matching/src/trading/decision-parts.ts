import { type Decision, type Event, packCancels } from '@killcord/contracts';
import { RECORD_CHARS } from '@killcord/runtime';

/** A decision as JSON messages that each fit a record. All but the last say `more`. */
export function decisionParts(decision: Decision): string[] {
  const events = packCancels(decision.events);
  const whole = JSON.stringify(events === decision.events ? decision : { ...decision, events });
  return whole.length <= RECORD_CHARS ? [whole] : split(decision);
}

function split(decision: Decision): string[] {
  const parts: string[] = [];
  let { first } = decision;
  let events: Event[] = [];
  let chars = 0;
  for (const event of decision.events) {
    const { length } = JSON.stringify(event);
    if (events.length > 0 && chars + length > RECORD_CHARS) {
      parts.push(JSON.stringify({ ...decision, first, events, more: true } satisfies Decision));
      first += events.length;
      events = [];
      chars = 0;
    }
    events.push(event);
    chars += length + 1;
  }
  return [...parts, JSON.stringify({ ...decision, first, events })];
}
