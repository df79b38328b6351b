import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '@killcord/contracts';
import { asError } from '../errors';
import type { Log, LogSource } from '../log';
import { KafkaConnection } from './connection';
import { addressOf, parseAddress } from './connections/address';
import { Links } from './connections/links';
import type { KafkaOptions } from './options';

const PROBE_ATTEMPTS = 2;
const PROBE_PAUSE_MS = 250;

function checkOptions({ brokers, topicPrefix }: KafkaOptions): void {
  if (brokers.length === 0) throw new UserError('No Kafka broker was given.');
  brokers.forEach(parseAddress);
  if (!/^[\w.-]{1,200}$/.test(topicPrefix)) {
    throw new UserError(`The topic prefix "${topicPrefix}" may hold only letters, digits, ".", "_" and "-".`);
  }
}

/** The log on a Kafka cluster. Nothing is connected until it is used. */
export function kafkaLog(options: KafkaOptions): LogSource {
  checkOptions(options);
  const connections = new Set<Log>();
  let closed = false;
  return {
    connect(clientId) {
      const connection: Log = new KafkaConnection(clientId, options, () => connections.delete(connection));
      connections.add(connection);
      if (closed) void connection.close();
      return connection;
    },
    async close() {
      closed = true;
      await Promise.all([...connections].map((connection) => connection.close()));
    },
  };
}

/** The addresses that the cluster gives out, from the first of `addresses` to answer. */
async function advertised(
  links: Links,
  addresses: readonly string[],
  topic: string,
  problem: string,
): Promise<string[]> {
  const ask = (address: string) =>
    links.use(address, (link) => link.call((broker) => broker.metadata([topic])));
  for (let attempt = 1; ; attempt++) {
    try {
      return (await Promise.any(addresses.map(ask))).brokers.map(addressOf);
    } catch (error) {
      const errors = (error as AggregateError).errors.map(asError);
      const refusal = errors.find((each) => each instanceof UserError);
      if (refusal) throw refusal;
      const reasons = errors.map(({ message }) => message.replace(/\s+/g, ' ').trim()).join('; ');
      if (attempt === PROBE_ATTEMPTS) throw new UserError(`${problem} (${reasons}).`);
      await sleep(PROBE_PAUSE_MS);
    }
  }
}

/** Fails within seconds if the cluster cannot be used, where the log itself would wait for it. */
export async function probeKafka(
  options: Omit<KafkaOptions, 'topicPrefix'> & Partial<KafkaOptions>,
): Promise<void> {
  const full = { ...options, topicPrefix: options.topicPrefix ?? 'killcord' };
  checkOptions(full);
  const links = new Links('killcord-probe', full);
  const topic = `${full.topicPrefix}.venue`;
  try {
    const brokers = await advertised(links, full.brokers, topic, 'No Kafka broker answers');
    if (brokers.length === 0) return;
    await advertised(
      links,
      brokers,
      topic,
      'Kafka answers, but not at the addresses in its advertised.listeners',
    );
  } finally {
    links.close();
  }
}
