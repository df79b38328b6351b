import { eventually } from '@killcord/test-support';
import { Kafka, logLevel } from 'kafkajs';
import { expectNoTrigger, restartInTurn } from '../failures/drills';
import { composeVenue } from './compose-venue';

/** Well above what Kafka takes to replace a leader, even on a busy machine. */
const componentTimeoutMs = 30_000;

jest.setTimeout(400_000);

let venue, trial, containers;
beforeAll(async () => {
  ({ trial, containers } = venue = await composeVenue({ componentTimeoutMs, override: 'three-brokers' }));
  await trial.open();
});
afterAll(() => venue?.down());

async function livenessPartition() {
  const admin = new Kafka({ brokers: [...trial.venue.brokers], logLevel: logLevel.NOTHING }).admin();
  try {
    await admin.connect();
    const { topics } = await admin.fetchTopicMetadata({ topics: ['killcord.liveness'] });
    return topics[0].partitions[0];
  } finally {
    await admin.disconnect();
  }
}

test('a rolling restart of matching, routing and the supervisors cancels nothing', async () => {
  await expectNoTrigger(trial, () => restartInTurn(trial, ({ id }) => containers.get(id).restart()));
});

test('nor does killing the broker that leads `liveness`, or its return', async () => {
  const { leader, replicas } = await livenessPartition();
  expect(replicas).toHaveLength(3);
  const broker = containers.get(`kafka-${leader}`);
  const { evidence } = trial.watch;
  await expectNoTrigger(trial, async () => {
    evidence.longestStallMs = 0;
    await broker.kill();
    await trial.caughtUp();
    await trial.flowing();
    process.stderr.write(`One broker of three killed: the log stalled for ${evidence.longestStallMs} ms\n`);
    await broker.start();
    await eventually(async () => expect((await livenessPartition()).isr).toHaveLength(3), {
      timeoutMs: 120_000,
      intervalMs: 500,
    });
  });
});

test('every order is still there to be cancelled', async () => {
  expect(await trial.cancelEverything()).toBeGreaterThan(0);
});

test('the log passes its audit', async () => {
  expect(await trial.audit()).toEqual([]);
});
