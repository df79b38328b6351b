import { UserError } from '@killcord/contracts';
import { checkSimulatedLogins } from '@killcord/venue';
import { loadVenueFile, type VenueConfig } from '@killcord/venue-file';
import type { Command } from 'commander';
import { counted, print } from '../output/print';

/** What the file was understood to say, without its secrets. */
function summary({ host, ports, instances, settings, classes, firms }: VenueConfig) {
  return {
    valid: true,
    host,
    ports,
    instances,
    settings,
    classes,
    firms: firms.map(({ id, tradePrevention, logins }) => ({
      id,
      tradePrevention,
      logins: logins.map(({ id, protocol }) => ({ id, protocol })),
    })),
  };
}

function check(given: string | undefined, options: { config?: string; json?: boolean }): void {
  const file = given ?? options.config ?? 'venue.yaml';
  try {
    const config = loadVenueFile(file);
    if (config.simulatedTrading) checkSimulatedLogins(config);
    print(options, summary(config), ({ classes, firms }) => {
      const counts = [
        counted(classes.length, 'class', 'classes'),
        counted(classes.flatMap(({ series }) => series).length, 'series', 'series'),
        counted(firms.length, 'firm'),
        counted(firms.flatMap(({ logins }) => logins).length, 'login'),
      ];
      return `${file} is valid: ${counts.join(', ')}.`;
    });
  } catch (error) {
    if (options.json && error instanceof UserError)
      console.log(JSON.stringify({ valid: false, problem: error.message }));
    throw error;
  }
}

export function addCheck(program: Command): void {
  program
    .command('check')
    .description('Check a venue file and its series files without starting anything')
    .argument('[file]', 'the venue file; by default venue.yaml')
    .option('--config <file>', 'the same, as `up` takes it')
    .option('--json', 'print what was understood, with every series')
    .action(check);
}
