import {
  asyncApiDocument,
  Command,
  Event,
  formatCents,
  formatOsi,
  parseCents,
  parseOsi,
  TOPIC_NAMES,
} from '.';

test.each([
  ['1.15', 115],
  ['8.20', 820],
  ['.5', 50],
  ['000.500000', 50],
  ['99999.99', 9_999_999],
  ['3', 300],
  ['-0.05', -5],
  ['2.301', undefined],
  ['0,5', undefined],
  ['5e-1', undefined],
  ['+0.5', undefined],
  ['.', undefined],
  ['', undefined],
])('the price %j is %s cents', (text, cents) => {
  expect(parseCents(text)).toBe(cents);
});

test('cents are written with two decimals', () => {
  expect([5, 230, 9_999_999, -5].map(formatCents)).toEqual(['0.05', '2.30', '99999.99', '-0.05']);
});

test('B1: a padded symbol is the same series, and a date that does not exist is none', () => {
  expect(formatOsi(parseOsi('SPXW  250620P05900500'))).toBe('SPXW250620P05900500');
  expect(parseOsi('SPY250231C00590000')).toBeUndefined();
});

test('the AsyncAPI document has every topic, command and event, and no dangling reference', () => {
  const document = asyncApiDocument();
  const text = JSON.stringify(document);
  expect(Object.keys(document.channels)).toEqual(TOPIC_NAMES);
  for (const { shape } of [...Command.options, ...Event.options])
    expect(text).toContain(`"const":"${shape.type.value}"`);
  const references = [...text.matchAll(/"\$ref":"#\/([^"]+)"/g)].map(([, path]) => path);
  expect(references.filter((path) => !path.split('/').reduce((node, key) => node?.[key], document))).toEqual(
    [],
  );
});
