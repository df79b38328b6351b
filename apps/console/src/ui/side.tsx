import type { Side } from '@killcord/contracts';
import { capitalised } from './wording';

export function SideName({ side }: { side: Side }) {
  return <span className={side}>{capitalised(side)}</span>;
}
