import { type CommandOf, parseEventId, type Work } from '@killcord/contracts';
import { oldestFirst, type OpenOrder } from '../book/interest';
import { traderOf } from '../quotes/makers';
import { pullQuotes } from '../quotes/pull';
import type { Turn } from '../turn';
import { type Job, startWork } from '../work/chunks';
import { admit, checkClass, isRefusal, NO_CANCEL, UNKNOWN_SERIES } from './admission';
import { barOn, cancelOnRequest, ON_REQUEST } from './cancel';
import { refusal, refuse, UNKNOWN_ORDER } from './refusals';

type CancelAll = Extract<Work, { kind: 'cancel-all' }>;
type Withdrawal = Extract<Work, { kind: 'withdraw' }>;

const NO_FILTER = refusal('bad-terms', 'B9', 'Name a firm, a login, an order or a class');

/** A trader's own cancel of everything in a class or series. Orders that started an auction stay (A5). */
export function cancelAll(turn: Turn, command: CommandOf<'cancel-all'>): void {
  const { origin, underlying, series, what, accounts } = command;
  const firm = admit(turn, command);
  if (isRefusal(firm)) return refuse(turn, command, firm);
  const listed = series === undefined || turn.directory.series.get(series)?.class.underlying === underlying;
  const why =
    checkClass(turn, underlying) ??
    (listed ? undefined : UNKNOWN_SERIES) ??
    (turn.classState(underlying) === 'no-cancel' ? NO_CANCEL : undefined);
  if (why) return refuse(turn, command, why);
  const maker = turn.state.makers.find({ firm: firm.id, trader: traderOf(origin), underlying });
  if (maker && what !== 'orders') pullQuotes(turn, maker, { ...ON_REQUEST.requested, rule: 'B8' }, series);
  const { login, trader } = origin;
  if (what !== 'quotes') startWork(turn, { kind: 'cancel-all', login, trader, underlying, series, accounts });
}

export function cancelAllJob(turn: Turn, work: CancelAll): Job {
  const own = turn.state.orders.logins.get(work.login)?.open.values() ?? [];
  const orders = own.filter(
    ({ order }) =>
      order.underlying === work.underlying &&
      matches(work.series, order.series) &&
      matches(work.trader, order.trader) &&
      (work.accounts?.includes(order.account) ?? true),
  );
  return { orders: cancellable(turn, orders), step: (entry) => cancelOnRequest(turn, entry, 'requested') };
}

/** Market operations cancels at a participant's request. It is told, by a refusal, of any order that must stay. */
export function withdrawOrders(turn: Turn, command: CommandOf<'withdraw-orders'>): void {
  const { firm, login, orderId, underlying } = command;
  if ((firm ?? login ?? orderId ?? underlying) === undefined) return refuse(turn, command, NO_FILTER);
  const work: Withdrawal = { kind: 'withdraw', firm, login, orderId, underlying };
  const orders = toWithdraw(turn, work);
  if (orderId !== undefined && orders.length === 0) {
    const elsewhere = (parseEventId(orderId)?.partition ?? turn.state.partition) !== turn.state.partition;
    return elsewhere ? undefined : refuse(turn, command, UNKNOWN_ORDER, { target: { orderId } });
  }
  const barred = orders.find((entry) => barOn(turn, entry));
  const bar = barred && barOn(turn, barred);
  if (bar) refuse(turn, command, bar, { target: { orderId: barred.order.id } });
  if (command.quotes && orderId === undefined) withdrawQuotes(turn, work);
  startWork(turn, work);
}

export function withdrawalJob(turn: Turn, work: Withdrawal): Job {
  return {
    orders: cancellable(turn, toWithdraw(turn, work)),
    step: (entry) => cancelOnRequest(turn, entry, 'operations'),
  };
}

function toWithdraw({ state }: Turn, { firm, login, orderId, underlying }: Withdrawal): OpenOrder[] {
  const candidates = orderId === undefined ? [...state.orders.byAge.values()] : [state.orders.find(orderId)];
  return candidates.filter(
    (entry): entry is OpenOrder =>
      entry !== undefined &&
      matches(firm, entry.order.firm) &&
      matches(login, entry.order.login) &&
      matches(underlying, entry.order.underlying),
  );
}

function withdrawQuotes(turn: Turn, { firm, login, underlying }: Withdrawal): void {
  for (const maker of turn.state.makers.all()) {
    const named =
      matches(firm, maker.firm) && matches(login, maker.login) && matches(underlying, maker.underlying);
    if (named && turn.classState(maker.underlying) !== 'no-cancel')
      pullQuotes(turn, maker, { ...ON_REQUEST.operations, rule: 'B8' });
  }
}

function cancellable(turn: Turn, orders: OpenOrder[]): OpenOrder[] {
  return oldestFirst(orders.filter((entry) => !entry.marks?.pendingCancel && !barOn(turn, entry)));
}

function matches(filter: string | undefined, value: string | undefined): boolean {
  return filter === undefined || filter === value;
}
