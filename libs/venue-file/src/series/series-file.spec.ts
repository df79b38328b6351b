import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeOutside, outsidePath, tempDir } from '@killcord/test-support';
import { readSeriesFile } from './series-file';

const file = join(tempDir(), 'series.csv');
const HEADER = 'root,expiry,type,strike\n';
const CLEAN = `${HEADER}SPY,2025-06-20,call,590\nSPY,2025-07-03,put,587.5\n`;
const SERIES = ['SPY250620C00590000', 'SPY250703P00587500'];
const dated = (first, second) => CLEAN.replace('2025-06-20', first).replace('2025-07-03', second);

function read(contents) {
  writeFileSync(file, contents);
  return readSeriesFile(file, 'SPY');
}

test.each([
  ['clean columns', CLEAN],
  ['no header', CLEAN.replace(HEADER, '')],
  ['no root column', CLEAN.replace(/^\w+,/gm, '')],
  [
    'other names and order',
    'Strike Price,Note,Put/Call,Expiration Date,Symbol\n590,"a\nb",C,2025-06-20,spy\n587.5,,P,2025-07-03,spy',
  ],
  ['semicolons and decimal commas', `sep=;\n${CLEAN.replaceAll(',', ';').replace('.', ',')}`],
  [
    'UTF-16 with tabs',
    Buffer.from(`\uFEFF${CLEAN.replaceAll(',', '\t').replaceAll('\n', '\r\n')}`, 'utf16le'),
  ],
  ['aligned with spaces', CLEAN.replaceAll(',', '   ')],
  [
    'titles, blanks, repeats and a total',
    Buffer.from(`"Séries, 2025\n\n${CLEAN},,,\n# more\n${CLEAN}Total,,,2`, 'latin1'),
  ],
  ['numbered rows', `#,${CLEAN.replaceAll('\nS', '\n1,S')}`],
  ['day first', dated('20/06/2025', '03/07/2025')],
  ['month first', dated('6/20/25 0:00', '7/3/25 0:00')],
  ['dots', dated('20.06.2025', '03.07.2025')],
  ['month names', dated('"Fri, June 20th, 2025"', '03-Jul-25')],
  ['digits', dated('20250620', '250703')],
  ['day numbers', dated('45828', '45841')],
  ['strike spellings', CLEAN.replace('590', '5.9E+02').replace('587.5', '$587.500')],
  ["OSI's strikes", CLEAN.replace('590', '00590000').replace('587.5', '00587500')],
  ['a list', 'My series\nspy250620c00590000\n\nSPY   250703P00587500 \n'],
  ['a list on one line', 'SPY   250620C00590000 SPY250703P00587500'],
  ['calls beside puts', `Fund,Last: 1\nDate,Calls,Strike,Puts\nx,${SERIES[0]},590,\nx,,587.5,${SERIES[1]}`],
])('%s', (_name, contents) => {
  expect(read(contents)).toEqual(SERIES);
});

test('a root named TOTAL is not a total', () => {
  expect(read(`${HEADER}TOTAL,2025-06-20,C,5`)).toEqual(['TOTAL250620C00005000']);
});

test('one strike shows how another is written', () => {
  const rows = (other) => `root;expiry;type;strike\nSPXW;2025-06-20;C;5.900\nSPXW;2025-06-20;C;${other}`;
  expect(read(rows('587,5'))[0]).toBe('SPXW250620C05900000');
  expect(read(rows('587.5'))[0]).toBe('SPXW250620C00005900');
  expect(() => read(rows('590'))).toThrow('line 2: the strike "5.900" is ambiguous: 5.9 or 5900');
});

test.each([
  [
    dated('2025-06-20', '03/07/2025'),
    'line 3: the expiry "03/07/2025" is ambiguous: 2025-07-03 or 2025-03-07',
  ],
  [`${dated('20/06/2025', '06/20/2025')}SPY,03/07/2025,C,1`, 'line 4: the expiry "03/07/2025" is ambiguous'],
  [dated('25-06-20', '25-07-03'), 'line 2: the expiry "25-06-20" is ambiguous'],
  [dated('2025-02-30', '2025-07-03'), 'line 2: cannot read the expiry "2025-02-30"'],
  [CLEAN.replace('587.5', '587,5'), 'line 3: this row has 5 cells where 4 are expected'],
  [CLEAN.replace('587.5', '587.5001'), 'line 3: cannot read the strike'],
  [CLEAN.replace('590', '0'), 'line 2: cannot read the strike "0"'],
  [CLEAN.replace('put', 'future'), 'line 3: the type "future"'],
  [CLEAN.replace('SPY', '#N/A'), 'line 2: the root "#N/A"'],
  [CLEAN.replace('root', 'name').replace('SPY', 'SPY7'), 'line 2: SPY7 looks like a root'],
  [CLEAN.replace('strike', 'strike,strike'), 'line 1: two columns could be the strike'],
  [`SPY250620C0059000\n${SERIES[1]}`, 'line 1: "SPY250620C0059000" is not an OSI symbol'],
  [`symbol\npending\n${SERIES[1]}`, 'line 2: "pending" is not an OSI symbol'],
  [`${SERIES[0]}\n\npending`, 'line 3: "pending" is not an OSI symbol'],
  [`${SERIES[0]},SPY250620C0059000`, 'line 1: "SPY250620C0059000" is not an OSI symbol'],
  [HEADER, 'has a header but no series'],
  ['', 'found neither OSI symbols nor columns'],
  ['PK\x03\x04', 'is a workbook'],
])('problem %#: names its line and cause', (contents, message) => {
  expect(() => read(contents)).toThrow(message);
});

describeOutside("Cboe's download", () => {
  test('gives a call and a put for every row', () => {
    const series = readSeriesFile(outsidePath('market', 'spy-chain.csv'), 'SPY');
    expect(series).toHaveLength(3160);
    expect(series.filter((symbol) => symbol[9] === 'C')).toHaveLength(1580);
  });
});
