// Builds the web console into dist/console, unless that already holds these sources. Prints to standard error only.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { root } from './workspace.mjs';

const SOURCES = [
  'apps/console',
  'libs/api/src',
  'libs/contracts/src',
  'package-lock.json',
  'tsconfig.base.json',
  'tools/build-console.mjs',
];
const PAGE = 'index.html';
const target = join(root, 'dist', 'console');

/** A file this young may belong to another build that is about to put its page in place. */
const KEEP_UNUSED_MS = 60_000;

function filesUnder(path) {
  if (!fs.statSync(join(root, path)).isDirectory()) return path.endsWith('.spec.ts') ? [] : [path];
  const names = fs.readdirSync(join(root, path)).filter((name) => !/^\.|^node_modules$/.test(name));
  return names.sort().flatMap((name) => filesUnder(`${path}/${name}`));
}

function stampOfSources() {
  const hash = createHash('sha256');
  for (const path of SOURCES.flatMap(filesUnder))
    hash.update(`\0${path}\0`).update(fs.readFileSync(join(root, path)));
  return `<!-- sources ${hash.digest('hex')} -->\n`;
}

function isBuilt(stamp) {
  if (!fs.existsSync(join(target, PAGE))) return false;
  const page = fs.readFileSync(join(target, PAGE), 'utf8');
  const assets = [...page.matchAll(/"\.\/([^"]+)"/g)].map(([, name]) => name);
  return page.endsWith(stamp) && assets.every((name) => fs.existsSync(join(target, name)));
}

/** In a process of its own, since Vite sets NODE_ENV and this process may go on to run the venue. */
function runVite(outDir) {
  const vite = join(root, 'node_modules', 'vite', 'bin', 'vite.js');
  const options = ['--outDir', outDir, '--emptyOutDir', '--configLoader', 'native', '--logLevel', 'warn'];
  const { status } = spawnSync(process.execPath, [vite, 'build', ...options], {
    cwd: join(root, 'apps', 'console'),
    stdio: ['ignore', 2, 2],
    env: { ...process.env, NODE_ENV: 'production' },
  });
  if (status !== 0) throw new Error("The console could not be built; see Vite's output above.");
}

/**
 * No rename replaces a folder that has files in it. Assets are named by their contents, though,
 * so once they are in, renaming the page switches a running venue from one whole build to the next.
 */
function publish(staging) {
  const assets = fs.readdirSync(staging).filter((name) => name !== PAGE);
  const built = [...assets, PAGE];
  fs.mkdirSync(target, { recursive: true });
  for (const name of built) fs.renameSync(join(staging, name), join(target, name));
  for (const name of fs.readdirSync(target).filter((name) => !built.includes(name))) {
    const written = fs.statSync(join(target, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (Date.now() - written > KEEP_UNUSED_MS)
      fs.rmSync(join(target, name), { recursive: true, force: true });
  }
}

export function buildConsole() {
  const stamp = stampOfSources();
  if (isBuilt(stamp)) return;
  const staging = `${target}.${process.pid}`;
  try {
    runVite(staging);
    fs.appendFileSync(join(staging, PAGE), stamp);
    publish(staging);
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) buildConsole();
