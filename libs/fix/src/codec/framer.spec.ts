import fc from 'fast-check';
import { FixBody } from './encode';
import { Framer } from './framer';
import { wireBytes } from './readable';

const good = (seq) => wireBytes(`35=0|34=${seq}|`);
const raw = (text) => Buffer.from(text.replaceAll('|', '\x01'), 'latin1');

/** Feeds the bytes in pieces of the given sizes, in rotation. */
function feed(bytes, sizes = [Infinity], framer = new Framer()) {
  const frames = [];
  let mostPending = 0;
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    framer.push(bytes.subarray(at, (at += sizes[turn % sizes.length])));
    for (let frame; (frame = framer.next());) frames.push(frame);
    mostPending = Math.max(mostPending, framer.pendingBytes);
  }
  const messages = frames.filter((frame) => typeof frame !== 'string');
  return { frames, messages, seqs: messages.map(({ seq }) => seq), mostPending, work: framer.work };
}

test.each([
  ['a wrong checksum', wireBytes('35=0|34=2|10=256|')],
  ['a checksum of one digit', wireBytes('35=0|34=2|10=0|')],
  ['a length that is too short', wireBytes('8=FIX.4.2|9=4|35=0|34=2|')],
  ['a length that is no number', wireBytes('8=FIX.4.2|9=x|35=0|34=2|')],
  ['35 out of place', wireBytes('34=2|35=0|')],
  ['a tag that is no number', wireBytes('35=0|34=2|4x9=A|')],
  ['a field with no =', wireBytes('35=0|34=2|49|')],
  ['noise', raw('GET / HTTP/1.1\r\n8=FI')],
])('skips %s, whole or byte by byte', (_, bad) => {
  for (const size of [Infinity, 1]) {
    const { frames, seqs } = feed(Buffer.concat([good(1), bad, good(3)]), [size]);
    expect([seqs, frames.includes('garbled')]).toEqual([[1, 3], true]);
  }
});

test('a length that is too long takes the next message with it', () => {
  expect(feed(Buffer.concat([wireBytes('8=FIX.4.2|9=25|35=0|34=1|'), good(2), good(3)])).seqs).toEqual([3]);
});

test('a message inside a data field is only data, even if the outer one is garbled', () => {
  const inner = good(9).toString('latin1');
  const outer = Buffer.from(
    FixBody.of([
      [35, '0'],
      [34, 1],
      [213, inner],
    ]).frame(),
    'latin1',
  );
  expect(feed(outer).messages.map((message) => message.get(213))).toEqual([inner]);
  outer[outer.length - 2] ^= 1;
  expect(feed(Buffer.concat([outer, good(2)])).seqs).toEqual([2]);
});

test('a message over the limit is refused from its first bytes', () => {
  expect(feed(raw('8=FIX.4.2|9=65537|')).frames).toEqual(['too-large']);
});

const sizes = fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 1 });
const damage = fc.array(
  fc.tuple(
    fc.nat(),
    fc.nat(12),
    fc.constantFrom('', '|', '=', '9', '\0', '8=FIX.4.2|9=', '|10=', '|95=40|96='),
  ),
  { maxLength: 8 },
);

test('however a damaged stream is cut, the same messages come out, and later ones are unharmed', () => {
  fc.assert(
    fc.property(damage, sizes, (edits, sizes) => {
      let bytes = Buffer.concat(
        Array.from({ length: 20 }, (_, seq) => wireBytes(`35=D|34=${seq}|354=3|355=a|b|`)),
      );
      for (const [place, removed, added] of edits) {
        const at = place % bytes.length;
        bytes = Buffer.concat([bytes.subarray(0, at), raw(added), bytes.subarray(at + removed)]);
      }
      bytes = Buffer.concat([bytes, ...Array.from({ length: 40 }, () => good(100)), good(101)]);
      const cut = feed(bytes, sizes, new Framer(1000));
      expect(cut.messages).toEqual(feed(bytes, [Infinity], new Framer(1000)).messages);
      expect(cut.seqs.at(-1)).toBe(101);
      expect(cut.mostPending).toBeLessThan(1050);
      expect(cut.work).toBeLessThan(20 * bytes.length);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each([
  ['openings', raw('8=FIX')],
  ['heads that claim a long body', raw('8=FIX.4.2|9=60000|')],
  ['endless lengths', raw(`8=FIX.4.2|9=${'0'.repeat(999)}`)],
  ['trailers', raw('8=FIX.4.2|9=1||10=|10=0000')],
  ['the longest messages', wireBytes(`35=0|${'1=|'.repeat(21_000)}`)],
])('work is linear and memory bounded on %s', (_, piece) => {
  for (const size of [1, 65_536]) {
    const bytes = Buffer.alloc(200_000, piece);
    const { work, mostPending } = feed(bytes, [size]);
    expect(work).toBeLessThan(25 * bytes.length);
    expect(mostPending).toBeLessThan(65_600);
  }
});
