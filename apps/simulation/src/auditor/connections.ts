import type { VirtualParticipant } from '@killcord/virtual';
import { VERDICT_MS } from '../timing';
import { gatewayOf, type History } from './history';

/** Sequence numbers are unbroken, no line ends without a cause, and none outlives its gateway's lease. */
export function* judgeConnections(participant: VirtualParticipant, history: History): Generator<string> {
  const { login, complaints, lines } = participant;
  const { brokenLines, harms } = history.incidents;
  for (const complaint of complaints) yield `${login}: ${complaint}`;
  for (const line of lines) {
    const { loggedOnAt, endedAt = Infinity } = line;
    if (loggedOnAt === undefined || brokenLines.has(line)) continue;
    const gateway = gatewayOf(line);
    // A gateway answers a TestRequest only after the orders before it, so stalled matching looks like silence.
    const involved = line.ending?.startsWith('silence') ? [gateway, 'matching'] : [gateway];
    const explained = history.harmsTo(involved, line.openedAt, endedAt).length > 0;
    if (endedAt < Infinity && !explained && !history.mayBeDisabled(login, line))
      yield `${login}'s connection to ${gateway} ended for no reason (${line.ending})`;

    const own = harms.filter(({ target }) => target === gateway || target === 'log');
    const cutOff = own.find(
      ({ kind, from, to }) =>
        (kind === 'cut' || kind === 'stall') &&
        loggedOnAt <= from &&
        Math.min(to, endedAt) > from + VERDICT_MS,
    );
    // A paused process can close nothing.
    if (cutOff && !own.some(({ kind, from, to }) => kind === 'pause' && from <= endedAt && to >= cutOff.from))
      yield `${gateway} was cut off from the log for more than its lease, and kept ${login} connected`;
  }
}
