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
const STEPS = 110;
const MAX_FAULTS = 9;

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
    ],
    6,
  );
  for (let step = 0; step < STEPS; step++)
    scheduler.after(random.between(0, STORM_MS), () => workload.step());
  for (let count = random.between(1, MAX_FAULTS); count > 0; count--) {
    const atMs = random.between(100, STORM_MS - 300);
    scheduler.after(atMs - random.between(0, 12), () => workload.burst());
    scheduler.after(atMs, random.pick(faults));
    scheduler.after(atMs + random.between(0, 12), () => workload.burst());
  }
}
