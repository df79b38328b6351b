import { dateReadings } from './dates';
import { LineProblem, type Row } from './table';

export const RIGHT = /^(c|p|calls?|puts?)$/i;

/** Which column holds what. */
export interface Header {
  readonly root?: number;
  readonly expiry: number;
  readonly type: number;
  readonly strike: number;
  readonly width: number;
  readonly firstRow: number;
  readonly row?: Row;
}

/** Each column's names, the most telling first. */
const NAMES = {
  root: [
    /^(option|osi)?root(symbol)?$/,
    /^(symbol|sym|ticker|class)$/,
    /^underl(ying|ier)(symbol|ticker)?$/,
    /root|symbol|ticker|underl/,
  ],
  expiry: [/^(exp|expiry|expiration|expires|maturity)(date)?$/, /^(expir|maturity)/, /^date$/],
  type: [
    /^(callput|putcall|callorput|putorcall|cp|pc|right)(flag|indicator)?$/,
    /^(option|opt|contract)type$/,
    /^(type|kind)$/,
  ],
  strike: [/^(strike|exercise)(price|px)?$/, /^strike/],
};

function namedColumns({ cells }: Row) {
  const names = cells.map((cell) => cell.toLowerCase().replace(/\(.*\)|[^a-z]/g, ''));
  const find = (patterns: RegExp[]) =>
    patterns
      .map((pattern) => names.flatMap((name, column) => (pattern.test(name) ? column : [])))
      .find((columns) => columns.length > 0) ?? [];
  return {
    root: find(NAMES.root),
    expiry: find(NAMES.expiry),
    type: find(NAMES.type),
    strike: find(NAMES.strike),
  };
}

function asHeader(row: Row, index: number): Header | undefined {
  const columns = namedColumns(row);
  const {
    root: [root],
    expiry: [expiry],
    type: [type],
    strike: [strike],
  } = columns;
  if (expiry === undefined || type === undefined || strike === undefined) return undefined;
  const repeated = Object.entries(columns).find(([, found]) => found.length > 1);
  if (repeated)
    throw new LineProblem(row.line, `two columns could be the ${repeated[0]}. Remove or rename one.`);
  return { root, expiry, type, strike, width: row.cells.length, firstRow: index + 1, row };
}

/** With no header, the columns are root, expiry, type and strike, in that order. */
function asFirstRow({ cells }: Row, index: number): Header | undefined {
  const [, expiry = '', type = ''] = cells;
  const isData =
    cells.length >= 3 && (RIGHT.test(type) || (cells.length === 4 && dateReadings(expiry).size > 0));
  return isData ? { root: 0, expiry: 1, type: 2, strike: 3, width: 4, firstRow: index } : undefined;
}

export function findHeader(rows: readonly Row[]): Header | undefined {
  for (const recognise of [asHeader, asFirstRow]) {
    for (const [index, row] of rows.slice(0, 100).entries()) {
      const header = recognise(row, index);
      if (header) return header;
    }
  }
  return undefined;
}
