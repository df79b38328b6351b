import { reachableHost, type Venue } from '@killcord/venue';

const SHOWN = 6;

function some(items: string[]): string {
  const rest = items.length - SHOWN;
  return items.slice(0, SHOWN).join(', ') + (rest > 0 ? ` and ${rest} more` : '') || 'none';
}

/** Where to connect, and what to try. */
export function welcome({ info, config, dataDir }: Venue): string {
  const host = reachableHost(config.host);
  const addresses = (protocol: 'fix' | 'sail') =>
    info.gateways.map((ports) => `${host}:${ports[protocol]}`).join(', ');
  const logins = (protocol: 'fix' | 'sail') =>
    config.firms.flatMap((firm) =>
      firm.logins.filter((login) => login.protocol === protocol).map(({ id }) => id),
    );
  const killcord = process.env.npm_package_name === 'killcord' ? 'npm run -s killcord --' : 'killcord';
  return [
    'Killcord is trading.',
    '',
    `  Console   ${info.http}/#token=${info.token}`,
    `  FIX 4.2   ${addresses('fix')}   TargetCompID ${config.settings.compId}, logins ${some(logins('fix'))}`,
    `  SAIL      ${addresses('sail')}   logins ${some(logins('sail'))}`,
    `  Series    ${some(config.classes.flatMap(({ series }) => series.slice(0, 1)))}; all at ${info.http}/api/series`,
    `  Log       ${info.kafka ? `Kafka at ${info.kafka}, topics ${info.topicPrefix}.*` : `embedded, in ${dataDir}`}`,
    '',
    'Send an order with 59=W, drop the connection, and log on again for its cancel notice. Or, in another terminal:',
    '',
    `  ${killcord} trade ${logins('fix')[0] ?? 'LOGIN'}    enter orders by hand`,
    `  ${killcord} status          components and connections`,
    `  ${killcord} tail -f events  follow what matching decides`,
    '',
    'Ctrl-C stops the venue.',
  ].join('\n');
}
