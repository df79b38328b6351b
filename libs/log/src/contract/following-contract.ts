import { setImmediate as nextTurn } from 'node:timers/promises';
import { eventually } from '@killcord/test-support';
import { OffsetOutOfRangeError } from '../errors';
import type { Fixture } from './fixture';
import { numbered, record, watch } from './records';

export function followingContract(fixture: Fixture): void {
  it('gives each follower of a partition every record from its own offset, once and in order', async () => {
    const { source, log, topic } = fixture;
    const values = numbered(60);
    await log.append(values.slice(0, 10).map((value) => record(topic, 0, value)));
    const reader = source.connect('reader');
    const paces = [undefined, () => Promise.resolve(), () => nextTurn().then(() => nextTurn())];
    const watchers = [0, 0, 2, 3, 5, 7, 9, 10].map((from, i) => ({
      from,
      ...watch(reader, topic, 0, from, paces[i % 3]),
    }));
    expect(watchers.flatMap((watcher) => watcher.values)).toEqual([]);
    for (const value of values.slice(10)) await log.append([record(topic, 0, value)]);
    await eventually(() =>
      watchers.forEach((watcher) => expect(watcher.values).toEqual(values.slice(watcher.from))),
    );
  });

  it('holds back only the partition whose handler is busy', async () => {
    const { log, topic } = fixture;
    let release = (): void => undefined;
    const gate = new Promise<void>((resolve) => (release = resolve));
    const slow = watch(log, topic, 0, 0, () => gate);
    const quick = watch(log, topic, 1, 0);
    await log.append([record(topic, 0, 'first')]);
    await eventually(() => slow.values.length === 1);
    await log.append([record(topic, 0, 'second')]);
    await log.append([record(topic, 1, 'other')]);
    await eventually(() => quick.values.length === 1);
    expect(slow.values).toEqual(['first']);
    release();
    await eventually(() => expect(slow.values).toEqual(['first', 'second']));
  });

  it('ends a follower that stops, throws, rejects or is out of range, and no other', async () => {
    const { log, topic } = fixture;
    const stopped = watch(log, topic, 0, 0, () => stopped.follower.stop());
    const throwing = watch(log, topic, 0, 0, () => void JSON.parse('{'));
    const rejecting = watch(log, topic, 0, 0, () => Promise.reject(new Error('rejected')));
    const beyond = watch(log, topic, 0, 50);
    const nowhere = watch(log, topic, 9, 0);
    const healthy = watch(log, topic, 0, 0);
    const failing = [throwing, rejecting, beyond, nowhere];
    await log.append([record(topic, 0, 'first')]);
    await eventually(() => stopped.values.length > 0 && failing.every(({ errors }) => errors.length > 0));
    await log.append([record(topic, 0, 'second')]);
    await eventually(() => expect(healthy.values).toEqual(['first', 'second']));
    expect([stopped, ...failing].map(({ values, errors }) => [values, errors.length])).toEqual([
      [['first'], 0],
      [['first'], 1],
      [['first'], 1],
      [[], 1],
      [[], 1],
    ]);
    expect(beyond.errors[0]).toBeInstanceOf(OffsetOutOfRangeError);
  });

  it('catches up on several large backlogs at once', async () => {
    const { log, topic } = fixture;
    const partitions = [0, 1, 2, 3];
    await log.append(
      partitions.flatMap((p) => numbered(8).map((value) => record(topic, p, value.padEnd(300_000)))),
    );
    const watchers = partitions.map((partition) => watch(log, topic, partition, 0, () => nextTurn()));
    await eventually(() =>
      watchers.forEach(({ values }) => expect(values.map((value) => value.trim())).toEqual(numbered(8))),
    );
  });
}
