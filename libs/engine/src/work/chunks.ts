import type { Work } from '@killcord/contracts';
import type { OpenOrder } from '../book/interest';
import { closeJob } from '../day/close';
import { resumeOpening } from '../day/opening';
import { rollJob } from '../day/roll';
import { cancelAllJob, withdrawalJob } from '../orders/bulk-cancel';
import { resumeSweep } from '../orders/incoming';
import { sparingJob } from '../session-orders/disabled';
import { thawJob } from '../session-orders/exceptions';
import { triggerJob } from '../session-orders/trigger';
import type { TriggerWork } from '../state';
import type { Turn } from '../turn';

/** A decision stops taking on more orders once it has this many events. */
export const CHUNK_EVENTS = 1000;

/** Work on many orders. `orders` must leave out those already dealt with, so that anyone can take it up. */
export interface Job {
  readonly orders: Iterable<OpenOrder>;
  readonly step: (entry: OpenOrder) => void;
}

/** The other two kinds trade, and so find their next step at the head of the book. */
type JobWork = Exclude<Work, { kind: 'sweep' | 'opening' }>;

export interface Backlog {
  readonly step: Job['step'];
  readonly rest: Iterator<OpenOrder>;
  next: IteratorResult<OpenOrder>;
}

/** Small work is done at once, and leaves no trace but its effects. */
export function startWork(turn: Turn, work: JobWork): void {
  turn.backlog = undefined;
  if (!runChunk(turn, work)) turn.emit({ type: 'work-paused', work });
}

export function continueWork(turn: Turn): void {
  const { work } = turn.state;
  if (work?.kind === 'sweep') return resumeSweep(turn, work);
  if (work?.kind === 'opening') return resumeOpening(turn, work);
  if (!work || !runChunk(turn, work)) return;
  if (work.kind !== 'trigger') return turn.emit({ type: 'work-finished' });
  const { trigger, cancelled, spared } = work;
  turn.emit({ type: 'trigger-completed', triggerId: trigger.id, cancelled, spared });
}

/** Nothing may come between a trigger and its cancels (S19), even for a caller that ignores `busy`. */
export function finishWork(turn: Turn): void {
  while (turn.state.work) continueWork(turn);
}

/** Returns whether the work is done. */
function runChunk(turn: Turn, work: JobWork | TriggerWork): boolean {
  const backlog = (turn.backlog ??= backlogOf(jobFor(turn, work)));
  const stopAt = turn.events.length + CHUNK_EVENTS;
  for (; !backlog.next.done; backlog.next = backlog.rest.next()) {
    if (turn.events.length >= stopAt) return false;
    const entry = backlog.next.value;
    // It was found a step ahead, and may have ended since.
    if (entry.open > 0) backlog.step(entry);
  }
  turn.backlog = undefined;
  return true;
}

function backlogOf({ orders, step }: Job): Backlog {
  const rest = orders[Symbol.iterator]();
  return { step, rest, next: rest.next() };
}

function jobFor(turn: Turn, work: JobWork | TriggerWork): Job {
  switch (work.kind) {
    case 'trigger':
      return triggerJob(turn, work.trigger);
    case 'spare':
      return sparingJob(turn, work);
    case 'close':
      return closeJob(turn, work);
    case 'roll':
      return rollJob(turn);
    case 'thaw':
      return thawJob(turn, work.underlying);
    case 'cancel-all':
      return cancelAllJob(turn, work);
    case 'withdraw':
      return withdrawalJob(turn, work);
  }
}
