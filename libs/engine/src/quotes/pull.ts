import type { EventOf } from '@killcord/contracts';
import type { Turn } from '../turn';
import { isLive, type Maker } from './makers';

export type PullCause = Pick<EventOf<'quotes-pulled'>, 'reason' | 'rule' | 'text' | 'triggerId'>;

/** Says nothing if the maker has no quote there. */
export function pullQuotes(turn: Turn, maker: Maker, cause: PullCause, series?: string): void {
  if (maker.all(series).some(isLive)) announcePull(turn, maker, cause, series);
}

export function announcePull(turn: Turn, maker: Maker, cause: PullCause, series?: string): void {
  const { login, firm, trader, underlying } = maker;
  turn.emit({ type: 'quotes-pulled', login, firm, trader, underlying, series, ...cause });
}
