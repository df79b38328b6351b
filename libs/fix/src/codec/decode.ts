import { lengthTagOf } from './data-fields';
import { FixMessage } from './message';
import { readDigits } from './numbers';

const SOH = 1;
const EQUALS = 61;
const MINUS = 45;
const ZERO = 48;
const MAX_TAG_DIGITS = 9;
export const TRAILER_LENGTH = '10=000|'.length;

/** Splits one frame into fields. Undefined if it is garbled: a bad checksum or tag, or 35 is not third. */
export function decodeFrame(bytes: Buffer, start: number, end: number): FixMessage | undefined {
  const text = bytes.toString('latin1', start, end);
  const bodyEnd = end - TRAILER_LENGTH;
  const tags: number[] = [];
  const values: string[] = [];
  let sum = 0;
  let previousTag = 0;
  let at = start;
  while (at < bodyEnd) {
    // A negative tag is well formed enough to earn a Reject.
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (sign < 0) sum += bytes[at++] ?? 0;
    const tagStart = at;
    let tag = 0;
    for (let byte = bytes[at] ?? 0; byte !== EQUALS; byte = bytes[++at] ?? 0) {
      if (byte < ZERO || byte > ZERO + 9 || at - tagStart >= MAX_TAG_DIGITS) return undefined;
      tag = tag * 10 + byte - ZERO;
      sum += byte;
    }
    if (at === tagStart) return undefined;
    if (sign < 0) tag = 0 - tag;
    const valueStart = ++at;
    if (previousTag !== 0 && lengthTagOf(tag) === previousTag) {
      const dataEnd = at + (readDigits(values.at(-1) ?? '') || 0);
      // With a wrong length it is read as text, and validation then names the length field.
      if (dataEnd < bodyEnd && bytes[dataEnd] === SOH) while (at < dataEnd) sum += bytes[at++] ?? 0;
    }
    for (let byte = bytes[at] ?? SOH; byte !== SOH; byte = bytes[++at] ?? SOH) sum += byte;
    sum += EQUALS + SOH;
    tags.push(tag);
    values.push(text.slice(valueStart - start, at++ - start));
    previousTag = tag;
  }
  const checksum = text.slice(-4, -1);
  if (tags[2] !== 35 || readDigits(checksum) !== sum % 256) return undefined;
  tags.push(10);
  values.push(checksum);
  return new FixMessage(tags, values, end - start);
}
