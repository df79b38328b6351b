import type { StateChanged } from '@killcord/api';
import { type Action, type ClassState, messageOf, type Settings } from '@killcord/contracts';
import type { ListedClass } from '@killcord/directory';
import { actionView } from '../actions/action-log';
import type { Actor } from '../actions/actor';
import { SCHEDULED } from '../partitions/partition-model';
import { found, Refused } from '../refused';
import { Waits } from '../waits';
import { nextTradingDay, type Phase, phaseAt } from './calendar';
import { isDue } from './scheduled-moves';

/** Timers do not follow a wall clock that is stepped, so no sleep is long. */
const LONGEST_SLEEP_MS = 60_000;
const RETRY_MS = 1000;

/** D1: moves classes and rolls the trading date, by hand or by the schedule. */
export class TradingDay {
  private lastProblem = '';
  private known: { settings: Settings; phase: Phase } | undefined;

  /** A change of settings or a new class wakes the schedule. */
  private readonly sleeps: Waits;

  constructor(private readonly actor: Actor) {
    this.sleeps = new Waits(actor.component.clock, LONGEST_SLEEP_MS);
    actor.model.listen({ onVenue: () => this.sleeps.check() });
  }

  /** Moves one class, or with no `underlying`, all of them. */
  move(by: string, state: ClassState, underlying?: string): Promise<StateChanged> {
    const { actor } = this;
    const { directory, clock } = actor.component;
    return actor.inTurn('day', async () => {
      const one =
        underlying === undefined ? undefined : found(directory.classes.get(underlying), 'class', underlying);
      await this.settle();
      const action = actor.action(by);
      // A halt is no reopening: matching refuses it for a closed class.
      if (state !== 'closed' && state !== 'halted' && this.dayIsOver()) {
        await this.roll(action, nextTradingDay(directory.tradingDate, directory.settings.holidays));
      }
      await this.send(action, one ? [one] : this.classes(), state);
      const text = `Moved ${underlying ?? 'every class'} to ${state}`;
      const entry = { ...action, at: clock.now(), kind: 'set-class-state', text };
      return { action: actionView(entry), state, tradingDate: directory.tradingDate };
    });
  }

  /** Never resolves. */
  async keepSchedule(): Promise<void> {
    const { component, model } = this.actor;
    for (;;) {
      const { venueVersion } = model;
      const phase = this.phaseNow();
      if (phase) await this.attempt(phase);
      const leftMs = Math.max(1, (phase?.until ?? Infinity) - component.clock.now());
      const sleepMs = Math.min(leftMs, this.lastProblem ? RETRY_MS : LONGEST_SLEEP_MS);
      await this.sleeps.within(sleepMs, () => model.venueVersion !== venueVersion);
    }
  }

  /** Time zone arithmetic is slow, so a phase is kept for as long as it lasts. */
  private phaseNow(): Phase | undefined {
    const {
      directory: { settings },
      clock,
    } = this.actor.component;
    const now = clock.now();
    if (!settings.schedule) return undefined;
    if (this.known?.settings !== settings || now < this.known.phase.since || now >= this.known.phase.until) {
      this.known = { settings, phase: phaseAt(now, settings.schedule, settings.holidays) };
    }
    return this.known.phase;
  }

  private async attempt(phase: Phase): Promise<void> {
    try {
      await this.actor.inTurn('day', () => this.follow(phase));
      this.lastProblem = '';
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      const text = `The schedule could not reach ${phase.state}, and keeps trying. ${messageOf(error)}`;
      if (text !== this.lastProblem) this.actor.component.alert('schedule', text);
      this.lastProblem = text;
    }
  }

  private async follow(phase: Phase): Promise<void> {
    const { model, component } = this.actor;
    const action = () => this.actor.action('schedule', SCHEDULED);
    const behind = phase.state !== 'closed' && phase.date > component.directory.tradingDate;
    const due = () => this.classes().filter((listed) => isDue(phase, model.standing(listed)));
    if (phase.state !== 'closed' && phase.date < component.directory.tradingDate) return;
    if (!behind && due().length === 0) return;
    await this.settle();
    if (behind) {
      await this.send(
        action(),
        this.classes().filter((listed) => model.standing(listed).state !== 'closed'),
        'closed',
      );
      await this.roll(action(), phase.date);
    }
    await this.send(action(), due(), phase.state);
  }

  /** A move that timed out may still be queued, and what to do next depends on it. */
  private async settle(): Promise<void> {
    if (await this.actor.model.commandsAnswered()) return;
    throw new Refused(503, 'Matching is not answering. Nothing was changed.');
  }

  private classes(): ListedClass[] {
    return [...this.actor.component.directory.classes.values()];
  }

  /** A date on which nothing has closed yet is still to be traded, so a retry after a roll does not roll again. */
  private dayIsOver(): boolean {
    const { model, component } = this.actor;
    const allClosed = this.classes().every((listed) => model.standing(listed).state === 'closed');
    return (
      allClosed &&
      model.partitions.some(({ lastClosedOn }) => lastClosedOn >= component.directory.tradingDate)
    );
  }

  private async roll(action: Action, tradingDate: string): Promise<void> {
    await this.actor.changeVenue({ type: 'day-rolled', action, tradingDate });
  }

  private async send(action: Action, classes: readonly ListedClass[], state: ClassState): Promise<void> {
    const commands = classes.map(({ partition, underlying }) => ({
      partition,
      command: { type: 'set-class-state', action, underlying, state } as const,
    }));
    const refusals = (await this.actor.command(action, commands)).flatMap((outcome) => outcome.refusals);
    const [refusal] = refusals;
    if (!refusal) return;
    const others = classes.length > refusals.length ? ' The other classes moved.' : '';
    throw new Refused(409, `${refusal.text} (${refusal.rule}).${others}`);
  }
}
