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
  /** Of the first node. A free one by default. */
  readonly port?: number;
  readonly onProgress?: OnProgress;
  /** Broker settings, over ours. */
  readonly properties?: Properties;
}

export type LocalKafkaNode = Pick<KafkaNode, 'id' | 'broker' | 'pid' | 'kill' | 'start' | 'ended'>;

export interface LocalKafkaCluster {
  /** HOST:PORT, joined by commas. */
  readonly brokers: string;
  readonly nodes: readonly LocalKafkaNode[];
  stop(): Promise<void>;
}

export interface LocalKafka extends Omit<LocalKafkaNode, 'id' | 'broker'> {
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

async function planNodes(dir: string, size: number, options: LocalKafkaOptions): Promise<KafkaNode[]> {
  const java = await findJava();
  if (options.port) await freePorts([options.port]);
  const jars = await ensureKafkaJars(options.onProgress);
  const ports = await freePorts(
    Array.from({ length: 2 * size }, (_, i) => (i === 0 ? (options.port ?? 0) : 0)),
  );
  const addresses = ports
    .slice(0, size)
    .map((port, i) => ({ id: i + 1, port, controllerPort: ports[size + i] ?? 0 }));
  const clusterId = clusterIdOf(dir);
  return addresses.map((address) => {
    const properties = { ...serverProperties(address, addresses), ...options.properties };
    return new KafkaNode({
      java,
      jars,
      clusterId,
      address,
      properties,
      dir: join(dir, `node-${address.id}`),
    });
  });
}

async function startNodes(size: number, options: LocalKafkaOptions): Promise<LocalKafkaCluster> {
  const dir = resolve(options.dataDir);
  const lock = await lockFolder(dir);
  let nodes: KafkaNode[] = [];
  try {
    nodes = await planNodes(dir, size, options);
    const brokers = nodes.map((node) => node.broker).join();
    options.onProgress?.(`Starting Apache Kafka ${KAFKA_VERSION} on ${brokers}...`);
    for (const node of nodes) await node.prepare();
    await Promise.all(nodes.map((node) => node.start()));
    const stop = () => Promise.all(nodes.map((node) => node.stop())).then(() => lock.release());
    return { brokers, nodes, stop };
  } catch (error) {
    await Promise.all(nodes.map((node) => node.kill()));
    lock.release();
    throw error;
  }
}

/** Three nodes on loopback, each of which can be killed and started again. */
export function startLocalKafkaCluster(options: LocalKafkaOptions): Promise<LocalKafkaCluster> {
  return startNodes(3, options);
}

/** One node on loopback. It ends with this process at the latest. */
export async function startLocalKafka(options: LocalKafkaOptions): Promise<LocalKafka> {
  const cluster = await startNodes(1, options);
  const [node] = cluster.nodes as [LocalKafkaNode];
  return {
    brokers: cluster.brokers,
    get pid() {
      return node.pid;
    },
    stop: () => cluster.stop(),
    kill: () => node.kill(),
    start: () => node.start(),
    ended: () => node.ended(),
  };
}
