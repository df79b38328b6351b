import { Writable } from 'node:stream';
import { EventStream } from './streaming';

function streamTo(write) {
  const raw = Object.assign(new Writable({ write }), { writeHead: () => undefined });
  const reply = { raw, request: { method: 'GET' }, hijack: () => reply, getHeaders: () => ({}) };
  return { raw, stream: new EventStream(reply) };
}

const MESSAGE = 'x'.repeat(100_000);

test('a subscriber that does not read is dropped about 4 MB past its snapshot', () => {
  const { stream } = streamTo(() => undefined);
  stream.send('x'.repeat(6_000_000));
  let sent = 0;
  for (; !stream.closed && sent < 1000; sent++) stream.send(MESSAGE);
  expect(sent).toBe(41);
});

test('one that reads is kept, however much it is sent', () => {
  const { stream, raw } = streamTo((_chunk, _encoding, done) => done());
  for (let sent = 0; sent < 100; sent++) stream.send(MESSAGE);
  expect(stream.closed).toBe(false);
  raw.destroy();
});
