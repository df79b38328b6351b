import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { lockFolder } from '@killcord/log';
import { KafkaNode } from './kafka-node';
import { ensureKafkaJars, KAFKA_VERSION, type OnProgress } from './maven';
import { freePorts } from './ports';
import { findJava } from './programs';
import { type Properties, serverProperties } from './properties';

export interface LocalKafkaOptions {
  readonly dataDir: string;
  /** A free one by default. */
  readonly port?: number;
  readonly onProgress?: OnProgress;
  /** Broker settings, over ours. */
  readonly properties?: Properties;
  /** Keeps the JVM's optimising compiler, as a broker in production has it. */
  readonly optimising?: boolean;
}

export interface LocalKafka extends Pick<KafkaNode, 'pid' | 'kill' | 'start'> {
  /** HOST:PORT. */
  readonly brokers: string;
  stop(): Promise<void>;
}

function clusterIdOf(dir: string): string {
  const file = join(dir, 'cluster-id');
  if (!existsSync(file)) {
    writeFileSync(`${file}.draft`, randomBytes(16).toString('base64url'));
    renameSync(`${file}.draft`, file);
  }
  return readFileSync(file, 'utf8');
}

async function planNode(dir: string, options: LocalKafkaOptions): Promise<KafkaNode> {
  const java = await findJava();
  if (options.port) await freePorts([options.port]);
  const jars = await ensureKafkaJars(options.onProgress);
  const [port = 0, controllerPort = 0] = await freePorts([options.port ?? 0, 0]);
  const properties = { ...serverProperties(port, controllerPort), ...options.properties };
  return new KafkaNode({
    java,
    jars,
    clusterId: clusterIdOf(dir),
    port,
    properties,
    optimising: options.optimising ?? false,
    dir: join(dir, 'node-1'),
  });
}

async function startNode(dir: string, options: LocalKafkaOptions): Promise<KafkaNode> {
  const node = await planNode(dir, options);
  options.onProgress?.(`Starting Apache Kafka ${KAFKA_VERSION} on ${node.broker}...`);
  try {
    await node.prepare();
    await node.start();
    return node;
  } catch (error) {
    await node.kill();
    throw error;
  }
}

/** One node on loopback. It ends with this process at the latest. */
export async function startLocalKafka(options: LocalKafkaOptions): Promise<LocalKafka> {
  const dir = resolve(options.dataDir);
  const lock = await lockFolder(dir);
  const node = await startNode(dir, options).catch((error: unknown) => {
    lock.release();
    throw error;
  });
  return {
    brokers: node.broker,
    get pid() {
      return node.pid;
    },
    stop: () => node.stop().then(() => lock.release()),
    kill: () => node.kill(),
    start: () => node.start(),
  };
}
