import { alternate, type Benchmark, median } from '../figures';
import { type BenchVenue, withVenue } from './bench-venue';
import type { LoadClient } from './load-client';
import { pipeline } from './pipeline';
import { withQuickFix } from './quickfix-peer';

const ROUNDS = 5;
const ORDERS = 60_000;

function row(name: string, crossing: boolean): Benchmark {
  const round = (venue: BenchVenue, client: LoadClient) => async () => {
    await venue.quiet();
    return ORDERS / (await pipeline(client, { orders: ORDERS, crossing }));
  };
  return {
    names: [name],
    run: (context) =>
      withQuickFix(context, (peerClient) =>
        withVenue(context, {}, async (venue) => {
          const { ours, peer } = await alternate(
            ROUNDS,
            round(venue, await venue.logOn('L0')),
            round(venue, peerClient),
          );
          const spent = await venue.metrics('process_cpu_seconds_total');
          const perOrder = [...spent].map(
            ([id, seconds]) => `${id} ${((seconds * 1e6) / ORDERS / (ROUNDS + 1)).toFixed(1)}`,
          );
          context.note(`${name}, µs of CPU for each order, start-up included: ${perOrder.join(', ')}`);
          await venue.verifyUnshaken();
          return [
            {
              name,
              unit: 'orders/s',
              ours: median(ours),
              peer: median(peer),
              against: 'QuickFIX C++',
              target: { least: 1.5 },
            },
          ];
        }),
      ),
  };
}

export const throughput = [row('fix-resting', false), row('fix-crossing', true)];
