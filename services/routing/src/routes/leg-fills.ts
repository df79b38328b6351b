export interface LegFill {
  readonly fillId: string;
  readonly price: number;
  readonly quantity: number;
}

/**
 * The fills to report for a finished leg. They follow from its totals alone, which a live report and a status
 * reply both carry, so any two incarnations report the same fills under the same ids and matching takes each once.
 * An average that falls between two cents becomes a fill at each, which keeps the money exact.
 */
export function legFills(legId: string, filled: number, notional: number): LegFill[] {
  if (filled === 0) return [];
  const price = Math.floor(notional / filled);
  const dearer = notional - price * filled;
  const fills = [{ fillId: `${legId}.1`, price, quantity: filled - dearer }];
  if (dearer > 0) fills.push({ fillId: `${legId}.2`, price: price + 1, quantity: dearer });
  return fills;
}
