import type { Action, Decision, Refusal } from '@killcord/contracts';
import { counted } from '../presenting';
import type { ActionEntry } from './action-log';

const NAMED = 5;

/** What one partition made of a command from market operations, over however many decisions it took. */
export class CommandOutcome {
  cancelled = 0;
  pending = 0;
  readonly refusals: Refusal[] = [];
  /** The classes that moved, each with its new state. */
  readonly moves: { underlying: string; state: string }[] = [];
  private readonly logins = new Set<string>();
  private readonly classes = new Set<string>();
  private pulledQuotes = false;

  constructor(
    readonly action: Action,
    readonly input: string,
    readonly at: number,
  ) {}

  add({ events }: Decision): void {
    for (const event of events) {
      if (event.type === 'class-state-changed') this.moves.push(event);
      else if (event.type === 'request-refused') this.refusals.push(event.refusal);
      else if (event.type === 'cancel-deferred') this.reached(event.order).pending++;
      else if (event.type === 'order-cancelled' && event.reason === 'operations')
        this.reached(event.order).cancelled++;
      else if (event.type === 'quotes-pulled' && event.reason === 'operations')
        this.reached(event).pulledQuotes = true;
    }
  }

  entry(): ActionEntry {
    const [refusal] = this.refusals;
    const effect = this.input === 'withdraw-orders' ? this.withdrawn() : this.moved();
    const nothing =
      this.input === 'withdraw-orders' ? 'No order was open to withdraw' : 'No class had to move';
    const text = effect || (refusal ? `Refused: ${refusal.text} (${refusal.rule})` : nothing);
    return { ...this.action, at: this.at, kind: this.input, text, idle: !effect && !refusal };
  }

  private reached({ login, underlying }: { login: string; underlying: string }): this {
    this.logins.add(login);
    this.classes.add(underlying);
    return this;
  }

  private moved(): string {
    return this.moves.map(({ underlying, state }) => `Moved ${underlying} to ${state}`).join('. ');
  }

  private withdrawn(): string {
    if (this.logins.size === 0) return '';
    const names = (all: Set<string>) =>
      [...all].slice(0, NAMED).join(', ') + (all.size > NAMED ? ' and more' : '');
    const what =
      counted(this.cancelled + this.pending, 'order') + (this.pulledQuotes ? ' and the quotes' : '');
    return `Withdrew ${what} of ${names(this.logins)} in ${names(this.classes)}`;
  }
}
