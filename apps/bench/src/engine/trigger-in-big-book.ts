import { triggerId } from '@killcord/contracts';
import { Random } from '@killcord/virtual';
import { alternate, type Benchmark, median, verify } from '../figures';
import { commandFor, newEngine } from './workload';

const ROUNDS = 21;
const CANCELLED = 1000;

/**
 * A book of `size` orders, in which each connection has 1,000, spread over all ages and prices. Each call
 * times another connection's trigger in ms, and fills the book up again.
 */
function book(size: number): () => number {
  const engine = newEngine();
  const random = new Random(3);
  let ids = 0;
  const add = (connection: string) => {
    const step = {
      is: 'add',
      id: `o${++ids}`,
      side: 'buy',
      cents: random.between(1, 1000),
      quantity: 1,
    } as const;
    engine.decide(commandFor(step, connection, 'session'), 0);
  };
  for (let i = 0; i < size; i++) add(`c${i % (size / CANCELLED)}`);
  let triggers = 0;
  return () => {
    const connection = `c${triggers++}`;
    const scope = { kind: 'connection', connection, login: 'ALPHA1' } as const;
    const trigger = { id: triggerId(connection), rule: 'S3', scope, evidence: { at: 0, text: 'closed' } };
    const startedAtMs = performance.now();
    engine.decide({ type: 'cancel-session-orders', trigger }, 0);
    while (engine.busy) engine.decide({ type: 'continue' }, 0);
    const tookMs = performance.now() - startedAtMs;
    verify(engine.size === size - CANCELLED, `the trigger left ${engine.size} of ${size} orders`);
    for (let i = 0; i < CANCELLED; i++) add('later');
    return tookMs;
  };
}

export const triggerInBigBook: Benchmark = {
  names: ['trigger-in-big-book'],
  async run() {
    // The small book has too few connections for every round, so it is made anew for each.
    const { ours, peer } = await alternate(ROUNDS, book(1_000_000), () => book(10_000)());
    const figure = { name: 'trigger-in-big-book', unit: 'ms', ours: median(ours), peer: median(peer) };
    return [{ ...figure, against: 'ours among 10,000', target: { most: 2 } }];
  },
};
