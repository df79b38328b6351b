import { notASymbol, readSymbol, resemblesSymbol } from './symbols';
import { LineProblem, type Row, sameCells } from './table';

/** What lies under such a name is data, even above the first good symbol. */
const COLUMN_NAME = /^(calls|puts|series|osi|(osi|occ|option|contract)?[ _]?symbols?)$/i;

/** In a column with no good symbol, only something this close to one is taken for a slip. */
const DAMAGED = /^[A-Z]\w{0,5} ?\d{6}[CP]\d{7,9}$/i;

export function countSymbols(rows: readonly Row[]): number {
  return rows.reduce((count, { cells }) => count + cells.filter(readSymbol).length, 0);
}

/** Reads every column that holds OSI symbols: one in a list, two in Cboe's download. */
export function readSymbolRows(rows: readonly Row[]): string[] {
  const found = rows.map(({ cells }) => cells.map(readSymbol));
  const columns = new Set(
    found.flatMap((symbols) => symbols.flatMap((symbol, column) => (symbol ? column : []))),
  );
  const firstRow = found.findIndex((symbols) => symbols.some(Boolean));
  const above = rows.slice(0, firstRow);
  const header = above.findLastIndex(({ cells }) =>
    cells.some((cell, column) => columns.has(column) && COLUMN_NAME.test(cell)),
  );
  const titles = header < 0 ? above : above.slice(0, header + 1);
  return rows.flatMap((row, index) => {
    const symbols = found[index] ?? [];
    const unread = row.cells.filter((cell, column) => cell && columns.has(column) && !symbols[column]);
    const isTitle = titles.some((title) => sameCells(row, title));
    const cutShort = row.cells.find((cell, column) => !symbols[column] && DAMAGED.test(cell));
    const wrong = isTitle ? unread.find(resemblesSymbol) : (unread[0] ?? cutShort);
    if (wrong !== undefined) throw new LineProblem(row.line, notASymbol(wrong));
    if (!isTitle && !symbols.some(Boolean))
      throw new LineProblem(row.line, 'this row has no OSI symbol, as the others do.');
    return symbols.filter((symbol) => symbol !== undefined);
  });
}
