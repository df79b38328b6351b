import { notASymbol, readSymbol, resemblesSymbol } from './symbols';
import { LineProblem, type Row, sameCells } from './table';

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
  const titles = rows.slice(0, firstRow);
  return rows.flatMap((row, index) => {
    const symbols = found[index] ?? [];
    const unread = row.cells.filter((cell, column) => cell && columns.has(column) && !symbols[column]);
    const isTitle = index < firstRow || titles.some((title) => sameCells(row, title));
    const wrong = isTitle ? unread.find(resemblesSymbol) : unread[0];
    if (wrong !== undefined) throw new LineProblem(row.line, notASymbol(wrong));
    if (!isTitle && !symbols.some(Boolean))
      throw new LineProblem(row.line, 'this row has no OSI symbol, as the others do.');
    return symbols.filter((symbol) => symbol !== undefined);
  });
}
