import { formatOsi } from '@killcord/contracts';
import { quoted } from '../reading/key-problem';
import { type ColumnKind, readColumn } from './conventions';
import { dateReadings } from './dates';
import { type Header, RIGHT } from './header';
import { strikeReadings } from './strikes';
import { LineProblem, type Row, sameCells, type Separator } from './table';

const EXPIRY: ColumnKind<string> = {
  name: 'expiry',
  readings: dateReadings,
  show: String,
  advice: 'Write dates as YYYY-MM-DD.',
};

const STRIKE: ColumnKind<number> = {
  name: 'strike',
  readings: strikeReadings,
  show: (mills) => String(mills / 1000),
  advice: 'Write dollars, above 0 and below 100000, as in 1250 or 587.50.',
};

function checkWidth({ line, cells }: Row, { width }: Header): void {
  if (cells.length > width)
    throw new LineProblem(
      line,
      `this row has ${cells.length} cells where ${width} are expected. A value that holds the separator, such as 587,5, needs quotes.`,
    );
}

/** A column of roots under an unknown name must not turn SPXW's series into SPX's. */
function checkNoRoots(rows: readonly Row[], { type }: Header, underlying: string): void {
  for (const { line, cells } of rows) {
    const root = cells.find(
      (cell, column) =>
        column !== type &&
        /^[A-Z][A-Z0-9]{0,5}$/.test(cell) &&
        cell !== underlying &&
        cell.startsWith(underlying),
    );
    if (root)
      throw new LineProblem(
        line,
        `${root} looks like a root, but no column is named root. Rename its column.`,
      );
  }
}

/** Reads rows of root, expiry, type and strike. With no root column, the root is `underlying`. */
export function readColumnRows(
  all: readonly Row[],
  header: Header,
  separator: Separator,
  underlying: string,
): string[] {
  const rows = all.slice(header.firstRow).filter((row) => !sameCells(row, header.row));
  for (const row of rows) checkWidth(row, header);
  if (header.root === undefined) checkNoRoots(rows, header, underlying);
  const column = (index: number) => rows.map(({ line, cells }) => ({ line, text: cells[index] ?? '' }));
  const expiries = readColumn(column(header.expiry), EXPIRY);
  const strikeCells = column(header.strike);
  const pointsOnly = separator === ',' && !strikeCells.some(({ text }) => text.includes(','));
  const strikes = readColumn(strikeCells, pointsOnly ? { ...STRIKE, usual: 'decimalPoint' } : STRIKE);
  return rows.map(({ line, cells }, index) => {
    const root = header.root === undefined ? underlying : (cells[header.root] ?? '');
    const type = cells[header.type] ?? '';
    if (!/^[A-Z][A-Z0-9]{0,5}$/i.test(root))
      throw new LineProblem(
        line,
        `the root ${quoted(root)} must be a letter and up to 5 more letters or digits.`,
      );
    if (!RIGHT.test(type)) throw new LineProblem(line, `the type ${quoted(type)} must be call, put, C or P.`);
    const right = /^c/i.test(type) ? 'call' : 'put';
    return formatOsi({
      root: root.toUpperCase(),
      expiry: expiries[index] ?? '',
      right,
      strikeMills: strikes[index] ?? 0,
    });
  });
}
