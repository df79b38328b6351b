import type { Command } from '@killcord/contracts';
import type { Component } from '@killcord/runtime';
import type { Broker, LegReport } from '../broker/broker';
import { legFills } from './leg-fills';
import { type Leg, legsOf, type Route } from './route';
import type { RouteBook } from './route-book';

/** What this incarnation has done about an open route. */
interface Errand {
  readonly route: Route;
  /** The route's count of claims when we last claimed it or returned it unsent. */
  askedAtClaims?: number;
  /** Set once a claim of ours has been accepted. */
  unfinished?: Set<Leg>;
  readonly rejections: string[];
  /** How many of the rejected legs the broker never received. */
  lost: number;
  nextAlertAt: number;
}

const REMEMBERED_LEGS = 10_000;

/** Takes each route from its claim to its return. Only the active instance has one. */
export class Dispatcher {
  readonly counts = { sent: 0, filled: 0, rejected: 0, unsent: 0 };
  private readonly errands = new Map<string, Errand>();
  private readonly unfinished = new Map<string, { leg: Leg; errand: Errand }>();
  /** What the latest finished legs filled, to tell a repeated answer from one that contradicts it. */
  private readonly finished = new Map<string, number>();

  constructor(
    private readonly component: Pick<Component, 'writer' | 'clock' | 'directory' | 'incarnation' | 'alert'>,
    private readonly book: RouteBook,
    private readonly broker: Broker,
  ) {}

  /** Takes whatever step the route is ready for. */
  advance(route: Route): void {
    if (!this.book.open.has(route.id)) return this.forget(route);
    const errand = this.errandFor(route);
    if (route.claimant !== this.component.incarnation) this.claimOrReturn(errand);
    else if (!errand.unfinished) this.begin(errand);
  }

  /** After the broker came or went. Answers may have been lost with the last connection. */
  advanceAll(): void {
    for (const { leg } of this.unfinished.values()) this.broker.askStatus(leg);
    for (const route of this.book.open.values()) this.advance(route);
  }

  onReport(report: LegReport): void {
    const entry = this.unfinished.get(report.legId);
    if (!entry) return this.checkLate(report);
    const { leg, errand } = entry;
    switch (report.is) {
      case 'working':
        return;
      case 'duplicate':
        return this.broker.askStatus(leg);
      case 'unknown':
        // Much later, the price is stale and the participant may long have wanted out.
        if (this.component.clock.now() < leg.route.sendBy) return this.send(leg, true);
        errand.lost++;
        return this.reject(errand, leg, 'the broker never received it');
      case 'rejected':
        return this.reject(errand, leg, report.text);
      case 'done':
        return this.settle(errand, leg, report.filled, report.notional);
    }
  }

  /** R3: tells operations of orders that have been away too long, and asks after them again. */
  chaseOverdue(): void {
    const { clock, directory } = this.component;
    const { routeAlertMs } = directory.settings.timers;
    const overdue = [...this.errands.values()].filter(
      ({ unfinished, nextAlertAt }) => unfinished?.size && nextAlertAt <= clock.now(),
    );
    if (overdue.length === 0) return;
    for (const errand of overdue) {
      errand.nextAlertAt = clock.now() + routeAlertMs;
      for (const leg of errand.unfinished ?? []) this.broker.askStatus(leg);
    }
    const named = overdue.slice(0, 10).map(({ route }) => `order ${route.orderId} (route ${route.id})`);
    const others = overdue.length > named.length ? ` and ${overdue.length - named.length} more` : '';
    const why = this.broker.state === 'up' ? 'has not said what happened' : 'is unreachable';
    this.component.alert(
      'route-overdue',
      `Away for more than ${routeAlertMs} ms, and the broker ${why} (R3): ${named.join(', ')}${others}`,
    );
  }

  private errandFor(route: Route): Errand {
    const nextAlertAt = route.routedAt + this.component.directory.settings.timers.routeAlertMs;
    const errand = this.errands.get(route.id) ?? { route, rejections: [], lost: 0, nextAlertAt };
    this.errands.set(route.id, errand);
    return errand;
  }

