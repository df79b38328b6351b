import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { csvLine } from './csv';

test.each([
  [['a', 1, undefined, '1.25'], 'a,1,,1.25'],
  [['a,b', 'say "hi"', 'two\nlines'], '"a,b","say ""hi""","two\nlines"'],
  [['=1+1', '+1', '-1', '@SUM(A1)', '  =1'], "'=1+1,'+1,'-1,'@SUM(A1),'  =1"],
  [['a;=1', '\tb'], `"a;'=1","'\tb"`],
])('%j is written as %j', (cells, line) => {
  expect(csvLine(cells)).toBe(`${line}\r\n`);
});

test('any text stays one cell, is no formula, and loses nothing', () => {
  const text = fc.string({ unit: fc.constantFrom(...'=+-@",;\t\r\n a') });
  fc.assert(
    fc.property(text, (cell) => {
      const rows = parse(csvLine(['x', cell, 'y']), { record_delimiter: '\r\n' });
      expect(rows.map((row) => row.map((read) => read.replaceAll("'", '')))).toEqual([['x', cell, 'y']]);
      expect(rows[0][1]).not.toMatch(/^\s*[=+\-@]/);
    }),
    { seed: 1, numRuns: 500 },
  );
});
