// Installs and builds what is needed, then runs one of the bundles in this process, so that signals reach it.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from './build.mjs';
import { ensureInstalled, root } from './workspace.mjs';

const [name, ...args] = process.argv.slice(2);
ensureInstalled();
await build(name);
const entry = join(root, 'dist', `${name}.js`);
process.argv = [process.execPath, entry, ...args];
// npm runs scripts at the root, but the paths that people type are relative to where they are.
if (process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
createRequire(import.meta.url)(entry);
