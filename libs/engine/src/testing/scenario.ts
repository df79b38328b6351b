import { isDeepStrictEqual } from 'node:util';
import { Event } from '@killcord/contracts';
import { Directory } from '@killcord/directory';
import type { Input } from '../decide';
import { Engine } from '../engine';
import { applyChange, testDirectory, type VenueChange } from './fixture';
import { lineOf } from './lines';

/** An input, one that depends on an id in the engine, a wait, or a change to the venue's reference data. */
export type Step = Input | ((engine: Engine) => Input) | { waitMs: number } | { venue: VenueChange };

export const wait = (waitMs: number): Step => ({ waitMs });
export const venue = (change: VenueChange): Step => ({ venue: change });

export const viaJson = <Value>(value: Value) => JSON.parse(JSON.stringify(value)) as Value;

export function stateOf(engine: Engine): unknown[] {
  return viaJson([...engine.snapshot()]);
}

/** Jest's own comparison is slow on a large state, so it is left to describe a difference. */
export function expectSame(actual: unknown, expected: unknown): void {
  if (!isDeepStrictEqual(actual, expected)) expect(actual).toEqual(expected);
}

export function restored(parts: Iterable<unknown>, directory: Directory): Engine {
  const engine = new Engine(0, directory);
  for (const part of parts) engine.restore(viaJson(part));
  return engine;
}

/** Drives an engine as matching does, and folds its events into a replica that has no reference data. */
export class Scenario {
  readonly directory = testDirectory();
  readonly replica = new Engine(0, new Directory());
  engine = new Engine(0, this.directory);
  /** What the last `when` caused. */
  events: Event[] = [];
  at = 1_000_000;
  /** Each command is a record of its own, counted from 0. */
  private offset = 0;
  private readonly names = new Map<string, string>();
  private lines: string[] = [];

  constructor() {
    this.feed({ type: 'time-passed' });
  }

  when(...steps: Step[]): this {
    this.events = [];
    this.lines = [];
    for (const step of steps) this.take(step);
    return this;
  }

  /** The whole list of events. It also checks that the fold and a snapshot give the engine's state. */
  gives(...lines: string[]): this {
    expect(this.lines).toEqual(lines);
    const state = stateOf(this.engine);
    expectSame(stateOf(this.replica), state);
    expectSame(stateOf(restored(state, this.directory)), state);
    return this;
  }

  /** One decision, even if it leaves the engine busy. */
  feed(input: Input, offset?: number): Event[] {
    const events = this.engine.decide(input, this.at, offset);
    for (const event of events) {
      this.replica.evolve(Event.parse(viaJson(event)), this.at);
      if ('order' in event) this.names.set(event.order.id, event.order.clientOrderId);
      this.lines.push(lineOf(event, (id) => this.names.get(id) ?? id));
      this.events.push(event);
    }
    return events;
  }

  private take(step: Step): void {
    if (typeof step === 'function') return this.take(step(this.engine));
    if ('venue' in step) return applyChange(this.directory, step.venue);
    if ('waitMs' in step) return this.waitUntil(this.at + step.waitMs);
    this.feed(step, step.type === 'takeover' ? undefined : this.offset++);
    while (this.engine.busy) this.feed({ type: 'continue' });
  }

  private waitUntil(until: number): void {
    for (let due = this.engine.dueAt; due !== undefined && due <= until; due = this.engine.dueAt) {
      this.at = Math.max(this.at, due);
      if (this.feed({ type: 'time-passed' }).length === 0)
        throw new Error('a timer was due, and nothing happened');
      while (this.engine.busy) this.feed({ type: 'continue' });
    }
    this.at = until;
  }
}

export function given(...steps: Step[]): Scenario {
  return new Scenario().when(...steps);
}
