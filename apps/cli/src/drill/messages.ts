import { placeOf, type Topic, unpackRecord } from '@killcord/contracts';
import type { Log } from '@killcord/log';
import { readRange } from '@killcord/runtime';

/** The messages of a partition from an offset to its present end, each with the offset to go on from. */
export async function* messagesOf<Message>(log: Log, topic: Topic, partition: number, from: number) {
  for await (const { offset, value } of readRange(log, topic, partition, from)) {
    const { messages } = unpackRecord<Message>(value, placeOf(topic, partition, offset));
    for (const message of messages) yield { message, next: offset + 1 };
  }
}
