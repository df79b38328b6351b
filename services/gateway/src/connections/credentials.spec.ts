import { hashPassword } from '@killcord/passwords';
import { Credentials } from './credentials';

const from = (remote, closed = false) => ({ remote, closed });

/** Its rests are recorded, and last until `wake` is called. */
async function guarded(password = 'secret12') {
  const rests = [];
  const wakers = [];
  const clock = { after: (delayMs, wake) => (rests.push(delayMs), wakers.push(wake)) };
  const credentials = new Credentials({ clock, guard: (work) => work }, true);
  const login = { id: 'ALPHA1', passwordHash: await hashPassword(password) };
  const check = (attempt, caller = from('10.0.0.1:1')) => credentials.check(login, attempt, caller);
  return { check, rests, wake: () => wakers.shift()() };
}

test('each failure doubles the rest before the next attempt, up to a limit, and a success ends that', async () => {
  const { check, rests, wake } = await guarded();
  for (const attempt of [undefined, '', 'a', 'b', 'c', 'd', 'secret12', 'e']) {
    const right = await check(attempt);
    expect(right).toBe(attempt === 'secret12');
    if (!right) wake();
  }
  expect(rests).toEqual([100, 200, 400, 800, 1600, 2000, 100]);
});

test('guesses from many sockets wait their turn, while the owner gets in from elsewhere', async () => {
  const { check, wake } = await guarded();
  await check('guess');
  const order = [];
  const second = check('secret12', from('10.0.0.1:2')).then(() => order.push('same address'));
  await check('secret12', from('10.0.0.2:1')).then(() => order.push('other address'));
  order.push('rest over');
  wake();
  await second;
  expect(order).toEqual(['other address', 'rest over', 'same address']);
});

test('a socket that has gone is not checked', async () => {
  const { check } = await guarded();
  expect(await check('secret12', from('10.0.0.1:1', true))).toBe(false);
});

test('a password travels as UTF-8', async () => {
  const { check } = await guarded('pâté');
  expect(await check(Buffer.from('pâté').toString('latin1'))).toBe(true);
});
