import type { ClassState, Service } from '@killcord/contracts';
import type { VirtualProcess } from '@killcord/virtual';
import type { Harm, Incidents } from '../auditor/evidence';
import { TIMERS } from '../timing';
import type { Workload } from '../trading/workload';
import { ACTION, SERIES, type SimulatedVenue } from '../venue';

const { componentTimeoutMs: TIMEOUT_MS } = TIMERS;
const SLOW_DELAY_MS = 40;
const READY_POLL_MS = 10;

/** The topics on which a zombie's late writes could do harm. */
const WRITES: Record<Service, readonly string[]> = {
  gateway: ['commands', 'commands', 'deliveries', 'liveness'],
  matching: ['events', 'events', 'events', 'snapshots', 'liveness'],
  routing: ['commands', 'liveness'],
  'session-supervisor': ['commands'],
  operations: ['checkpoints'],
  'away-market': ['away'],
};

/** Injects faults, heals each after a while, and records both for the auditor. */
export class Injector {
  readonly incidents: Incidents = { harms: [], brokenLines: new Map(), bars: [], disables: [] };

  constructor(
    private readonly venue: SimulatedVenue,
    private readonly workload: Workload,
    private readonly trace?: (text: string) => void,
  ) {}

  /** When the last fault healed. Infinity while any lasts. */
  get healedAt(): number {
    const { harms, disables } = this.incidents;
    return Math.max(0, ...[...harms, ...disables].map(({ to }) => to));
  }

  crash(process: VirtualProcess): void {
    this.harm(
      process,
      'crash',
      () => process.kill(),
      () => process.start(),
    );
  }

  pause(process: VirtualProcess): void {
    this.harm(
      process,
      'pause',
      () => process.freeze(),
      () => process.thaw(),
    );
  }

  cut(process: VirtualProcess): void {
    this.harm(
      process,
      'cut',
      () => (process.link.cut = true),
      () => (process.link.cut = false),
    );
  }

  /** It goes on reading and deciding, and what it writes lands late, maybe after it has been replaced. */
  holdWrites(process: VirtualProcess): void {
    const { link, service } = process;
    const topic = this.world.random.pick(WRITES[service]);
    this.harm(
      process,
      'held-writes',
      () => (link.heldTopic = topic),
      () => (link.heldTopic = undefined),
    );
  }

  slow(process: VirtualProcess): void {
    const { link } = process;
    const usual = link.maxDelayMs;
    this.harm(
      process,
      'slow',
      () => (link.maxDelayMs = SLOW_DELAY_MS),
      () => (link.maxDelayMs = usual),
    );
  }

  stallLog(): void {
    const { log } = this.world;
    this.harm(
      { id: 'log' },
      'stall',
      () => (log.stalled = true),
      () => (log.stalled = false),
    );
  }

  /** Stops and starts each instance in turn, going on only while they are all well. */
  roll(instances: readonly VirtualProcess[], next = 0): void {
    const process = instances[next];
    if (!process || instances.some(({ id, running }) => !running || this.isHarmed(id))) return;
    const harm = this.begin(process, 'restart');
    const awaitReady = () => {
      if (!process.running) return void this.world.scheduler.after(READY_POLL_MS, awaitReady);
      this.end(harm);
      this.roll(instances, next + 1);
    };
    void process.stop().then(() => {
      process.start();
      awaitReady();
    });
  }

  breakLine(
    how: 'dropped' | 'logout' | 'black-hole',
    trader = this.world.random.pick(this.workload.traders),
  ): void {
    const { random, scheduler } = this.world;
    const { participant } = trader;
    const { line } = participant;
    if (!line || this.incidents.brokenLines.has(line)) return;
    this.trace?.(`FAULT ${participant.login}: ${how}`);
    this.incidents.brokenLines.set(line, { at: scheduler.now(), how });
    this.workload.burst(trader);
    const { socket } = line;
    if (how === 'logout') participant.logOut();
    else if (how === 'dropped') socket[random.pick(['end', 'destroy'] as const)]();
    else
      for (const end of random.pick([[socket], [socket.peer], [socket, socket.peer]])) end.blackHole = true;
  }

  dropBroker(): void {
    this.trace?.('FAULT broker: dropped');
    this.venue.broker.socket?.destroy();
  }

  /** Market operations ends one connection, or disables its login for a while (S13). */
  disable(): void {
    const { random, scheduler } = this.world;
    const { login } = random.pick(this.workload.traders).participant;
    const operations = this.venue.instances('operations')[0]?.running?.component;
    const connection = operations?.roster.connectionsByLogin.get(login)?.id;
    const disable = { login, from: scheduler.now(), to: scheduler.now() };
    this.trace?.(`FAULT ${login}: disabled`);
    this.incidents.disables.push(disable);
    if (connection && random.chance(0.5))
      return operations?.writer.send('liveness', 0, {
        type: 'disconnect-requested',
        action: ACTION,
        connection,
      });
    const setAccess = (enabled: boolean) =>
      this.world.write('venue', 0, {
        type: 'access-set',
        action: ACTION,
        subject: 'login',
        id: login,
        enabled,
      });
    const durationMs = random.between(10, TIMEOUT_MS);
    disable.to += durationMs;
    setAccess(false);
    scheduler.after(durationMs, () => setAccess(true));
  }

  /** Halts a class, takes it through pre-opening or a no-cancel state, and reopens it. */
  halt(): void {
    const { random, scheduler } = this.world;
    const series = random.pick(SERIES);
    const { partition, underlying } = series;
    const move = (state: ClassState) => {
      this.trace?.(`FAULT ${underlying}: ${state}`);
      this.world.write('commands', partition, { type: 'set-class-state', action: ACTION, underlying, state });
    };
    // A participant cannot tell that a trigger found its order barred, so barred orders must not remain.
    const next = this.venue.sparedOrders === 'cancel' ? 'no-cancel' : 'pre-opening';
    if (next === 'no-cancel') this.incidents.bars.push({ series, at: scheduler.now() });
    move('halted');
    scheduler.after(random.between(0, 20), () => move(next));
    scheduler.after(random.between(21, TIMEOUT_MS), () => move('open'));
  }

  private get world() {
    return this.venue.world;
  }

  private isHarmed(id: string): boolean {
    return this.incidents.harms.some(({ target, to }) => target === id && to === Infinity);
  }

  /** Lengths cluster below, around and above the timeout. */
  private harm(victim: Victim, kind: Harm['kind'], strike: () => void, heal: () => void): void {
    if (this.isHarmed(victim.id)) return;
    const { random, scheduler } = this.world;
    const harm = this.begin(victim, kind);
    strike();
    const lengthMs = TIMEOUT_MS * (random.pick([0.05, 0.6, 1.1, 1.7]) + 0.5 * random.fraction());
    scheduler.after(lengthMs, () => {
      heal();
      this.end(harm);
    });
  }

  private begin({ id: target, running }: Victim, kind: Harm['kind']): Harm {
    const partitions = running?.core.progress?.().owned;
    const harm = { target, kind, from: this.world.scheduler.now(), to: Infinity, partitions };
    this.trace?.(`FAULT ${target}: ${kind}`);
    this.incidents.harms.push(harm);
    return harm;
  }

  private end(harm: Harm): void {
    harm.to = this.world.scheduler.now();
    this.trace?.(`HEALED ${harm.target}: ${harm.kind}`);
  }
}

type Victim = Pick<VirtualProcess, 'id'> & Partial<Pick<VirtualProcess, 'running'>>;
