import { checkpointPartition } from '@killcord/contracts';
import type { Log } from '@killcord/log';
import { singlePart, SnapshotReader } from '../snapshot-store';
import type { RosterState } from './entries';
import { Roster } from './roster';

/** The roster at the supervisors' newest sound checkpoint, ready to be fed `liveness` from its offset. */
export async function loadRoster(
  log: Pick<Log, 'read' | 'bounds'>,
  onDamage: (text: string) => void,
): Promise<Roster> {
  const checkpoints = new SnapshotReader(log, 'checkpoints', checkpointPartition('session-supervisor'));
  const state = await checkpoints.load(singlePart<RosterState>, onDamage);
  if (state) return Roster.from(state);
  const roster = new Roster();
  roster.offset = (await log.bounds('liveness', 0)).start;
  return roster;
}
