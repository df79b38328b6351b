import { eventually } from '@killcord/test-support';
import { LogClosedError, OffsetOutOfRangeError } from '../errors';
import { type LogSource, MAX_RECORD_BYTES } from '../log';
import type { Fixture } from './fixture';
import { followingContract } from './following-contract';
import { groupContract } from './group-contract';
import { numbered, readAll, record, valuesOf, watch } from './records';

/** What every adapter of the log must do. */
export function logContract(open: () => LogSource | Promise<LogSource>): void {
  const fixture = {} as { -readonly [K in keyof Fixture]: Fixture[K] };
  let topics = 0;
  beforeEach(async () => {
    fixture.source = await open();
    fixture.log = fixture.source.connect('contract');
    fixture.topic = `topic-${++topics}`;
    await fixture.log.ensureTopics([{ name: fixture.topic, partitions: 4 }]);
  });
  afterEach(() => fixture.source.close());

  describe('topics', () => topicContract(fixture));
  describe('appending', () => appendContract(fixture));
  describe('limits', () => limitContract(fixture));
  describe('following', () => followingContract(fixture));
  describe('groups', () => groupContract(fixture));
}

function topicContract(fixture: Fixture): void {
  it('creates a topic once, and refuses another number of partitions', async () => {
    const { log, topic } = fixture;
    await log.append([record(topic, 0, 'kept')]);
    await log.ensureTopics([{ name: topic, partitions: 4 }]);
    await expect(log.ensureTopics([{ name: topic, partitions: 2 }])).rejects.toThrow(
      'has 4 partitions, not 2',
    );
    expect([await log.partitionCount(topic), await log.partitionCount('absent')]).toEqual([4, undefined]);
    expect(valuesOf(await readAll(log, topic, 0))).toEqual(['kept']);
  });

  it('trims no further than it is told, and keeps the offsets', async () => {
    const { log, topic } = fixture;
    for (const value of numbered(6)) await log.append([record(topic, 0, value.padEnd(2000))]);
    await log.trim(topic, 0, 4);
    await log.trim(topic, 0, 1);
    expect(await log.bounds(topic, 0)).toEqual({ start: 4, end: 6 });
    expect((await readAll(log, topic, 0, 4)).map(({ offset }) => offset)).toEqual([4, 5]);
    await expect(log.read(topic, 0, 0)).rejects.toThrow(OffsetOutOfRangeError);
    await log.trim(topic, 0, 100);
    expect((await log.bounds(topic, 0)).end).toBe(6);
  });
}

function appendContract(fixture: Fixture): void {
  it("stores keys and values as given, with offsets and the log's time", async () => {
    const { log, topic } = fixture;
    await log.append([
      record(topic, 1, '{"é":"€😀"}\n', 'ключ'),
      record(topic, 2, 'other'),
      record(topic, 1, '', ''),
    ]);
    const timestamp = expect.closeTo(Date.now(), -5) as number;
    expect(await log.read(topic, 1, 0)).toEqual([
      { offset: 0, timestamp, key: 'ключ', value: '{"é":"€😀"}\n' },
      { offset: 1, timestamp, key: '', value: '' },
    ]);
    expect(await log.read(topic, 1, 1)).toMatchObject([{ offset: 1 }]);
    expect(await log.read(topic, 1, 2)).toEqual([]);
    await expect(log.read(topic, 1, 3)).rejects.toThrow(OffsetOutOfRangeError);
    expect(await log.bounds(topic, 1)).toEqual({ start: 0, end: 2 });
    expect(await log.bounds(topic, 0)).toEqual({ start: 0, end: 0 });
  });

  it('keeps the order of appends that do not wait for each other', async () => {
    const { log, topic } = fixture;
    const values = numbered(2000);
    await Promise.all(values.map((value) => log.append([record(topic, 0, value), record(topic, 3, value)])));
    expect(valuesOf(await readAll(log, topic, 0))).toEqual(values);
    expect(valuesOf(await readAll(log, topic, 3))).toEqual(values);
  });

  it('rejects what is pending and what comes after a close, and leaves other connections be', async () => {
    const { source, log, topic } = fixture;
    const closing = source.connect('closing');
    const seen = watch(closing, topic, 0, 0);
    const pending = Promise.allSettled([
      closing.append([record(topic, 0, 'lost')]),
      closing.bounds(topic, 0),
    ]);
    await closing.close();
    const rejected = { status: 'rejected', reason: new LogClosedError() };
    expect(await pending).toEqual([rejected, rejected]);
    await expect(closing.read(topic, 0, 0)).rejects.toThrow(LogClosedError);
    const witness = watch(log, topic, 0, 0);
    await log.append([record(topic, 0, 'after')]);
    await eventually(() => expect(witness.values).toEqual(['after']));
    expect(seen).toMatchObject({ values: [], errors: [] });
  });
}

function limitContract(fixture: Fixture): void {
  it('takes the largest records, and reads them back in bounded batches', async () => {
    const { log, topic } = fixture;
    const values = numbered(4).map((value) => value.padEnd(MAX_RECORD_BYTES, 'x'));
    await log.append(values.map((value) => record(topic, 0, value)));
    expect(await log.read(topic, 0, 0)).toHaveLength(1);
    expect(valuesOf(await readAll(log, topic, 0)).map((value, i) => value === values[i])).toEqual([
      true,
      true,
      true,
      true,
    ]);
  });

  it('refuses a whole append with a record too large or a partition that is not there, and carries on', async () => {
    const { log, topic } = fixture;
    const good = record(topic, 0, 'good');
    await expect(log.append([good, record(topic, 0, 'é'.repeat(MAX_RECORD_BYTES))])).rejects.toThrow(
      'larger than',
    );
    const before = log.append([record(topic, 0, 'before')]);
    const astray = log.append([good, record(topic, 4, 'nowhere')]);
    const after = log.append([record(topic, 0, 'after')]);
    await Promise.all([before, expect(astray).rejects.toThrow('no partition 4'), after, log.append([])]);
    expect(valuesOf(await readAll(log, topic, 0))).toEqual(['before', 'after']);
  });
}
