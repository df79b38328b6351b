import { awayMarketCore } from '@killcord/away-market';
import type { Login, Service, VenueMessage } from '@killcord/contracts';
import { gatewayCore } from '@killcord/gateway';
import { matchingCore } from '@killcord/matching';
import { operationsCore } from '@killcord/operations';
import { routingCore } from '@killcord/routing';
import { supervisorCore } from '@killcord/session-supervisor';
import { Random, SMALL_VENUE_SERIES, smallVenue, type VirtualProcess, World } from '@killcord/virtual';
import { BrokerTap } from './broker-tap';
import { GROUP_SESSION_MS, MAX_DELAY_MS, SILENCE_LIMIT_MS, STORM_MS, TIMERS } from './timing';

export const ACTION = { id: 'simulation', by: 'simulation' };
export const AWAY_MARKETS = ['A', 'B'];
export const SERIES = [
  { underlying: 'SPY', symbol: SMALL_VENUE_SERIES.SPY, partition: 0, group: '01', instrument: '0001' },
  { underlying: 'AAPL', symbol: SMALL_VENUE_SERIES.AAPL, partition: 1, group: '02', instrument: '0001' },
] as const;
export type Series = (typeof SERIES)[number];

export const GATEWAYS = [
  { id: 'gateway-1', fix: 9001, sail: 9101 },
  { id: 'gateway-2', fix: 9002, sail: 9102 },
] as const;

/** Trade prevention is on for the first, and the second signs on as an Executing Participant. */
export const FIRMS = { preventing: '0101', executing: '0303' } as const;

const usual = { resetOnLogon: false, silenceLimitMs: SILENCE_LIMIT_MS };
export const LOGINS: readonly Login[] = [
  { ...usual, id: 'ALPHA1', firm: '0101', protocol: 'fix', statuses: 'standard', traders: [] },
  { ...usual, id: 'BRAVO1', firm: '0202', protocol: 'fix', statuses: 'box', traders: [] },
  { ...usual, id: 'ALPHAS', firm: '0101', protocol: 'sail', statuses: 'box', traders: ['0101T001'] },
  { ...usual, id: 'MAKERS', firm: '0303', protocol: 'sail', statuses: 'box', traders: ['0303T001'] },
];

function venueMessages(sparedOrders: 'remain' | 'cancel'): VenueMessage[] {
  const exceptions = { barred: sparedOrders, exposed: sparedOrders, directed: sparedOrders };
  return [
    ...smallVenue({ timers: TIMERS, exceptions, awayMarkets: AWAY_MARKETS }),
    { type: 'firm-set', action: ACTION, firm: FIRMS.preventing, tradePrevention: true },
    { type: 'firm-set', action: ACTION, firm: FIRMS.executing },
    ...LOGINS.map((login): VenueMessage => ({ type: 'login-set', action: ACTION, login })),
  ];
}

/** Every service's real core on a virtual clock, log and network. */
export class SimulatedVenue {
  readonly world: World;
  readonly broker = new BrokerTap();
  /** What becomes of a Session Order that a trigger found exposed, directed or barred (S12). */
  readonly sparedOrders: 'remain' | 'cancel';

  constructor(seed: number, onLog?: (line: string) => void) {
    this.sparedOrders = new Random(~seed).pick(['remain', 'cancel']);
    const world = (this.world = new World({ seed, onLog, venue: venueMessages(this.sparedOrders) }));
    const { random } = world;
    Object.assign(world.log, { groupSessionMs: GROUP_SESSION_MS, lateCopyMs: STORM_MS / 2 });
    const often = () => random.between(30, 250);
    const host = '127.0.0.1';
    for (const { fix, sail } of GATEWAYS) {
      world.start('gateway', gatewayCore({ host, fixPort: fix, sailPort: sail, checkpointEvery: often() }));
      world.start('matching', matchingCore({ snapshotEveryEvents: often() }));
      world.start('routing', routingCore({ checkpointEveryChars: 500 * often() }));
      world.start('session-supervisor', supervisorCore({ checkpointEveryRecords: often() }));
    }
    world.start('operations', operationsCore({ loopbackOnly: true, checkpointEveryEvents: often() }));
    const away = awayMarketCore({ host, port: 0, checkpointEveryRecords: random.between(5, 30) });
    world.start('away-market', this.broker.around(away));
    const repeatChance = random.pick([0, 0.02, 0.15]);
    for (const { link } of world.processes)
      Object.assign(link, { repeatChance, maxDelayMs: random.between(0, MAX_DELAY_MS) });
  }

  instances(service: Service): VirtualProcess[] {
    return this.world.processes.filter((process) => process.service === service);
  }

  /** Every process is serving, every partition is being traded, and routing has its broker. */
  get whole(): boolean {
    const { processes } = this.world;
    if (!processes.every(({ running }) => running)) return false;
    const progress = processes.map(({ running }) => running?.core.progress?.() ?? {});
    const owned = progress.flatMap(({ owned = [] }) => owned);
    return owned.length === SERIES.length && progress.some(({ brokerConnected }) => brokerConnected);
  }

  get openRoutes(): number {
    const counts = this.instances('routing').map(
      ({ running }) => running?.core.metrics?.().routing_routes_open,
    );
    return Math.max(...counts.map((count) => count ?? 0));
  }
}
