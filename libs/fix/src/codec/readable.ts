/**
 * The bytes of a message written for people, as in `35=0|34=2|…|`, with nothing checked or made safe.
 * Fields 8, 9 and 10 are added where absent, so it can also make messages that are wrong on purpose.
 */
export function wireBytes(readable: string): Buffer {
  let text = readable.replaceAll('|', '\x01');
  const find = (tag: number): number => `\x01${text}`.lastIndexOf(`\x01${tag}=`);
  if (find(8) < 0) text = `8=FIX.4.2\x01${text}`;
  const hasChecksum = find(10) >= 0 && text.indexOf('\x01', find(10)) === text.length - 1;
  if (find(9) < 0) {
    const bodyAt = text.indexOf('\x01') + 1;
    const length = (hasChecksum ? find(10) : text.length) - bodyAt;
    text = `${text.slice(0, bodyAt)}9=${length}\x01${text.slice(bodyAt)}`;
  }
  if (!hasChecksum) {
    const sum = Buffer.from(text, 'latin1').reduce((total, byte) => total + byte, 0);
    text += `10=${String(sum % 256).padStart(3, '0')}\x01`;
  }
  return Buffer.from(text, 'latin1');
}
