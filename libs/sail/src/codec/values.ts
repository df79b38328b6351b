import type { Field } from '../layouts/fields';

const NOT_PRINTABLE = /[^ -~]/;
const DIGITS = /^\d+$/;
const DECIMAL = /^(\d+)(?:\.(\d{1,9}))?$/;
const PRICE_DIGITS = 9;

/** The index of the first character that is not printable ASCII, or -1. */
export function firstUnprintable(text: string): number {
  return text.search(NOT_PRINTABLE);
}

/** Makes any text fit a field, for words that are there to be read and not to be matched. */
export function fitText(text: string, width: number): string {
  return text.slice(0, width).replace(/[^ -~]/g, '?');
}

/** Undefined if the field's type does not allow these characters. */
export function readValue({ kind }: Field, raw: string): string | number | undefined {
  if (kind === 'digits') return DIGITS.test(raw) ? Number(raw) : undefined;
  const filled = raw.trimEnd();
  if (kind === 'optional-digits') return filled === '' || DIGITS.test(raw) ? Number(filled) : undefined;
  if (kind !== 'price' || filled === '') return filled;
  return DIGITS.test(raw) ? readPrice(raw) : undefined;
}

function readPrice(raw: string): string {
  const point = raw.length - Number(raw[0]);
  const whole = Number(raw.slice(1, point));
  return point === raw.length ? String(whole) : `${whole}.${raw.slice(point)}`;
}

/** Throws if the value does not fit, since anything else would move or forge the fields after it. */
export function writeValue(field: Field, value: unknown): string {
  const written = tryToWrite(field, value);
  if (written?.length === field.width) return written;
  throw new RangeError(`${field.label} takes ${describeType(field)}`);
}

function tryToWrite({ kind, width }: Field, value: unknown): string | undefined {
  if (kind === 'digits' || kind === 'optional-digits' || kind === 'zero-filler') {
    const count = value ?? 0;
    const fits = typeof count === 'number' && Number.isSafeInteger(count) && count >= 0;
    return fits ? String(count).padStart(width, '0') : undefined;
  }
  if (value === undefined || value === '') return ' '.repeat(width);
  if (typeof value !== 'string') return undefined;
  if (kind === 'price') return writePrice(value);
  return NOT_PRINTABLE.test(value) ? undefined : value.padEnd(width);
}

function writePrice(decimal: string): string | undefined {
  const [, whole, fraction = ''] = DECIMAL.exec(decimal) ?? [];
  if (whole === undefined) return undefined;
  return `${fraction.length}${String(Number(whole + fraction)).padStart(PRICE_DIGITS, '0')}`;
}

export function describeType({ kind, width }: Field): string {
  if (kind === 'price') return `a decimal price of at most ${PRICE_DIGITS} digits`;
  if (kind === 'digits' || kind === 'optional-digits') return `a whole number of ${width} digits`;
  return `at most ${width} printable ASCII characters`;
}
