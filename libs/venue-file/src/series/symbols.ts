import { parseOsi } from '@killcord/contracts';
import { quoted } from '../reading/key-problem';

/** The unpadded symbol, from one in any letter case, padded or not, and with or without a data vendor's `O:`. */
export function readSymbol(text: string): string | undefined {
  const symbol = text.toUpperCase().replace(/\s/g, '').replace(/^O:/, '');
  return parseOsi(symbol) ? symbol : undefined;
}

/** Whether text that is no symbol was probably meant as one, and so cannot be passed over as a title. */
export function resemblesSymbol(text: string): boolean {
  return /\d{4}\s*[CP]\s*\d|\d{3}[A-Z]\d{5}|^[A-Z]{1,6}\s*\d{5}\w*$/i.test(text);
}

export function notASymbol(text: string): string {
  return `${quoted(text)} is not an OSI symbol: a root, a date as YYMMDD, C or P, and the strike times 1000 in 8 digits, as in SPY250620C00590000.`;
}
