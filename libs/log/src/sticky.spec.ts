import fc from 'fast-check';
import { assignSticky } from './sticky';

it('gives each partition to one member, evenly, and takes from a member only what is over its share', () => {
  const owners = fc.array(fc.integer({ min: 0, max: 7 }), { maxLength: 20 });
  fc.assert(
    fc.property(owners, fc.integer({ min: 1, max: 6 }), (ownerOf, members) => {
      const partitions = [...ownerOf.keys()];
      const held = new Map(
        Array.from({ length: members }, (_, m) => [m, partitions.filter((p) => ownerOf[p] === m)]),
      );
      const shares = assignSticky(held, partitions.length);
      expect([...shares.values()].flat().sort((a, b) => a - b)).toEqual(partitions);
      for (const [member, own] of shares) {
        expect(Math.abs(own.length - partitions.length / members)).toBeLessThan(1);
        const kept = own.filter((p) => ownerOf[p] === member);
        expect(kept).toHaveLength(Math.min(own.length, held.get(member).length));
      }
    }),
    { seed: 1 },
  );
});

it('settles a double claim for the first member, and ignores partitions that do not exist', () => {
  const shares = assignSticky(new Map(Object.entries({ a: [1, 9], b: [1] })), 2);
  expect(Object.fromEntries(shares)).toEqual({ a: [1], b: [0] });
});
