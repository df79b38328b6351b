import fc from 'fast-check';
import { Column } from './column';
import { IdTable } from './id-table';

test('numbers any strings as a Map would', () => {
  const key = fc.oneof(fc.string({ unit: 'binary', maxLength: 6 }), fc.stringMatching(/^[abÿ]{0,3}$/));
  fc.assert(
    fc.property(fc.array(key, { maxLength: 300, size: 'max' }), (keys) => {
      const table = new IdTable();
      const model = new Map();
      for (const key of keys) {
        expect(table.indexOf(key)).toBe(model.get(key) ?? -1);
        if (!model.has(key)) model.set(key, model.size);
        expect(table.add(key)).toBe(model.get(key));
      }
      expect(table.keys()).toEqual([...model.keys()]);
    }),
    { seed: 1, numRuns: 50 },
  );
});

test('finds every key at each step of its growth', () => {
  const table = new IdTable();
  const lost = [];
  for (let count = 0; count < 2000; count++) {
    table.add(`id${count}`);
    for (let index = 0; index <= count + 1; index++)
      if (table.indexOf(`id${index}`) !== (index > count ? -1 : index)) lost.push([count, index]);
  }
  expect(lost).toEqual([]);
});

test('no add goes through more than a few of the stored keys', () => {
  const table = new IdTable();
  const hash = table.hash.bind(table);
  let [hashed, most] = [0, 0];
  table.hash = (start, end) => (hashed++, hash(start, end));
  for (let count = 0; count < 50_000; count++, hashed = 0) {
    table.add(`id${count}`);
    most = Math.max(most, hashed);
  }
  expect(most).toBe(65);
});

test('a column is zero until set, across pages', () => {
  const column = new Column(Uint32Array);
  column.set(10_000, 7);
  expect([column.get(0), column.get(9999), column.get(10_000), column.get(50_000)]).toEqual([0, 0, 7, 0]);
});
