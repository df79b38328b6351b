import fc from 'fast-check';
import { Column } from './column';
import { IdTable } from './id-table';
import { IntMap } from './int-map';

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

test('a column is zero until set, across pages', () => {
  const column = new Column(Uint32Array);
  column.set(10_000, 7);
  expect([column.get(0), column.get(9999), column.get(10_000), column.get(50_000)]).toEqual([0, 0, 7, 0]);
});

test('an IntMap holds what a Map would, as it grows and shrinks', () => {
  const map = new IntMap();
  const model = new Map();
  const keys = fc.sample(
    fc.oneof(
      fc.nat(3000),
      fc.nat(50).map((n) => n * 2 ** 32 + 7),
    ),
    { seed: 1, numRuns: 24_000 },
  );
  keys.forEach((key, step) => {
    const filling = step % 12_000 < 2000;
    if (filling) for (const each of [map, model]) each.set(key, { step });
    else for (const each of [map, model]) each.delete(key);
    if (step % 500 > 0) return;
    expect([...model.keys(), key].map((known) => map.get(known))).toEqual([
      ...model.values(),
      model.get(key),
    ]);
    expect([map.size, map.values().length]).toEqual([model.size, model.size]);
  });
});
