import {
  Event,
  eventId,
  MESSAGE_SCHEMAS,
  messageOf,
  placeOf,
  type Topic,
  type StoredEvent,
  unpackCancels,
  unpackRecord,
} from '@killcord/contracts';
import type { LogRecord } from '@killcord/log';
import { plain } from '../output/print';

type Message = { type?: string } & Record<string, unknown>;

/** One message, or on `events` one event. */
export interface Line {
  readonly time: string;
  readonly partition: number;
  readonly offset: number;
  readonly writer: string;
  readonly eventId?: string;
  readonly message: Message;
}

export interface LineFilter {
  readonly type?: readonly string[];
  readonly grep?: string;
  readonly all?: boolean;
}

/** Bookkeeping, which would drown everything else. */
const ROUTINE = new Set(['heartbeat', 'consumed']);

const UNREADABLE = 'unreadable';

/** The types that a topic's lines can have. A decision is shown as its events. */
export function typesOn(topic: Topic): string[] {
  const schemas = [...MESSAGE_SCHEMAS[topic].options, ...(topic === 'events' ? Event.options : [])];
  const types = schemas.map(({ shape }) => shape.type.value).filter((type) => type !== 'decision');
  return [...types.sort(), UNREADABLE];
}

function messagesOf(topic: Topic, partition: number, record: LogRecord): Message[] {
  const place = placeOf(topic, partition, record.offset);
  try {
    return unpackRecord<Message | null>(record.value, place).messages.map((message) =>
      message?.type === 'decision' && Array.isArray(message.events)
        ? { ...message, events: unpackCancels(message.events as StoredEvent[], place) }
        : (message ?? {}),
    );
  } catch (error) {
    return [{ type: UNREADABLE, problem: messageOf(error), value: record.value.slice(0, 200) }];
  }
}

/** The record as it is stored: repeats, and what a later claim fenced off, are shown too. */
export function linesOf(topic: Topic, partition: number, record: LogRecord, filter: LineFilter): Line[] {
  const place = {
    time: new Date(record.timestamp).toISOString(),
    partition,
    offset: record.offset,
    writer: record.key,
  };
  const lines = messagesOf(topic, partition, record).flatMap((message): Line[] => {
    if (message.type !== 'decision' || !Array.isArray(message.events)) return [{ ...place, message }];
    const id = (index: number) => eventId(partition, Number(message.first) + index);
    return (message.events as Message[]).map((event, index) => ({
      ...place,
      eventId: id(index),
      message: event,
    }));
  });
  return lines.filter(({ message }) => {
    const type = message.type ?? '';
    if (filter.type ? !filter.type.includes(type) : !filter.all && ROUTINE.has(type)) return false;
    return (
      filter.grep === undefined || JSON.stringify(message).toLowerCase().includes(filter.grep.toLowerCase())
    );
  });
}

export function lineInWords({ time, partition, offset, eventId, message: { type, ...rest } }: Line): string {
  return plain(
    `${time}  ${partition}@${offset}  ${eventId ? `${eventId}  ` : ''}${type}  ${JSON.stringify(rest)}`,
  );
}
