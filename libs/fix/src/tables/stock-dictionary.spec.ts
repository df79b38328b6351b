import { readFileSync } from 'node:fs';
import { describeOutside, outsidePath } from '@killcord/test-support';
import { ADDED_VALUES, FIELDS, isKnownTag } from './fields';
import { readLayout } from './layout';
import { HEADER, isKnownType, ORDER_ENTRY_MESSAGES, SESSION_MESSAGES } from './messages';

describeOutside("our tables beside QuickFIX's FIX 4.2 dictionary", () => {
  const xml = readFileSync(outsidePath('quickfix', 'FIX42.xml'), 'utf8').replaceAll("'", '"');
  const all = (text, pattern) => [...text.matchAll(pattern)].map((match) => match.slice(1));
  const fields = all(xml, /<field number="(\d+)" name="(\w+)" type="\w+"\s*(?:\/>|>(.*?)<\/field>)/gs);
  const messages = all(xml, /<message [^>]*msgtype="(\w+)"[^>]*>(.*?)<\/message>/gs);

  test('know the same tags and types', () => {
    const stock = fields.map(([tag]) => Number(tag));
    const ours = Array.from({ length: 500 }, (_, tag) => tag).filter(isKnownTag);
    expect(ours).toEqual(stock);
    expect(messages.map(([type]) => type).filter((type) => !isKnownType(type))).toEqual([]);
  });

  test('give the same names, and the same values apart from what the venue adds', () => {
    const differences = fields.flatMap(([tag, name, inside = '']) => {
      const field = FIELDS.get(Number(tag));
      const values = [...(field?.values ?? [])].filter((value) => !ADDED_VALUES[tag]?.[value]).sort();
      const stockValues = field?.values
        ? all(inside, /enum="([^"]+)"/g)
            .flat()
            .sort()
        : [];
      const [ours, stock] = [`${field?.name} ${values}`, `${name} ${stockValues}`];
      return field && ours !== stock ? [{ ours, stock }] : [];
    });
    expect(differences).toEqual([]);
  });

  test('allow every field that a stock engine may put in our messages', () => {
    const layouts = { ...SESSION_MESSAGES, ...ORDER_ENTRY_MESSAGES, header: ['', HEADER] };
    const parts = [...messages.filter(([type]) => layouts[type]), ...all(xml, /<(header)>(.*?)<\/header>/gs)];
    const missing = parts.flatMap(([type, inside]) => {
      const ours = readLayout(layouts[type][1]).flatMap(({ field, group = [] }) => [field, ...group]);
      const names = all(inside, /name="(\w+)"/g).flat();
      return names
        .filter((name) => !ours.some((field) => field.name === name))
        .map((name) => `${type} ${name}`);
    });
    expect([parts.length, missing]).toEqual([15, []]);
  });
});
