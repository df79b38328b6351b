import { existsSync, writeFileSync } from 'node:fs';
import { UserError } from '@killcord/contracts';
import { starterVenueFile } from '@killcord/venue-file';
import type { Command } from 'commander';
import { print } from '../output/print';

export function addInit(program: Command): void {
  program
    .command('init')
    .description('Write a venue file to start from')
    .argument('[file]', 'where to write it', 'venue.yaml')
    .option('--force', 'replace the file if it exists')
    .option('--json', 'print JSON')
    .action((file: string, options: { force?: boolean; json?: boolean }) => {
      if (existsSync(file) && !options.force)
        throw new UserError(`${file} exists. Give --force to replace it.`);
      writeFileSync(file, starterVenueFile(new Date()));
      print(options, { file }, () => `Wrote ${file}. Edit it, then run: killcord up --config ${file}`);
    });
}
