import { kafkaBrokers, uniquePrefix } from '@killcord/test-support';
import { logContract } from '../contract/log-contract';
import { kafkaLog } from './kafka-log';

describe('the Kafka log', () =>
  logContract(() => kafkaLog({ brokers: kafkaBrokers(), topicPrefix: uniquePrefix() })));
