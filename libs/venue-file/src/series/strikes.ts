import { PLAIN, type Readings } from './dates';

const MAX_STRIKE_MILLS = 99_999_999;
const NOTATIONS = {
  decimalPoint: /^(\d*|[1-9]\d?[, '’]\d{3})(?:\.(\d{0,3})0*)?$/,
  decimalComma: /^(\d*|[1-9]\d?[. '’]\d{3})(?:,(\d{0,3})0*)?$/,
};

/** The strikes, in thousandths of a dollar, that the text may mean. */
export function strikeReadings(text: string): Readings<number> {
  const bare = text.replace(/^(US\$|\$|USD) ?| ?(\$|USD)$/i, '');
  const readings = new Map<string, number>();
  const add = (convention: string, mills: number) => {
    if (mills > 0 && mills <= MAX_STRIKE_MILLS) readings.set(convention, mills);
  };
  if (/^0\d{7}$/.test(bare)) {
    add(PLAIN, Number(bare));
    return readings;
  }
  if (/^\d([.,]\d+)?e[+-]?\d\d?$/i.test(bare))
    return strikeReadings(String(Number(bare.replace(',', '.')).toFixed(6)));
  for (const [convention, notation] of Object.entries(NOTATIONS)) {
    const [, whole, fraction = ''] = notation.exec(bare) ?? [];
    if (whole !== undefined) add(convention, Number(whole.replace(/\D/g, '') + fraction.padEnd(3, '0')));
  }
  return readings;
}
