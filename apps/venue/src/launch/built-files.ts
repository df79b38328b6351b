import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** A file of the build: beside this code once it is bundled, and under dist/ when it runs from source. */
export function builtFile(name: string): string | undefined {
  const bundled = existsSync(join(__dirname, 'service.js'));
  const path = bundled ? join(__dirname, name) : join(__dirname, '../../../../dist', name);
  return existsSync(path) ? path : undefined;
}
