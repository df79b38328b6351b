import { capitalised } from './wording';

const TONES = {
  good: ['up', 'live', 'open', 'enabled', 'connected', 'filled', 'spared', 'would spare', 'complete'],
  info: ['resting', 'pre-opening', 'starting'],
  warn: [
    'late',
    'draining',
    'connecting',
    'halted',
    'no-cancel',
    'working',
    'exposed',
    'routed',
    'directed',
    'in-auction',
  ],
  bad: ['failed', 'disconnected', 'disabled', 'cancelled', 'would cancel', 'rejected'],
};

/** A state in words, with a colour that only repeats them. */
export function Status({ of }: { of: string }) {
  const tone = Object.entries(TONES).find(([, states]) => states.includes(of))?.[0] ?? 'muted';
  return <span className={`status ${tone}`}>{capitalised(of)}</span>;
}
