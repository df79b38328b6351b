#!/usr/bin/env node
import { UserError } from '@killcord/contracts';
import { CommanderError } from 'commander';
import { EXIT, exitCodeOf } from './exit-codes';
import { createProgram } from './program';

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit(0);
});

createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : EXIT.usage);
    const fromSystem = error instanceof Error && 'syscall' in error;
    console.error(error instanceof UserError || fromSystem ? `killcord: ${error.message}` : error);
    process.exit(exitCodeOf(error));
  });
