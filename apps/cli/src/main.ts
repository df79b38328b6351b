#!/usr/bin/env node
import { UserError } from '@killcord/contracts';
import { createProgram } from './program';

createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    console.error(error instanceof UserError ? `killcord: ${error.message}` : error);
    process.exit(1);
  });
