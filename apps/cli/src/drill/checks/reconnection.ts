import type { ConnectionView } from '@killcord/api';
import { type Check, seconds } from '../results';
import type { Stage } from '../stage';

const name = 'reconnected';

/** Whether the engine has a connection again, and how long after the fault it logged on. */
export async function checkReconnection(
  stage: Stage,
  before: ConnectionView,
  faultAt: string,
  mayStay: boolean,
): Promise<Check> {
  const { login, timeoutMs } = stage.drill;
  const now = await stage.expect(`${login.id} to log on again`, async () => {
    const connection = await stage.connection();
    return (mayStay || connection?.id !== before.id) && connection;
  });
  if (!now) return { name, verdict: 'failed', text: `It did not log on again within ${seconds(timeoutMs)}.` };
  if (now.id === before.id) return { name, verdict: 'passed', text: 'It stayed connected.' };
  const reconnectMs = Date.parse(now.openedAt) - Date.parse(faultAt);
  const text = `It logged on again ${seconds(reconnectMs)} after the fault, through ${now.gateway}.`;
  return { name, verdict: 'passed', text, reconnectMs };
}
