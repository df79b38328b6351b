import { UserError } from '@killcord/contracts';
import { checkPartitionCount } from '../errors';
import type { TopicSpec } from '../log';
import { type Cluster, partitionsIn } from './cluster';
import { CODES, failureOf, succeeded, TransientError } from './failures';
import { BATCH_BYTES } from './producer';
import { BATCH_HEADER_BYTES } from './wire/record-batch';

const CREATE_WAIT_MS = 10_000;
const TOPIC_RESOURCE = 2;

const SETTINGS = {
  'message.timestamp.type': 'LogAppendTime',
  'cleanup.policy': 'delete',
  'retention.ms': '-1',
  'retention.bytes': '-1',
  // The broker then unpacks whatever another tool sends compressed.
  'compression.type': 'uncompressed',
  'max.message.bytes': '1048588',
  'unclean.leader.election.enable': 'false',
  // Trimming frees the disk a segment at a time.
  'segment.bytes': `${128 << 20}`,
};

type Setting = keyof typeof SETTINGS;

/** What a topic that someone else made must have, and why. */
const REQUIRED: readonly [Setting, (value: string) => boolean, string][] = [
  ['message.timestamp.type', (value) => value === 'LogAppendTime', "silence is judged by the broker's clock"],
  ['cleanup.policy', (value) => !value.includes('compact'), 'compaction would drop records'],
  [
    'compression.type',
    (value) => ['producer', 'uncompressed'].includes(value),
    'compressed records are not read',
  ],
  [
    'max.message.bytes',
    (value) => Number(value) >= BATCH_BYTES + BATCH_HEADER_BYTES,
    'batches are that large',
  ],
];

async function create(cluster: Cluster, specs: readonly TopicSpec[], brokers: number): Promise<void> {
  const replicationFactor = cluster.options.replicationFactor ?? Math.min(3, brokers);
  const settings = { ...SETTINGS, 'min.insync.replicas': replicationFactor >= 3 ? '2' : '1' };
  const configEntries = Object.entries(settings).map(([name, value]) => ({ name, value }));
  const topics = specs.map(({ name, partitions }) => ({
    topic: name,
    numPartitions: partitions,
    replicationFactor,
    configEntries,
  }));
  const { topicErrors } = await cluster.askAny((link) =>
    link.call((broker) => broker.createTopics({ topics, timeout: CREATE_WAIT_MS }), CREATE_WAIT_MS),
  );
  for (const { topic, errorCode, errorMessage } of topicErrors) {
    if (errorCode !== 0 && errorCode !== CODES.topicExists)
      throw failureOf(errorCode, `to create ${topic}`, errorMessage);
  }
}

async function checkSettings(cluster: Cluster, names: readonly string[]): Promise<void> {
  const request = {
    resources: names.map((name) => ({ type: TOPIC_RESOURCE, name, configNames: Object.keys(SETTINGS) })),
  };
  const { resources } = await cluster.askAny((link) =>
    link.call((broker) => broker.describeConfigs(request)),
  );
  const expiring: string[] = [];
  for (const resource of resources) {
    const { resourceName: topic, configEntries } = succeeded(
      resource,
      `the settings of ${resource.resourceName}`,
    );
    const found = new Map(configEntries.map(({ configName, configValue }) => [configName, configValue]));
    for (const [name, accepts, why] of REQUIRED) {
      const value = found.get(name);
      if (value === undefined || accepts(value)) continue;
      throw new UserError(
        `The topic ${topic} has ${name}=${value}: set it to ${SETTINGS[name]}, since ${why}.`,
      );
    }
    if (found.get('retention.ms') !== '-1' || found.get('retention.bytes') !== '-1') expiring.push(topic);
  }
  if (expiring.length === 0) return;
  cluster.options.onWarning?.(
    `Kafka will delete old records of ${expiring.join(', ')}: set retention.ms and retention.bytes to -1.`,
  );
}

export async function ensureTopics(cluster: Cluster, topics: readonly TopicSpec[]): Promise<void> {
  if (topics.length === 0) return;
  const specs = topics.map(({ name, partitions }) => ({ name: cluster.fullName(name), partitions }));
  const names = specs.map(({ name }) => name);
  await cluster.retrying(async () => {
    const metadata = await cluster.metadata(names);
    if (metadata.brokers.length === 0) throw new TransientError('no broker is ready');
    const missing = specs.filter((spec) => {
      const found = partitionsIn(metadata, spec.name);
      if (found !== undefined) checkPartitionCount(spec, found);
      return found === undefined;
    });
    if (missing.length === 0) return checkSettings(cluster, names);
    await create(cluster, missing, metadata.brokers.length);
    throw new TransientError('the new topics are not ready yet');
  });
}
