import { Settings } from '@killcord/contracts';
import { KeyProblem } from '../reading/key-problem';
import type { VenueFile } from './schema';
import { uniqueIds } from './unique';

function checkTimes({ timers: { heartbeatMs, componentTimeoutMs }, schedule }: Settings): void {
  if (componentTimeoutMs < 2 * heartbeatMs)
    throw new KeyProblem(
      ['timers', 'componentTimeoutMs'],
      `${componentTimeoutMs} must be at least twice timers.heartbeatMs (${heartbeatMs}), or healthy components would be taken for failed.`,
    );
  if (schedule && !(schedule.preOpening <= schedule.open && schedule.open < schedule.close))
    throw new KeyProblem(
      ['schedule'],
      `preOpening (${schedule.preOpening}), open (${schedule.open}) and close (${schedule.close}) must be in that order.`,
    );
}

export function readSettings(file: VenueFile): Settings {
  const checkUnique = uniqueIds('away market');
  const awayMarkets = file.awayMarkets.map((market) => (typeof market === 'string' ? market : market.id));
  awayMarkets.forEach((id, index) => checkUnique(id, ['awayMarkets', index]));
  const settings = Settings.strip().parse({ ...file, awayMarkets });
  checkTimes(settings);
  return settings;
}
