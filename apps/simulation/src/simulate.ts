import { createHash } from 'node:crypto';
import { type AuditReport, verifyLog } from '@killcord/audit';
import { messageOf, unpackCancels } from '@killcord/contracts';
import { judgeConnections } from './auditor/connections';
import { History } from './auditor/history';
import { judgeOutcomes, judgeSurvivors } from './auditor/session-orders';
import { judgeRoutes, judgeTrades } from './auditor/trades';
import { Injector } from './faults/injector';
import { scheduleStorm } from './faults/storm';
import { callTheRoll, settle } from './settle';
import { STORM_MS } from './timing';
import { Workload } from './trading/workload';
import { SERIES, SimulatedVenue } from './venue';

export interface SeedResult {
  readonly seed: number;
  /** Empty if the run passed. */
  readonly problems: readonly string[];
  /** How much happened, by name. */
  readonly counts: Readonly<Record<string, number>>;
}

/** Alerts that no injected fault explains. */
const ALARMING = /"kind":"(damaged-snapshot|command-set-aside|broker-discrepancy|unreadable-record)"[^}]*/;
const REMARKABLE_RULES = ['S9', 'S10', 'S12', 'S16', 'S17'];

/** One seed's run, from an empty log to the verdict. */
export class Simulation {
  readonly venue: SimulatedVenue;
  private readonly workload: Workload;
  private readonly injector: Injector;
  private readonly history: History;

  constructor(
    private readonly seed: number,
    private readonly onTrace?: (line: string) => void,
  ) {
    this.venue = new SimulatedVenue(seed, onTrace);
    const { world } = this.venue;
    const trace = onTrace && ((text: string) => onTrace(`${world.scheduler.uptimeMs()} ${text}`));
    this.workload = new Workload(world, trace);
    this.injector = new Injector(this.venue, this.workload, trace);
    this.history = new History(this.injector.incidents, (partition) =>
      world.log.records('commands', partition),
    );
  }

  async run(schedule = scheduleStorm): Promise<SeedResult> {
    const unfinished = await this.play(schedule).catch((error: unknown) => [
      `the run threw ${stackOf(error)}`,
    ]);
    const audit = await verifyLog(this.venue.world.log.direct());
    const problems = [...this.componentFaults(), ...this.judge(audit, unfinished)];
    const events = SERIES.flatMap(({ partition }) => this.values('events', partition)).join('\n');
    this.onTrace?.(`The events' SHA-1 is ${createHash('sha1').update(events).digest('hex')}`);
    return { seed: this.seed, problems, counts: this.count(audit, events) };
  }

  /** Returns what was wrong when the venue had settled, or why it did not. */
  private async play(schedule: typeof scheduleStorm): Promise<string[]> {
    const { venue, workload, injector } = this;
    const { traders } = workload;
    const { scheduler } = venue.world;
    await scheduler.until(() => traders.every(({ participant }) => participant.line) && venue.whole);
    schedule(venue, workload, injector);
    await scheduler.run(STORM_MS);
    workload.stop();
    const unsettled = await settle(venue, traders, injector);
    if (unsettled) return [unsettled];
    const sparedRemain = venue.sparedOrders === 'remain';
    const survivors = traders.flatMap(({ blotter }) => [
      ...judgeSurvivors(blotter, this.history, sparedRemain),
    ]);
    const lost = await callTheRoll(venue, traders);
    return lost ? [...survivors, lost] : survivors;
  }

  private *componentFaults(): Generator<string> {
    for (const error of this.venue.world.faults()) yield `a component faulted: ${stackOf(error)}`;
    for (const value of this.values('liveness', 0)) {
      const alert = ALARMING.exec(value)?.[0];
      if (alert) yield `an alert was raised: ${alert}`;
    }
  }

  private *judge({ findings, counts }: AuditReport, atRest: readonly string[]): Generator<string> {
    const { traders } = this.workload;
    for (const { blotter, participant } of traders) {
      yield* blotter.problems;
      yield* judgeOutcomes(blotter, this.history);
      yield* judgeConnections(participant, this.history);
    }
    yield* atRest;
    const fills = traders.flatMap(({ blotter }) => blotter.fills);
    yield* judgeTrades(fills, counts.trades);
    yield* judgeRoutes(fills, this.values('away', 0));
    for (const id of this.venue.broker.sentTwice) yield `routing sent ${id} to the broker twice, unmarked`;
    if (counts.openOrders > 0) yield `${counts.openOrders} orders are open that no participant knows of`;
    for (const { place, text } of findings) yield `verify: ${place}: ${text}`;
  }

  private count({ counts }: AuditReport, events: string): Record<string, number> {
    const { harms, brokenLines, disables } = this.injector.incidents;
    const { orders, trades, awayFills, triggers, snapshots, fenced } = counts;
    const occurrences = (text: string) => events.split(text).length - 1;
    const rules = SERIES.flatMap(({ partition }) => this.venue.world.messages('events', partition))
      .flatMap((message) => (message.type === 'decision' ? unpackCancels(message.events, 'A record') : []))
      .flatMap((event) => (event.type === 'order-cancelled' && event.reason === 'trigger' ? event.rule : []));
    return {
      faults: harms.length + brokenLines.size + disables.length,
      ...{ orders, trades, awayFills, triggers, snapshots, fenced },
      auctions: occurrences('"auction-started"'),
      directed: occurrences('"order-directed"'),
      cancelTables: occurrences('"cancel-table"'),
      ...Object.fromEntries(
        REMARKABLE_RULES.map((rule) => [rule, rules.filter((any) => any === rule).length]),
      ),
    };
  }

  private values(topic: string, partition: number): string[] {
    return this.venue.world.log.records(topic, partition).map(({ value }) => value);
  }
}

function stackOf(error: unknown): string {
  return (error instanceof Error && error.stack) || messageOf(error);
}
