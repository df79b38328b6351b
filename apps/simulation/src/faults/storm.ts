import type { Service } from '@killcord/contracts';
import { STORM_MS } from '../timing';
import type { Workload } from '../trading/workload';
import type { SimulatedVenue } from '../venue';
import type { Injector } from './injector';

const VICTIMS: readonly Service[] = [
  'gateway',
  'gateway',
  'gateway',
  'matching',
  'matching',
  'matching',
  'routing',
  'routing',
  'session-supervisor',
  'operations',
  'away-market',
];
const STEPS = 50;
const MAX_FAULTS = 8;

export function scheduleTrading({ world }: SimulatedVenue, workload: Workload): void {
  for (let step = 0; step < STEPS; step++)
    world.scheduler.after(world.random.between(0, STORM_MS), () => workload.step());
}

/**
 * Schedules one seed's trading and faults. Each seed draws on only some kinds of fault and some victims: a
 * run in which everything fails excuses every cancel, and never lets one kind of fault pile up.
 */
export function scheduleStorm(venue: SimulatedVenue, workload: Workload, injector: Injector): void {
  const { random, scheduler } = venue.world;
  const some = <T>(items: readonly T[], most: number) =>
    Array.from({ length: random.between(1, most) }, () => random.pick(items));
  const services = some(VICTIMS, 3);
  const instances = () => venue.instances(random.pick(services));
  const victim = () => random.pick(instances());
  const faults = some(
    [
      () => injector.crash(victim()),
      () => injector.crash(victim()),
      () => injector.pause(victim()),
      () => injector.cut(victim()),
      () => injector.holdWrites(victim()),
      () => injector.holdWrites(victim()),
      () => injector.slow(victim()),
      () => injector.roll(instances()),
      () => injector.stallLog(),
      () => injector.breakLine(random.pick(['dropped', 'dropped', 'logout'])),
      () => injector.breakLine('black-hole'),
      () => injector.dropBroker(),
      () => injector.disable(),
      () => injector.halt(),
    ],
    6,
  );
  scheduleTrading(venue, workload);
  for (let count = random.between(1, MAX_FAULTS); count > 0; count--) {
    const atMs = random.between(50, STORM_MS - 400);
    scheduler.after(atMs - random.between(0, 12), () => workload.burst());
    scheduler.after(atMs, random.pick(faults));
    scheduler.after(atMs + random.between(0, 12), () => workload.burst());
  }
  if (random.chance(0.4)) ambushRoutes(venue, workload, injector);
}

/** An order is away for so short a time that a fault must be aimed to find it there. */
function ambushRoutes(venue: SimulatedVenue, workload: Workload, injector: Injector): void {
  const { random, scheduler } = venue.world;
  const endsAt = scheduler.now() + STORM_MS - 300;
  const victim = () => random.pick(venue.instances(random.pick(['routing', 'routing', 'away-market'])));
  for (const trader of workload.traders) {
    const faults = [
      () => injector.breakLine('dropped', trader),
      () => injector.breakLine('dropped', trader),
      () => injector.crash(victim()),
      () => injector.pause(victim()),
      () => injector.holdWrites(victim()),
      () => injector.dropBroker(),
    ];
    trader.onRouted = () => {
      if (scheduler.now() < endsAt && random.chance(0.5))
        scheduler.after(random.between(0, 8), random.pick(faults));
    };
  }
}
