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

const SPREADSHEET_ERROR = /^#(N\/A|[A-Z/0]+[!?])$/;

/** Spreadsheets write ="x" or 'x to keep a cell as text. */
function tidy(cell: string): string {
  return cell
    .normalize('NFKC')
    .replace(/[\u200b-\u200f\u2060\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^=?"(.*)"$|^'(.*?)'?$/, '$1$2')
    .trim();
}

/** Leaves one space between cells, and none inside a padded symbol. */
function squeeze(text: string): string {
  return text
    .replace(/ +/g, ' ')
    .replace(/^ /gm, '')
    .replace(/(?<=^| )([A-Z]\w{0,5}) (?=\d{6}[CP]\d{8})/gim, '$1');
}

function records(text: string, delimiter: Separator): { record: string[]; info: Info }[] {
  const source = delimiter === ' ' ? squeeze(text) : text.replaceAll(`${delimiter} "`, `${delimiter}"`);
  const options = {
    delimiter,
    record_delimiter: '\n',
    info: true,
    relax_quotes: true,
    relax_column_count: true,
  };
  const read = (quote: string | false) =>
    parse(source, { ...options, quote }) as unknown as { record: string[]; info: Info }[];
  try {
    return read('"');
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // A quote that never closes is then an ordinary character, and its cell is judged like any other.
    return read(false);
  }
}

function isDecoration(cells: readonly string[]): boolean {
  const first = cells.find(Boolean) ?? '';
  const namesRowNumbers = first === '#' && cells.length > 1;
  const isComment = first.startsWith('#') && !namesRowNumbers && !SPREADSHEET_ERROR.test(first);
  // TOTAL could also be a root, but then its row also says call or put.
  const isTotal =
    /^(grand )?totals?:?$/i.test(first) && !cells.some((cell) => /^(c|p|calls?|puts?)$|\d[cp]\d/i.test(cell));
  return isComment || isTotal || first.startsWith('```') || cells.every((cell) => /^[-=_+ ]*$/.test(cell));
}

/** The rows that are not blank, a comment, a ruled line or a total. */
export function readRows(text: string, separator: Separator): Row[] {
  return records(text, separator).flatMap(({ record, info }) => {
    const cells = record.map(tidy);
    while (cells.at(-1) === '') cells.pop();
    return isDecoration(cells) ? [] : [{ line: info.lines, cells }];
  });
}

export function sameCells(row: Row, other: Row | undefined): boolean {
  return row.cells.join('\n') === other?.cells.join('\n');
}
