import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { StreamableFile } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { Subscriber } from '../market/subscriber';

const MAX_UNSENT_BYTES = 4_000_000;
const KEEP_ALIVE_MS = 15_000;
const ITEMS_PER_TURN = 2000;

/** Server-sent events. The response begins with the first message, so a refusal can still be a problem. */
export class EventStream implements Subscriber {
  private readonly response: ServerResponse;
  /** The first message may be a large snapshot, which does not count against the reader. */
  private allowanceBytes = 0;

  constructor(private readonly reply: FastifyReply) {
    this.response = reply.raw;
  }

  get closed(): boolean {
    return this.response.destroyed || this.response.writableEnded;
  }

  send(json: string): void {
    if (this.closed) return;
    if (this.allowanceBytes === 0) this.begin(json.length);
    if (this.response.writableLength > this.allowanceBytes) this.response.destroy();
    else this.response.write(`data: ${json}\n\n`);
    if (this.reply.request.method === 'HEAD') this.close();
  }

  close(): void {
    if (this.allowanceBytes > 0) this.response.end();
  }

  private begin(firstBytes: number): void {
    this.allowanceBytes = MAX_UNSENT_BYTES + firstBytes;
    const headers = this.reply.hijack().getHeaders() as OutgoingHttpHeaders;
    this.response.writeHead(200, {
      ...headers,
      'content-type': 'text/event-stream',
      'x-accel-buffering': 'no',
    });
    const timer = setInterval(() => this.closed || this.response.write(':\n\n'), KEEP_ALIVE_MS).unref();
    this.response.once('close', () => clearInterval(timer));
  }
}

export function textFile(pieces: AsyncIterable<string>, type: string, name?: string): StreamableFile {
  const disposition = name && `attachment; filename="${name}"`;
  return new StreamableFile(Readable.from(pieces, { objectMode: false }), { type, disposition });
}

async function* jsonPieces(items: readonly unknown[]): AsyncGenerator<string> {
  for (let from = 0; from < items.length; from += ITEMS_PER_TURN) {
    yield (from === 0 ? '[' : ',') + JSON.stringify(items.slice(from, from + ITEMS_PER_TURN)).slice(1, -1);
    await nextTurn();
  }
  yield ']';
}

/** A long array is written in slices, so that heartbeats go out meanwhile. */
export function jsonArray<T>(items: T[]): T[] | StreamableFile {
  if (items.length <= ITEMS_PER_TURN) return items;
  return textFile(jsonPieces(items), 'application/json; charset=utf-8');
}
