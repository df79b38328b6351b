import type { ClassState } from '@killcord/contracts';
import { ActionButton } from '../confirm/action-button';
import type { Confirmation } from '../confirm/confirmation';

const ROLLS = 'If every class has closed, the trading date rolls first.';

const MOVES: readonly { to: ClassState; verb: string; consequence: string }[] = [
  {
    to: 'pre-opening',
    verb: 'Pre-open',
    consequence: `Orders, changes and cancels are taken, and nothing trades (D2). ${ROLLS}`,
  },
  {
    to: 'no-cancel',
    verb: 'No-cancel',
    consequence:
      'Nothing can be changed or cancelled until the opening match, so a trigger spares the Session Orders there (D3, S8). A class that is open must be halted first.',
  },
  {
    to: 'open',
    verb: 'Open',
    consequence: `The opening match runs, and continuous trading follows (D2). ${ROLLS}`,
  },
  {
    to: 'halted',
    verb: 'Halt',
    consequence:
      'Trading stops, running auctions end, and only cancels are taken. Resting orders stay. The halt ends through an opening match (D2).',
  },
  {
    to: 'closed',
    verb: 'Close',
    consequence:
      'Day orders, Session Orders, quotes and GTD orders dated today all end, and opening again does not bring them back (S14, B5). Once every class has closed, the day is over (D1).',
  },
];

function possible(from: ClassState, to: ClassState): boolean {
  return from !== to && !(from === 'open' && to === 'no-cancel') && !(from === 'closed' && to === 'halted');
}

/** A button for each state. With no `underlying`, they move every class. */
export function StateButtons({ underlying, from }: { underlying?: string; from: readonly ClassState[] }) {
  const subject = underlying ?? 'every class';
  return MOVES.map(({ to: state, verb, consequence }) => {
    const asks: Confirmation = {
      title: `Move ${subject} to ${state}?`,
      consequence,
      verb,
      dangerous: state === 'closed' || state === 'halted',
      run: (api) => (underlying ? api.setClassState({ underlying, state }) : api.setVenueState({ state })),
    };
    return (
      <ActionButton
        key={state}
        label={verb}
        about={subject}
        asks={asks}
        disabled={!from.some((now) => possible(now, state))}
      />
    );
  });
}
