import { type Decision, type Event, packCancels } from '@killcord/contracts';
import { RECORD_CHARS } from '@killcord/runtime';

/** A decision as JSON messages that each fit a record. All but the last say `more`. */
export function decisionParts(decision: Decision): string[] {
  const whole = withTables(decision);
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
      parts.push(shortest({ ...decision, first, events, more: true }));
      first += events.length;
      events = [];
      chars = 0;
    }
    events.push(event);
    chars += length + 1;
  }
  return [...parts, shortest({ ...decision, first, events })];
}

/** Parts are cut by their plain length, and a table of cancels with little in common can be longer than that. */
function shortest(part: Decision): string {
  const [plain, packed] = [JSON.stringify(part), withTables(part)];
  return packed.length < plain.length ? packed : plain;
}

function withTables(decision: Decision): string {
  const events = packCancels(decision.events);
  return JSON.stringify(events === decision.events ? decision : { ...decision, events });
}
