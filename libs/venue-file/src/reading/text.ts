import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { messageOf, UserError } from '@killcord/contracts';

const MAX_FILE_BYTES = 64 * 2 ** 20;
const WORKBOOK = /^(504b0304|d0cf11e0)/;
const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

function readBytes(path: string): Buffer {
  try {
    if (statSync(path).size > MAX_FILE_BYTES) throw new Error('it is larger than 64 MiB');
    return readFileSync(path);
  } catch (error) {
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new UserError(`Cannot read ${path}: ${cause}.`);
  }
}

function encodingOf(bytes: Buffer): string {
  const mark = bytes.toString('hex', 0, 2);
  if (mark === 'fffe') return 'utf-16le';
  if (mark === 'feff') return 'utf-16be';
  const firstZero = bytes.subarray(0, 64).indexOf(0);
  if (firstZero >= 0) return firstZero % 2 === 1 ? 'utf-16le' : 'utf-16be';
  // Ids, symbols and secrets are ASCII, so the wrong code page can only garble a title or a comment.
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

/** A text file in any usual encoding, with `\n` for line ends and no byte-order mark. */
export function readText(path: string): string {
  const bytes = readBytes(path);
  if (WORKBOOK.test(bytes.toString('hex', 0, 4)))
    throw new UserError(`${path} is a workbook or an archive. Save it as text, such as CSV.`);
  const body = bytes.subarray(bytes.toString('hex', 0, 3) === 'efbbbf' ? 3 : 0);
  const text = new TextDecoder(encodingOf(body)).decode(body);
  if (text.includes('\0')) throw new UserError(`${path} is not text in UTF-8 or UTF-16. Save it as UTF-8.`);
  const withoutEndMark = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return withoutEndMark.replace(/\r\r\n|\r\n?/g, '\n').replace(/^\uFEFF+/gm, '');
}
