// Usage: node deploy/offline/stage.mjs DIR
//
// Fills two build contexts, from which images can be built with no network: DIR/killcord for the
// Dockerfile's `prebuilt` stage, and DIR/kafka for the stand-in Kafka image.
import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { build } from '../../tools/build.mjs';
import { ensureInstalled, root } from '../../tools/workspace.mjs';

async function stageKillcord(dir) {
  await build();
  for (const name of ['dist', 'package.json', 'package-lock.json', '.npmrc'])
    cpSync(join(root, name), join(dir, name), { recursive: true });
  const install = ['ci', '--omit=dev', '--ignore-scripts', '--prefer-offline'];
  execFileSync('npm', install, { cwd: dir, stdio: 'inherit' });
}

async function stageKafka(dir) {
  cpSync(join(root, 'deploy/offline/kafka'), dir, { recursive: true });
  const esbuild = await import('esbuild');
  const outfile = join(dir, 'local-kafka.cjs');
  const entryPoints = ['libs/local-kafka/src/index.ts'];
  const options = { bundle: true, platform: 'node', tsconfig: 'tsconfig.json', logLevel: 'error' };
  await esbuild.build({ absWorkingDir: root, entryPoints, outfile, ...options });
  const { ensureKafkaJars } = createRequire(import.meta.url)(outfile);
  cpSync(await ensureKafkaJars(console.error), join(dir, 'jars'), { recursive: true });
}

const [dir] = process.argv.slice(2);
if (!dir) {
  console.error('Usage: node deploy/offline/stage.mjs DIR');
  process.exit(2);
}
ensureInstalled();
await stageKillcord(resolve(dir, 'killcord'));
await stageKafka(resolve(dir, 'kafka'));
