import type { Line } from '@killcord/virtual';
import { SLACK_MS, VERDICT_MS } from '../timing';
import { type Blotter, isPlainSessionOrder } from './blotter';
import type { Harm, Outcome, Ticket } from './evidence';
import { gatewayOf, HARMLESS_MS, type History } from './history';

const wasDisabled = (line: Line) => /market operations/i.test(line.ending ?? '');

/** No cancel without a cause that really happened, and no trade after one. */
export function* judgeOutcomes(blotter: Blotter, history: History): Generator<string> {
  for (const outcome of blotter.outcomes) {
    const { ticket, report, heardAt, doomedWith } = outcome;
    const order = `${blotter.login}'s Session Order ${ticket.id}`;
    if (report.cancelled && !hadTrigger(outcome, history))
      yield `${order} was cancelled, but no such failure happened: ${report.cancelled.text}`;
    if (!report.fill || history.mayHaveBeenBarred(ticket.order.series, heardAt)) continue;
    if (doomedWith) yield `${order} traded after the trigger that cancelled ${doomedWith}`;
    if (report.at === undefined || !isPlainSessionOrder(ticket)) continue;
    const crash = crashUnder(ticket, history);
    if (crash && report.at > crash.from)
      yield `${order} traded after ${crash.target} had crashed holding it (S17)`;
    if (outlivedLine(blotter.login, ticket, report.at, history))
      yield `${order} traded long after its connection had been dropped`;
  }
}

/** Once the venue has settled, every doomed Session Order must be gone. */
export function* judgeSurvivors(
  blotter: Blotter,
  history: History,
  sparedRemain: boolean,
): Generator<string> {
  for (const ticket of blotter.open) {
    const { line, terms } = ticket.current;
    if (terms.duration !== 'session' || (sparedRemain && ticket.heldHere)) continue;
    const order = `${blotter.login}'s Session Order ${ticket.id} is still open`;
    const [fellow, crash] = [blotter.doomed.get(ticket), crashUnder(ticket, history)];
    if (fellow) yield `${order}, though a trigger cancelled ${fellow} beside it`;
    else if (crash) yield `${order}, though ${crash.target} crashed holding it`;
    else if (line?.endedAt !== undefined && !history.mayBeDisabled(blotter.login, line))
      yield `${order}, though its connection ended (${line.ending})`;
  }
}

/** FIX names the cause in words. SAIL does not, so there any real cause will do. */
function hadTrigger({ ticket, report, heardAt }: Outcome, history: History): boolean {
  const { line, sentAt } = ticket.current;
  const at = report.at ?? heardAt;
  const lineEnded = line !== undefined && !wasDisabled(line) && history.mayHaveEnded(line, at);
  const causes: [RegExp, boolean][] = [
    [/its connection ended/, lineEnded],
    [/its gateway failed/, lineEnded && history.mayHaveFailed(gatewayOf(line), line.openedAt, at)],
    [/matching failed|hand-over/, history.mayHaveFailed('matching', sentAt, at)],
    [/routing failed/, ticket.order.routable === true && history.mayHaveFailed('routing', sentAt, at)],
  ];
  const named = causes.filter(([words]) => words.test(report.cancelled?.text ?? ''));
  return (named.length > 0 ? named : causes).some(([, happened]) => happened);
}

/** The crash of the order's matching instance while it surely held the order, or had it queued (S7). */
function crashUnder(
  { order, current, boundAt = Infinity }: Readonly<Ticket>,
  history: History,
): Harm | undefined {
  return history.incidents.harms.find((harm) => {
    if (harm.kind !== 'crash' || !harm.partitions?.includes(order.series.partition)) return false;
    if (boundAt <= harm.from) return true;
    if (history.queuedAt(current.id, order.series) > harm.from + HARMLESS_MS) return false;
    // It was on the log before the verdict, unless an earlier harm hastened that.
    const others = history.harmsTo([harm.target], harm.from, harm.from);
    return others.every((other) => other === harm || other.to + VERDICT_MS < harm.from);
  });
}

/** With the whole venue well, a dropped connection's trigger takes a few trips to the log. */
function outlivedLine(login: string, { current: { line } }: Readonly<Ticket>, at: number, history: History) {
  const broken = line && history.incidents.brokenLines.get(line);
  if (broken?.how !== 'dropped' || at <= broken.at + SLACK_MS || !line) return false;
  const involved = ['matching', 'session-supervisor', gatewayOf(line)];
  return !history.mayBeDisabled(login, line) && history.harmsTo(involved, broken.at, at).length === 0;
}
