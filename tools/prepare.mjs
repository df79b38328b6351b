// npm's `prepare`: it runs before packing, for an install from a git URL, and after an install in the checkout.
import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { buildTypes } from './build-types.mjs';
import { build } from './build.mjs';
import { ensureInstalled, root } from './workspace.mjs';

const { npm_command: command, npm_config_local_prefix: project = root } = process.env;
const packing = command === 'pack' || command === 'publish' || realpathSync(project) !== realpathSync(root);

if (packing) {
  // These are meant for the package, and would keep the tools that build it from being installed here.
  for (const setting of ['dry_run', 'global', 'location']) delete process.env[`npm_config_${setting}`];
  ensureInstalled();
  await build();
  await buildTypes();
} else if (existsSync(join(root, 'node_modules', 'esbuild'))) {
  await build();
}
