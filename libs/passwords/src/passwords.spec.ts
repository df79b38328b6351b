import { scryptSync } from 'node:crypto';
import { hashPassword, isPasswordHash, verifyPassword } from '.';

const salt = Buffer.alloc(16, 7);
const key = scryptSync('secret12', salt, 32, { N: 1024, r: 8, p: 1 }).toString('base64url');
const withCost = (cost) => `scrypt:${cost}:${salt.toString('base64url')}:${key}`;

test('a hash accepts its password and no other', async () => {
  const hash = await hashPassword('secret12');
  const tries = ['secret12', 'Secret12', 'secret1', 'secret12 ', 'secret12\0', '', hash];
  const results = await Promise.all(tries.map((password) => verifyPassword(password, hash)));
  expect(results).toEqual([true, false, false, false, false, false, false]);
});

test('each hash has its own salt', async () => {
  const [first, second] = await Promise.all([hashPassword('a'), hashPassword('a')]);
  expect(first).not.toBe(second);
  expect([first, second].map(isPasswordHash)).toEqual([true, true]);
});

test('a hash is checked at the cost that it names', async () => {
  expect(await verifyPassword('secret12', withCost('1024:8:1'))).toBe(true);
  expect(await verifyPassword('secret12', withCost('2048:8:1'))).toBe(false);
});

test.each([
  ['plain text', 'secret12'],
  ['cut short', withCost('1024:8:1').slice(0, -1)],
  ['too much memory', withCost('1048576:8:1')],
  ['too much work', withCost('16384:8:99')],
  ['not a power of two', withCost('1500:8:1')],
  ['a cost that scrypt refuses', withCost('65536:1:1')],
])('%s is no hash, and matches nothing', async (_name, text) => {
  expect(isPasswordHash(text)).toBe(false);
  expect(await verifyPassword('secret12', text)).toBe(false);
});
