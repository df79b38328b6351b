import { FixBody, type StoredMessage } from '@killcord/fix';
import type { KeptMessage } from '../protocol';

const SOH = 0x01;
const BAR = 0x7c;
const scratch = Buffer.allocUnsafe(4096);

/** Exchanges 0x01 and `|`, which undoes itself. JSON would spend six characters on each separator. */
function swapSeparators(text: string): string {
  const bytes = text.length <= scratch.length ? scratch : Buffer.allocUnsafe(text.length);
  const length = bytes.write(text, 'latin1');
  for (let at = 0; at < length; at++) {
    const byte = bytes[at];
    if (byte === SOH) bytes[at] = BAR;
    else if (byte === BAR) bytes[at] = SOH;
  }
  return bytes.toString('latin1', 0, length);
}

let lastSentAt = { ms: NaN, text: '' };

/** As the journal keeps a message: its type, when it was sent, 97, and its body, as in `8 1747404000000 N 37=0-5|…`. */
export function toJournalText(type: string, sentAtMs: number, possResend: boolean, wire: string): string {
  if (sentAtMs !== lastSentAt.ms) lastSentAt = { ms: sentAtMs, text: ` ${sentAtMs} ` };
  return `${type}${lastSentAt.text}${possResend ? 'Y ' : 'N '}${swapSeparators(wire)}`;
}

export function fromJournalText({ number, text }: KeptMessage): StoredMessage {
  const [type = '', sentAt = '', possResend = ''] = text.split(' ', 3);
  const body = FixBody.restore(
    swapSeparators(text.slice(type.length + sentAt.length + possResend.length + 3)),
  );
  return { seq: number, type, body, sentAtMs: Number(sentAt), possResend: possResend === 'Y' };
}
