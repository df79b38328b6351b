import { Command } from 'commander';
import { version } from '../../../package.json';
import { addUp } from './commands/up';

export function createProgram(): Command {
  const program = new Command('killcord')
    .description('An options exchange that cancels the orders you marked when you can no longer reach them.')
    .version(version)
    .showSuggestionAfterError();
  addUp(program);
  return program;
}
