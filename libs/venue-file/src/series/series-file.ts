import { UserError } from '@killcord/contracts';
import { readText } from '../reading/text';
import { readColumnRows } from './column-layout';
import { findHeader } from './header';
import { countSymbols, readSymbolRows } from './symbol-layout';
import { notASymbol, resemblesSymbol } from './symbols';
import { LineProblem, readRows, SEPARATORS } from './table';

/** The separator is judged by the top of the file, so that a long one is parsed only once. */
const SAMPLE_LINES = 200;

function readSeries(text: string, underlying: string): string[] {
  const sample = text
    .split('\n')
    .filter((line) => /\w/.test(line))
    .slice(0, SAMPLE_LINES)
    .join('\n');
  const trials = SEPARATORS.map((separator) => ({
    separator,
    symbols: countSymbols(readRows(sample, separator)),
  }));
  const best = trials.reduce((a, b) => (b.symbols > a.symbols ? b : a));
  if (best.symbols > 0) return readSymbolRows(readRows(text, best.separator));
  for (const separator of SEPARATORS) {
    const rows = readRows(text, separator);
    const header = findHeader(rows);
    if (header) return readColumnRows(rows, header, separator, underlying);
  }
  const rows = readRows(text, ',');
  for (const { line, cells } of rows) {
    const wrong = cells.find(resemblesSymbol);
    if (wrong) throw new LineProblem(line, notASymbol(wrong));
  }
  throw new LineProblem(
    rows[0]?.line ?? 1,
    'found neither OSI symbols nor columns named root, expiry, type and strike.',
  );
}

/** The unpadded symbols in a series file, each once, in the file's order. */
export function readSeriesFile(path: string, underlying: string): string[] {
  try {
    const symbols = readSeries(readText(path), underlying);
    if (symbols.length === 0) throw new UserError(`${path} has a header but no series.`);
    return [...new Set(symbols)];
  } catch (error) {
    throw error instanceof LineProblem
      ? new UserError(`${path}, line ${error.line}: ${error.message}`)
      : error;
  }
}
