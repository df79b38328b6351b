import { CsvError, type Info, parse } from 'csv-parse/sync';

export interface Row {
  readonly line: number;
  /** Trimmed, and without empty ones at the end. */
  readonly cells: readonly string[];
}

export class LineProblem extends Error {
  constructor(
    readonly line: number,
    problem: string,
  ) {
    super(problem);
  }
}

export const SEPARATORS = [',', ';', '\t', '|', ' '] as const;
export type Separator = (typeof SEPARATORS)[number];

/** Spreadsheets write ="x" or 'x to keep a cell as text. */
function tidy(cell: string): string {
  return cell
    .replace(/[\u200b-\u200f\u2060\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^=?"(.*)"$|^'(.*?)'?$/, '$1$2')
    .trim();
}

function records(text: string, delimiter: Separator): { record: string[]; info: Info }[] {
  const source =
    delimiter === ' '
      ? text
          .replace(/(?<=^| )([A-Z]\w{0,5}) +(?=\d{6}[CP]\d{8})/gim, '$1')
          .replace(/^ +/gm, '')
          .replace(/ +/g, ' ')
      : text;
  const options = {
    delimiter,
    record_delimiter: '\n',
    info: true,
    relax_quotes: true,
    relax_column_count: true,
  };
  const padded = source.replaceAll(`${delimiter} "`, `${delimiter}"`);
  try {
    return parse(padded, options) as unknown as { record: string[]; info: Info }[];
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // A quote that never closes is then an ordinary character, and its cell is judged like any other.
    return parse(padded, { ...options, quote: false }) as unknown as { record: string[]; info: Info }[];
  }
}

/** The rows that hold something other than a comment. */
export function readRows(text: string, separator: Separator): Row[] {
  return records(text, separator).flatMap(({ record, info }) => {
    const cells = record.map(tidy);
    while (cells.at(-1) === '') cells.pop();
    const empty = cells.every((cell) => /^[-=_+ ]*$/.test(cell));
    return empty ||
      (/^#( |$)|^#.*[a-z]/i.test(cells[0] ?? '') && !/^#(N\/A|REF!|NAME\?|VALUE!)/.test(cells[0] ?? ''))
      ? []
      : [{ line: info.lines, cells }];
  });
}

export function sameCells(row: Row, other: Row | undefined): boolean {
  return row.cells.join('\n') === other?.cells.join('\n');
}
