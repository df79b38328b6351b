/** The parts of the 20 bytes of Clearing Data. */
export interface ClearingData {
  readonly account: string;
  readonly accountType: string;
  readonly openClose: string;
  readonly hedgeSpeculator: string;
  readonly clearingMode: string;
  readonly destinationFirm: string;
}

const CLEARING_WIDTHS = {
  account: 12,
  accountType: 1,
  openClose: 1,
  hedgeSpeculator: 1,
  clearingMode: 1,
  destinationFirm: 4,
} as const;

export function readClearingData(field: string): ClearingData {
  const part = (from: number, to: number) => field.slice(from, to).trimEnd();
  return {
    account: part(0, 12),
    accountType: part(12, 13),
    openClose: part(13, 14),
    hedgeSpeculator: part(14, 15),
    clearingMode: part(15, 16),
    destinationFirm: part(16, 20),
  };
}

export function writeClearingData(parts: Partial<ClearingData>): string {
  let field = '';
  for (const [key, width] of Object.entries(CLEARING_WIDTHS)) {
    const part = parts[key as keyof ClearingData] ?? '';
    if (part.length > width) throw new RangeError(`Clearing Data holds ${width} characters of ${key}`);
    field += part.padEnd(width);
  }
  return field.trimEnd();
}

/** Owner Data is the client order id, then "#" and a memo if there is one. */
export function clientOrderIdOf(ownerData: string): string {
  const mark = ownerData.indexOf('#');
  return (mark < 0 ? ownerData : ownerData.slice(0, mark)).trim();
}
