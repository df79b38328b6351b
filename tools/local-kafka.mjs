// Lets the scripts, which are plain JavaScript, use libs/local-kafka.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root } from './workspace.mjs';

/** Bundles the library into `dir`, and gives its exports. */
export async function loadLocalKafka(dir) {
  const esbuild = await import('esbuild');
  const outfile = join(dir, 'local-kafka.cjs');
  await esbuild.build({
    absWorkingDir: root,
    entryPoints: ['libs/local-kafka/src/index.ts'],
    outfile,
    bundle: true,
    // A binary, which the log loads only to talk to a broker.
    external: ['@node-rs/crc32'],
    platform: 'node',
    tsconfig: 'tsconfig.json',
    logLevel: 'error',
  });
  return createRequire(import.meta.url)(outfile);
}
