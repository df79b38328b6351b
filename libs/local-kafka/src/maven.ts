import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '@killcord/contracts';
import { FolderInUseError, type FolderLock, lockFolder } from '@killcord/log';
import { launch } from './programs';

export type OnProgress = (line: string) => void;

export const KAFKA_VERSION = '4.1.1';
const LOG4J_VERSION = '2.24.3';
const WAIT_MS = 500;

function cacheDir(): string {
  const { KILLCORD_CACHE, XDG_CACHE_HOME } = process.env;
  return resolve(KILLCORD_CACHE || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'killcord'));
}

function pomFor(dependencies: readonly string[]): string {
  const entries = dependencies.map((dependency) => {
    const [, group, artifact, version] = /^([\w.-]+):([\w.-]+):([\w.-]+)$/.exec(dependency) ?? [];
    if (!version) throw new Error(`${dependency} is not GROUP:ARTIFACT:VERSION`);
    return `<dependency><groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${version}</version></dependency>`;
  });
  return `<project xmlns="http://maven.apache.org/POM/4.0.0">
<modelVersion>4.0.0</modelVersion>
<groupId>killcord</groupId><artifactId>jars</artifactId><version>1</version><packaging>pom</packaging>
<dependencies>${entries.join('\n')}</dependencies>
</project>
`;
}

async function waitForLock(dir: string, onWaiting: () => void): Promise<FolderLock> {
  for (let first = true; ; first = false) {
    try {
      return await lockFolder(dir);
    } catch (error) {
      if (!(error instanceof FolderInUseError)) throw error;
      if (first) onWaiting();
      await sleep(WAIT_MS);
    }
  }
}

/** Fills `draft`/jars. */
async function runMaven(name: string, pom: string, draft: string): Promise<void> {
  await writeFile(join(draft, 'pom.xml'), pom);
  const args = [
    '-B',
    '-q',
    'dependency:copy-dependencies',
    '-DincludeScope=runtime',
    '-DoutputDirectory=jars',
  ];
  const maven =
    process.platform === 'win32' ? launch('cmd', ['/c', 'mvn', ...args], draft) : launch('mvn', args, draft);
  const ending = await maven.ended;
  if (ending === 0) return;
  if (ending === 'missing') {
    throw new UserError(
      `Maven is needed once, to fetch the jars of ${name}, and mvn is not on the PATH: install it.`,
    );
  }
  const output = maven.output().trim();
  const reason = /ERROR\S* (.+)/.exec(output)?.[1] ?? output.split('\n')[0] ?? '';
  throw new UserError(`Maven could not fetch the jars of ${name}: ${reason.slice(0, 400)}`);
}

/**
 * A cached folder with the jars of `dependencies`, each GROUP:ARTIFACT:VERSION, and of all that they need.
 * The folder appears by a rename, so it is whole or absent.
 */
export async function ensureMavenJars(
  name: string,
  dependencies: readonly string[],
  onProgress?: OnProgress,
): Promise<string> {
  const pom = pomFor(dependencies);
  const home = join(cacheDir(), `${name}-${createHash('sha256').update(pom).digest('hex').slice(0, 8)}`);
  const jars = join(home, 'jars');
  if (existsSync(jars)) return jars;
  const lock = await waitForLock(home, () => onProgress?.(`Waiting for another process to fetch ${name}...`));
  const drafts = join(home, 'drafts');
  try {
    if (existsSync(jars)) return jars;
    onProgress?.(`Fetching ${name} with Maven, once, into ${jars}...`);
    await mkdir(drafts, { recursive: true });
    const draft = await mkdtemp(join(drafts, 'draft-'));
    await runMaven(name, pom, draft);
    await rename(join(draft, 'jars'), jars);
    return jars;
  } finally {
    await rm(drafts, { recursive: true, force: true }).finally(() => lock.release());
  }
}

export function ensureKafkaJars(onProgress?: OnProgress): Promise<string> {
  const logging = ['log4j-slf4j-impl', 'log4j-api', 'log4j-core'].map(
    (artifact) => `org.apache.logging.log4j:${artifact}:${LOG4J_VERSION}`,
  );
  const kafka = `org.apache.kafka:kafka_2.13:${KAFKA_VERSION}`;
  return ensureMavenJars(`kafka-${KAFKA_VERSION}`, [kafka, ...logging], onProgress);
}
