const RADIX = 36;

/**
 * Writes a count into a text field such as an Order ID. It is plain decimal for as long as that fits, and
 * then goes on in base 36 from A00…0, so that a busy day does not run out and later ids still sort later.
 */
export function formatOrdinal(ordinal: number, width: number): string {
  const decimals = 10 ** width;
  if (ordinal < decimals) return String(ordinal).padStart(width, '0');
  return (ordinal - decimals + 10 * RADIX ** (width - 1)).toString(RADIX).toUpperCase();
}

export function parseOrdinal(field: string, width: number): number | undefined {
  if (field.length !== width) return undefined;
  if (/^\d+$/.test(field)) return Number(field);
  if (!/^[A-Z][A-Z\d]*$/.test(field)) return undefined;
  return parseInt(field, RADIX) - 10 * RADIX ** (width - 1) + 10 ** width;
}

export const ORDER_ID_WIDTH = 8;
export const EXCHANGE_MESSAGE_ID_WIDTH = 6;
