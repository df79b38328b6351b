import { once } from 'node:events';
import { createServer } from 'node:net';
import { CommandLine } from './command-line';
import { queueAfterRestart } from './restart';

let cli;
afterEach(() => cli.stopAll());

test('stopped and started again, it has its GTC orders in their order, and no Session Order', async () => {
  cli = new CommandLine();
  const { first, stopped, notice, filled } = await queueAfterRestart(cli, 'SIGINT');
  expect([stopped.code, stopped.out]).toEqual([0, `${JSON.stringify(first.info)}\n`]);
  expect(first.info).toMatchObject({ kafka: null, gateways: [{ id: 'gateway-1' }] });
  expect([filled, notice]).toEqual([['b', 'c', 'a-larger'], expect.stringContaining('S4')]);
});

test('the same holds after it is killed', async () => {
  cli = new CommandLine({ timers: { componentTimeoutMs: 4000 } });
  const { notice, filled } = await queueAfterRestart(cli, 'SIGKILL');
  expect([filled, notice]).toEqual([['b', 'c', 'a-larger'], expect.stringContaining('S6')]);
}, 60_000);

describe('what stops it from starting is one line', () => {
  const oneLine = (text) => ({
    code: 1,
    out: '',
    err: expect.stringMatching(new RegExp(`^killcord: .*${text}.*\n$`)),
  });

  test('a port that is taken', async () => {
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    const { port } = server.address();
    cli = new CommandLine({ ports: { fix: port, sail: 0, http: 0 } });
    expect(await cli.run('up --config venue.json').finally(() => server.close())).toEqual(
      oneLine(`port ${port}: it is in use`),
    );
  });

  test('a data folder in use', async () => {
    cli = new CommandLine();
    await cli.up('--data', 'data');
    expect(await cli.run('up --config venue.json --data data')).toEqual(oneLine('in use'));
  });

  test('no Java', async () => {
    cli = new CommandLine();
    expect(await cli.run('up --config venue.json --kafka', '', { PATH: cli.dir, JAVA_HOME: '' })).toEqual(
      oneLine('Java'),
    );
  });

  test('a misspelt key', async () => {
    cli = new CommandLine({ timer: {} });
    expect(await cli.run('up --config venue.json')).toEqual(oneLine('timers'));
  });
});

test('the demo shows one Session Order go, and two orders stay', async () => {
  cli = new CommandLine();
  const { code, out } = await cli.run('demo --json');
  const orders = JSON.parse(out).map(({ login, duration, status }) => `${login} ${duration} ${status}`);
  expect([code, orders]).toEqual([
    0,
    ['ALPHA1 session cancelled', 'ALPHA1 gtc resting', 'ALPHA2 session resting'],
  ]);
});