  private forget(route: Route): void {
    for (const leg of this.errands.get(route.id)?.unfinished ?? []) this.unfinished.delete(leg.id);
    this.errands.delete(route.id);
  }

  /** A dead incarnation's claim can land at any time, even after ours, so each new claim is answered afresh. */
  private claimOrReturn(errand: Errand): void {
    const { route } = errand;
    if (errand.askedAtClaims === route.claims) return;
    if (route.claims === 0 && this.broker.state === 'connecting') return;
    errand.askedAtClaims = route.claims;
    const ids = { routeId: route.id, orderId: route.orderId };
    if (route.claims > 0 || this.broker.state === 'up')
      return this.tell(route, { type: 'claim-route', ...ids, incarnation: this.component.incarnation });
    this.counts.unsent++;
    this.tell(route, { type: 'return-route', ...ids, outcome: 'unsent', text: 'the broker is unreachable' });
  }

  /** Only the first claimant can know that nothing has been sent yet. */
  private begin(errand: Errand): void {
    errand.unfinished = new Set(legsOf(errand.route));
    for (const leg of errand.unfinished) {
      this.unfinished.set(leg.id, { leg, errand });
      if (errand.route.claims === 1) this.send(leg, false);
      else this.broker.askStatus(leg);
    }
  }

  private send(leg: Leg, possibleResend: boolean): void {
    if (this.broker.state === 'up') this.counts.sent++;
    this.broker.send(leg, possibleResend);
  }

  private reject(errand: Errand, leg: Leg, text: string): void {
    this.counts.rejected++;
    errand.rejections.push(`${leg.market}: ${text}`);
    this.finish(errand, leg, 0);
  }

  private settle(errand: Errand, leg: Leg, filled: number, notional: number): void {
    const { route, market } = leg;
    const overLimit = (notional - route.price * filled) * (route.side === 'buy' ? 1 : -1) > 0;
    if (filled > leg.quantity || overLimit) {
      const what = overLimit ? 'a price beyond its limit' : `${filled} filled of ${leg.quantity}`;
      return this.dispute(`The broker reports ${what} for ${leg.id}. Order ${route.orderId} stays away.`);
    }
    const ids = { routeId: route.id, orderId: route.orderId };
    for (const fill of legFills(leg.id, filled, notional))
      this.tell(route, { type: 'report-away-fill', ...ids, market, ...fill });
    this.counts.filled += filled;
    this.finish(errand, leg, filled);
  }

  private finish({ route, unfinished, rejections, lost }: Errand, leg: Leg, filled: number): void {
    this.unfinished.delete(leg.id);
    this.finished.set(leg.id, filled);
    for (const oldest of this.finished.keys()) {
      if (this.finished.size <= REMEMBERED_LEGS) break;
      this.finished.delete(oldest);
    }
    unfinished?.delete(leg);
    if (unfinished?.size) return;
    // No market has failed an order that was never received, so it must not come back free of their quotes (R2).
    const unsent = lost === route.legs.length;
    if (unsent) this.counts.unsent++;
    this.tell(route, {
      type: 'return-route',
      routeId: route.id,
      orderId: route.orderId,
      outcome: unsent ? 'unsent' : rejections.length === route.legs.length ? 'rejected' : 'done',
      incarnation: unsent ? this.component.incarnation : undefined,
      text: rejections.join('; ') || undefined,
    });
  }

  /** An answer for a leg that we have not yet inherited is dropped too: its status will be asked for. */
  private checkLate(report: LegReport): void {
    const known = this.finished.get(report.legId);
    if (known === undefined || !('filled' in report) || report.filled <= known) return;
    this.finished.set(report.legId, report.filled);
    this.dispute(
      `The broker now reports ${report.filled} filled for ${report.legId}, which had ended with ${known}. The difference is not booked.`,
    );
  }

  private dispute(text: string): void {
    this.component.alert('broker-discrepancy', text);
  }

  private tell(route: Route, command: Command): void {
    this.component.writer.send('commands', route.partition, command);
  }
}
