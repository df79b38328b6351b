import type { ConnectionView, OrderStatus, OrderView } from '@killcord/api';
import { UserError } from '@killcord/contracts';
import { AWAY_OFFER, delayAway, offerAway } from './away-market';
import { actAsExecuting } from './executing';
import type { Stage } from './stage';

/** One of the engine's Session Orders, in the state that the scenario is about. */
export interface Staged {
  readonly connection: ConnectionView;
  readonly order: OrderView;
}

/** Besides the time that it takes to notice that routing has failed. */
const AWAY_MS = 2000;

async function find(stage: Stage, status: OrderStatus): Promise<Staged | undefined> {
  const connection = await stage.connection();
  if (!connection) return undefined;
  const [order] = await stage.api.orders({
    connection: connection.id,
    duration: 'session',
    status,
    limit: 1,
  });
  return order && { connection, order };
}

async function underlyingOf({ api }: Stage, order: OrderView): Promise<string> {
  return (await api.book({ symbol: order.series, levels: 1 })).underlying;
}

export function resting(stage: Stage): Promise<Staged> {
  return stage.need('a resting Session Order', () => find(stage, 'resting'));
}

export async function barred(stage: Stage): Promise<Staged> {
  const { api } = stage;
  const staged = await resting(stage);
  const underlying = await underlyingOf(stage, staged.order);
  const state = (await api.classes()).find((each) => each.underlying === underlying)?.state ?? 'open';
  stage.willUndo(`the state of ${underlying}`, () => api.setClassState({ underlying, state }));
  stage.drill.say(`Putting ${underlying} into no-cancel.`);
  if (state === 'open') await api.setClassState({ underlying, state: 'halted' });
  await api.setClassState({ underlying, state: 'no-cancel' });
  return staged;
}

const toBuy = ({ drill }: Stage) => `Session Order to buy ${drill.series} at $${AWAY_OFFER} or more`;

export async function exposed(stage: Stage): Promise<Staged> {
  const [market = ''] = (await stage.api.overview()).awayMarkets;
  await offerAway(stage, market);
  return stage.need(`a new ${toBuy(stage)}`, () => find(stage, 'exposed'));
}

export async function activeRouting({ api }: Stage): Promise<string | undefined> {
  return (await api.components()).find(({ active, state }) => active && state === 'up')?.id;
}

/** Routing holds an order only once it has logged that it is sending it. */
async function findSent(stage: Stage): Promise<Staged | undefined> {
  const staged = await find(stage, 'routed');
  const id = staged && (await activeRouting(stage));
  if (!staged || !id) return undefined;
  const { orders } = await stage.api.previewComponent({ id });
  return orders.some(({ orderId }) => orderId === staged.order.orderId) ? staged : undefined;
}

/** `throughFailure` keeps the order away for as long as it takes to declare a component dead. */
export async function routed(stage: Stage, throughFailure = false): Promise<Staged> {
  const { awayMarkets, componentTimeoutMs } = await stage.api.overview();
  const [market = ''] = awayMarkets;
  await delayAway(stage, market, AWAY_MS + (throughFailure ? Math.ceil(1.5 * componentTimeoutMs) : 0));
  await offerAway(stage, market);
  const routable = stage.drill.login.protocol === 'fix' ? '7906=1' : 'IML Handling 1';
  return stage.need(`a new routable (${routable}) ${toBuy(stage)}`, () => findSent(stage));
}

export async function directed(stage: Stage): Promise<Staged> {
  const { executing } = stage.drill;
  if (executing) await actAsExecuting(stage, executing);
  const firm = executing ? `firm ${executing.firm}` : 'a firm that is signed on as an Executing Participant';
  return stage.need(`a new Session Order directed to ${firm}`, () => find(stage, 'directed'));
}

export async function matchingOf(stage: Stage, order: OrderView): Promise<string> {
  const underlying = await underlyingOf(stage, order);
  const components = await stage.api.components();
  const owner = components.find(({ state, classes }) => state === 'up' && classes?.includes(underlying));
  if (!owner) throw new UserError(`No matching instance is trading ${underlying}.`);
  return owner.id;
}
