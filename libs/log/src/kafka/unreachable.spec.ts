import { once } from 'node:events';
import { createServer } from 'node:net';
import { eventually } from '@killcord/test-support';
import { record } from '../contract/records';
import { LogClosedError } from '../errors';
import { kafkaLog, probeKafka } from './kafka-log';

const server = createServer((socket) =>
  socket
    .on('error', () => undefined)
    .resume()
    .end(),
);
let brokers;
beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  brokers = [`127.0.0.1:${server.address().port}`];
});
afterAll(() => void server.close());

it('probes in one line what is not a broker', async () => {
  await expect(probeKafka({ brokers })).rejects.toMatchObject({
    name: 'UserError',
    message: `No Kafka broker answers (${brokers[0]}: the broker closed the connection).`,
  });
});

it.each(['localhost', 'localhost:0', 'localhost:70000', 'kafka://localhost:9092', ''])(
  'refuses the address "%s"',
  (address) => {
    expect(() => kafkaLog({ brokers: [address], topicPrefix: 'p' })).toThrow(
      "is not a Kafka broker's HOST:PORT",
    );
  },
);

it('warns and keeps calls waiting until it is closed', async () => {
  const warnings = [];
  const source = kafkaLog({ brokers, topicPrefix: 'p', onWarning: (text) => warnings.push(text) });
  const log = source.connect('spec');
  const calls = Promise.allSettled([
    log.append([record('t', 0, 'v')]),
    log.read('t', 0, 0),
    log.partitionCount('t'),
  ]);
  await eventually(() => expect(warnings).toEqual([expect.stringContaining(brokers[0])]));
  await source.close();
  expect(await calls).toEqual(Array(3).fill({ status: 'rejected', reason: new LogClosedError() }));
});
