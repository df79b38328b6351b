import type { ClassState } from '@killcord/contracts';
import type { Notice, NoticeEvent } from '../../protocol';
import { refused, rejected } from './error-notices';
import { execution } from './executions';
import { accepted, cancelled, cancelPending, changed, direction } from './order-reports';
import { protectionSet, quotesAcknowledged, quotesPulled, shelving } from './quote-reports';
import { groupOf, type Reader, type Report } from './report';

const GROUP_STATES: Record<ClassState, string> = {
  'pre-opening': 'P',
  'no-cancel': 'O',
  open: 'S',
  halted: 'Z',
  closed: 'B',
};

type Reporters = {
  readonly [Type in NoticeEvent['type']]?: (
    event: Extract<NoticeEvent, { type: Type }>,
    notice: Notice,
    reader: Reader,
  ) => Report | undefined;
};

const REPORTERS: Reporters = {
  'command-accepted': (_, notice) => confirmation(notice),
  'order-accepted': accepted,
  'order-changed': changed,
  'order-cancelled': cancelled,
  'cancel-deferred': cancelPending,
  // SAIL has no message for these two. They are heard so that a KE or KM can give them as its status.
  'order-exposed': () => undefined,
  'order-routed': () => undefined,
  'order-rejected': rejected,
  'request-refused': refused,
  'order-filled': (event, { at }, reader) => execution(event, at, reader),
  'quote-filled': (event, { at }, reader) => execution(event, at, reader),
  'protection-set': protectionSet,
  'quotes-acknowledged': quotesAcknowledged,
  'quotes-pulled': (event, _, reader) => quotesPulled(event, reader),
  'quote-shelved': (event, _, reader) => shelving(event, reader),
  'quote-unshelved': (event, _, reader) => shelving(event, reader),
  'order-directed': (event, _, reader) => direction(event, reader),
  'direction-ended': (event, _, reader) => direction(event, reader),
  'class-state-changed': ({ underlying, state }, _, reader) => ({
    type: 'NG',
    group: groupOf(reader, underlying),
    state: GROUP_STATES[state],
  }),
};

/** The commands that may cause no event of their own, and are confirmed by KG or KO. */
const CONFIRMED: ReadonlySet<string> = new Set(['cancel-all', 'set-executing', 'release-directed']);

export function hears(type: NoticeEvent['type'], input: string): boolean {
  if (type === 'command-accepted') return CONFIRMED.has(input);
  if (type === 'cancel-deferred') return input === 'cancel-order';
  return type in REPORTERS;
}

export function toReport(notice: Notice, reader: Reader): Report | undefined {
  const reporter = REPORTERS[notice.event.type] as
    ((event: NoticeEvent, notice: Notice, reader: Reader) => Report | undefined) | undefined;
  return reporter?.(notice.event, notice, reader);
}

function confirmation({ origin }: Notice): Report | undefined {
  if (!origin?.echo) return undefined;
  const { sequence: userSequence, trader, echo } = origin;
  if (echo.type === 'GC')
    return { type: 'KG', userSequence, group: echo.group, trader, cancellationType: 'Q' };
  // A GZ for every group is many commands, and is confirmed once, after all of them.
  return echo.group === '' ? undefined : { type: 'KO', userSequence, trader, originalType: echo.type };
}
