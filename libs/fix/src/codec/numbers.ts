const ZERO = 48;
const MINUS = 45;
const POINT = 46;

/** The digits from `start` up to `end` as a number, or NaN if there are none or anything else is there. */
export function readDigits(text: string, start = 0, end = text.length): number {
  let value = end > start ? 0 : NaN;
  for (let at = start; at < end; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (!(digit >= 0 && digit <= 9)) return NaN;
    value = value * 10 + digit;
  }
  return value;
}

export function isInteger(text: string): boolean {
  return Number.isSafeInteger(readDigits(text, text.charCodeAt(0) === MINUS ? 1 : 0));
}

/** FIX's float: an optional minus, then digits with at most one point. No plus, comma or exponent. */
export function isDecimal(text: string): boolean {
  let digits = 0;
  let points = 0;
  for (let at = text.charCodeAt(0) === MINUS ? 1 : 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === POINT) points++;
    else if (code >= ZERO && code <= ZERO + 9) digits++;
    else return false;
  }
  return digits > 0 && points <= 1;
}

/**
 * A FIX float as a whole number of 10^-decimals, with no rounding: `readUnits('.5', 2)` is 50 and
 * `readUnits('10.0', 0)` is 10. Undefined if it is malformed, finer than that, or too large to be exact.
 */
export function readUnits(text: string, decimals: number): number | undefined {
  if (!isDecimal(text)) return undefined;
  const isNegative = text.charCodeAt(0) === MINUS;
  let units = 0;
  let placesLeft = decimals;
  let isFraction = false;
  for (let at = isNegative ? 1 : 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === POINT) isFraction = true;
    else if (!isFraction || placesLeft > 0) {
      units = units * 10 + (code - ZERO);
      if (isFraction) placesLeft--;
    } else if (code !== ZERO) return undefined;
  }
  for (; placesLeft > 0; placesLeft--) units *= 10;
  if (!Number.isSafeInteger(units)) return undefined;
  return isNegative && units > 0 ? -units : units;
}
