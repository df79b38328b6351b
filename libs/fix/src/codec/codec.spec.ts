import fc from 'fast-check';
import { FixBody } from './encode';
import { Framer } from './framer';
import { readUnits } from './numbers';
import { wireBytes } from './readable';
import { formatTimestamp, readTimestamp } from './timestamps';

function decode(bytes) {
  const framer = new Framer();
  framer.push(typeof bytes === 'string' ? Buffer.from(bytes, 'latin1') : bytes);
  return framer.next();
}

describe('encoding', () => {
  test('gives the length and checksum worked out by hand', () => {
    expect(new FixBody().add(35, '0').frame()).toBe('8=FIX.4.2\x019=5\x0135=0\x0110=161\x01');
  });

  test('leaves out empty fields, and writes the length of a data field', () => {
    const body = FixBody.of({ 35: '5', 43: true, 58: '', 112: undefined, 355: 'a\x01b' });
    expect(body.text).toBe('35=5\x0143=Y\x01354=3\x01355=a\x01b\x01');
    expect(FixBody.restore(body.text).frame()).toBe(body.frame());
  });

  test.each(['A\x0139=2', 'A\u010139=2'])('%j cannot forge a field', (value) => {
    const message = decode(FixBody.of({ 35: '8', 58: value }).frame());
    expect([message.tags, message.get(58)]).toEqual([[8, 9, 35, 58, 10], 'A?39=2']);
  });

  test('no text adds a field, and data keeps every byte', () => {
    const unit = fc.constantFrom('\x01', '\u0101', '=', '10', '8=FIX', '\xff', '\0', 'a', '😀');
    const data = fc.uint8Array({ minLength: 1 }).map((bytes) => Buffer.from(bytes).toString('latin1'));
    fc.assert(
      fc.property(fc.string({ unit, minLength: 1 }), data, (text, raw) => {
        const message = decode(
          new FixBody().add(35, 'A').add(58, text).add(96, `\x01${raw}`).add(9999, text).frame(),
        );
        expect([message.tags, message.get(96)]).toEqual([[8, 9, 35, 58, 95, 96, 9999, 10], `\x01${raw}`]);
      }),
      { seed: 1 },
    );
  });
});

describe('a message', () => {
  test('hides passwords and control characters when shown', () => {
    const message = decode(wireBytes('35=A|95=3|96=a|b|554=secret|58=x\ny|'));
    expect(message.get(96)).toBe('a\x01b');
    expect(message.toString()).toMatch(/\|35=A\|95=3\|96=\*\*\*\|554=\*\*\*\|58=x\\x0ay\|10=/);
    expect(JSON.stringify(message)).not.toContain('secret');
  });

  test('gives the entries of a group', () => {
    const entries = decode(wireBytes('35=PI|7904=2|11=A|47=F|11=B|77=O|58=x|')).group(7904, [11, 47, 77]);
    expect(entries.map((entry) => Object.fromEntries(entry))).toEqual([
      { 11: 'A', 47: 'F' },
      { 11: 'B', 77: 'O' },
    ]);
  });
});

describe('numbers', () => {
  test.each([
    ['.5', 50],
    ['0.50', 50],
    ['000.500000', 50],
    ['5.', 500],
    ['1.15', 115],
    ['8.20', 820],
    ['-2.3', -230],
    ['-0', 0],
  ])('%s is %d cents', (text, cents) => expect(readUnits(text, 2)).toBe(cents));

  test.each(['', '.', '-', '0,5', '5e-1', '+0.5', ' 1', '1.2.3', '0x10', '2.301', '9'.repeat(20)])(
    '%j is no number of cents',
    (text) => expect(readUnits(text, 2)).toBeUndefined(),
  );

  test('10.0 is a quantity, and 10.5 is not', () => {
    expect([readUnits('10.0', 0), readUnits('10.5', 0)]).toEqual([10, undefined]);
  });
});

describe('timestamps', () => {
  test.each([
    ['20240229-23:59:58', 0],
    ['20240229-23:59:58.123', 123],
    ['20240229-23:59:58.123456', 123],
    ['20240229-23:59:58.123456789', 123],
  ])('reads %s', (text, ms) => expect(readTimestamp(text)).toBe(Date.UTC(2024, 1, 29, 23, 59, 58, ms)));

  test.each([
    '20240229',
    '20250229-10:00:00',
    '20251301-10:00:00',
    '20250100-10:00:00',
    '20250101-24:00:00',
    '20250101-10:60:00',
    '20250101-10:00:0',
    '20250101-10:00:00.',
    '20250101-10:00:00.12',
    '20250101-10:00:00.1234',
    '20250101-10:00:00.123x56',
    '20250101T10:00:00',
    '2025010a-10:00:00',
  ])('refuses %s', (text) => expect(readTimestamp(text)).toBeNaN());

  test('writes what Date would, and reads it back', () => {
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 4e12 }), fc.nat(1500), (first, stepMs) => {
        for (const ms of [first, first + stepMs]) {
          const expected = new Date(ms).toISOString().replace(/[-Z]/g, '').replace('T', '-');
          expect([formatTimestamp(ms), readTimestamp(expected)]).toEqual([expected, ms]);
        }
      }),
      { seed: 1 },
    );
  });
});
