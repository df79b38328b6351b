import { NewLogin } from './changes';

test('a silence limit is from 100 ms, as in the venue file', () => {
  const accepts = (silenceLimitMs) =>
    NewLogin.safeParse({ id: 'A', firm: 'F', protocol: 'fix', silenceLimitMs }).success;
  expect([99, 100].map(accepts)).toEqual([false, true]);
});
