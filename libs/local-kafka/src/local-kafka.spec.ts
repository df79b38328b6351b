import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { spawn } from 'node:child_process';
import { lockFolder } from '@killcord/log';
import { eventually, tempDir } from '@killcord/test-support';
import { buildSync } from 'esbuild';
import { startLocalKafka } from './local-kafka';
import { ensureMavenJars } from './maven';

let bin;
beforeEach(() => {
  bin = tempDir();
  jest.replaceProperty(process, 'env', { PATH: bin, KILLCORD_CACHE: tempDir() });
});
afterEach(() => jest.restoreAllMocks());

const install = (name, script) => writeFileSync(join(bin, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
const installJava = (version) => install('java', `echo 'openjdk version "${version}"' >&2`);
const refusal = (pattern) => ({ name: 'UserError', message: expect.stringMatching(pattern) });

it.each([
  [undefined, /^A local Kafka needs Java 17 or later, and none was found on the PATH: .*$/],
  ['1.8.0_402', /^A local Kafka needs Java 17 or later, but this is Java 8: .*$/],
  ['21.0.2', /^Maven is needed once, .* and mvn is not on the PATH: install it.$/],
])('says what is missing with Java %s and no Maven', async (version, pattern) => {
  if (version) installJava(version);
  await expect(startLocalKafka({ dataDir: tempDir() })).rejects.toMatchObject(refusal(pattern));
});

it('refuses a taken port, and a folder in use', async () => {
  installJava('17.0.1');
  const dataDir = tempDir();
  const server = createServer().listen(0, '127.0.0.1').unref();
  await once(server, 'listening');
  await expect(startLocalKafka({ dataDir, port: server.address().port })).rejects.toMatchObject(
    refusal(/^Port \d+, .* is in use: .*$/),
  );
  server.close();
  await lockFolder(dataDir);
  await expect(startLocalKafka({ dataDir })).rejects.toMatchObject(
    refusal(/^The folder .* is in use by .*$/),
  );
});

it('keeps nothing of a failed fetch, and fetches once for those who race', async () => {
  const fetch = () => ensureMavenJars('peer', ['org.example:peer:1.0']);
  install('mvn', `/bin/mkdir jars; : > jars/half.jar; echo '[ERROR] no route'; exit 1`);
  await expect(fetch()).rejects.toMatchObject(refusal(/^Maven could not fetch the jars of peer: no route$/));
  install('mvn', `/bin/mkdir jars; : > jars/peer.jar; echo run >> "${bin}/runs"`);
  const folders = await Promise.all([fetch(), fetch()]);
  expect(folders.map((folder) => readdirSync(folder))).toEqual([['peer.jar'], ['peer.jar']]);
  expect(readFileSync(join(bin, 'runs'), 'utf8')).toBe('run\n');
});

it('ends a program whose parent is killed', async () => {
  const outfile = join(tempDir(), 'programs.js');
  buildSync({ entryPoints: [join(__dirname, 'programs.ts')], outfile, bundle: true, platform: 'node' });
  const server = createServer().listen(0, '127.0.0.1').unref();
  await once(server, 'listening');
  const program = `require('net').connect(${server.address().port}, '127.0.0.1')`;
  const script = `require(process.argv[1]).launch(process.execPath, ['-e', process.argv[2]]); console.log('launched')`;
  const parent = spawn(process.execPath, ['-e', script, outfile, program]);
  const [[socket]] = await Promise.all([once(server, 'connection'), once(parent.stdout, 'data')]);
  socket.resume();
  parent.kill('SIGKILL');
  await eventually(() => expect(socket.destroyed).toBe(true)).finally(() => socket.destroy());
  server.close();
});
