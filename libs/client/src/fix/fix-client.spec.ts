import { createServer } from 'node:net';
import { FixConnection, VENUE_TAKES } from '@killcord/fix';
import { eventually } from '@killcord/test-support';
import { FixClient } from './fix-client';
import { fixSeriesFields } from './requests';

const series = 'SPY250620C00590500';
const buy = { series, side: 'buy', quantity: 10, price: '1.25' };
let server, port, taken, hangUps, numbers;

function serve(socket) {
  const connection = new FixConnection(
    { compId: 'KILLCORD', takes: VENUE_TAKES },
    {
      now: Date.now,
      write: (text) => socket.write(text, 'latin1'),
      logon: ({ password }) =>
        password === 'wrong' ? connection.refuseLogon('Wrong password', 1) : connection.acceptLogon(numbers),
      message: (message) => {
        taken.push(message);
        const ids = {
          37: 'O',
          17: `E${message.seq}`,
          11: message.group(7904, [11, 47, 77])[1]?.get(11) ?? message.get(11),
        };
        connection.send('8', { ...ids, 20: 0, 150: 0, 39: 0, 55: series, 54: 1, 151: 10, 14: 0, 6: 0 });
      },
      ended: ({ text }) => {
        numbers = { nextIn: connection.nextIn, nextOut: connection.nextOut };
        hangUps.push(text);
        socket.end();
      },
    },
  );
  socket.on('data', (bytes) => connection.receive(bytes));
  socket.on('end', () => connection.drop('FIN'));
  socket.on('error', (error) => connection.drop(error.code));
}

beforeEach(async () => {
  [taken, hangUps, numbers] = [[], [], { nextIn: 1, nextOut: 1 }];
  server = createServer(serve);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  port = server.address().port;
});
afterEach(() => new Promise((resolve) => server.close(resolve)));

const connect = (options) => FixClient.connect({ port, login: 'ALPHA1', ...options });
const bodyOf = (message) => message.toString().replace(/^.*\|52=[^|]*\||60=[^|]*\||10=\d+\|$/g, '');

test('writes each request in the tags of the venue, and resolves with its answer', async () => {
  const client = await connect();
  const answers = [
    await client.order({ ...buy, id: 'A', duration: 'session', routable: true, directedTo: '0202' }),
    await client.order({ ...buy, id: 'B', price: undefined, fields: fixSeriesFields(series) }),
    await client.change('A', { id: 'C', quantity: 5, price: 1.3, duration: 'gtd', expiresOn: '2025-06-02' }),
    await client.cancel('C', { id: 'D' }),
    await client.auction({ ...buy, kind: 'pip', initiator: { id: 'E' }, agency: { id: 'F' } }),
  ];
  expect(answers.map((answer) => answer.get(11))).toEqual(['A', 'B', 'C', 'D', 'F']);
  expect(taken.map(bodyOf)).toEqual([
    `11=A|21=1|55=${series}|54=1|38=10|40=2|44=1.25|59=W|7906=1|9303=O|7901=0202|47=C|`,
    '55=SPY|167=OPT|200=202506|201=1|202=590.5|205=20|11=B|21=1|54=1|38=10|40=1|47=C|',
    '11=C|21=1|38=5|40=2|44=1.3|59=6|432=20250602|41=A|',
    '11=D|41=C|',
    `55=${series}|54=1|38=10|44=1.25|9383=G|7904=2|11=E|47=F|77=O|11=F|47=C|77=O|`,
  ]);
  expect((await client.order({ ...buy, fields: { 40: undefined } })).toJSON()).toMatchObject({
    35: '3',
    371: '40',
  });
  await client.logout();
});

test('a change makes a market order only when it says so', async () => {
  const client = await connect();
  await expect(client.change('A', { id: 'B', quantity: 5 })).rejects.toThrow('A change needs the price');
  expect(() => client.sendChange('A', { id: 'C', quantity: 5 })).toThrow('A change needs the price');
  await client.change('A', { id: 'D', quantity: 5, type: 'market' });
  expect(taken.map(bodyOf)).toEqual(['11=D|21=1|38=5|40=1|41=A|']);
  await client.close();
});

test('hangs up by Logout, FIN and RST, and carries its numbers on', async () => {
  const client = await connect();
  for (const [count, how] of ['logout', 'close', 'reset'].entries()) {
    await client.order(buy);
    await client[how]();
    await eventually(() => hangUps.length > count);
    await client.reconnect();
  }
  expect(hangUps).toEqual(['Logout', 'FIN', 'ECONNRESET']);
  expect(taken.map(({ seq }) => seq)).toEqual([2, 5, 7]);
  await client.close();
});

test('an order queued while disconnected arrives by resend', async () => {
  const client = await connect();
  await client.logout();
  client.queueOrder({ ...buy, id: 'LATE' });
  await client.reconnect();
  await client.next({ 11: 'LATE' });
  expect(taken.map(({ seq, isStale, isPossDup }) => [seq, isStale, isPossDup])).toEqual([[3, true, true]]);
  await client.close();
});

test('next takes each message once, and says what came instead', async () => {
  const client = await connect();
  client.sendOrder({ ...buy, id: 'A' });
  client.sendOrder({ ...buy, id: 'B' });
  expect([(await client.next({ 11: 'B' })).seq, (await client.next()).seq]).toEqual([3, 2]);
  await expect(client.next({ 11: 'B' }, 1)).rejects.toThrow(/waited 1 ms[^]*received .*11=A/);
  await client.close();
  await expect(client.next()).rejects.toThrow('the connection of ALPHA1 has ended');
});

test('pipelines without keeping anything', async () => {
  let count = 0;
  const client = await connect({ retain: false, onReport: () => count++ });
  for (let sent = 0; sent < 2000; sent++) client.sendOrder(buy);
  await client.drained();
  await client.sync();
  expect([count, client.messages, client.reports]).toEqual([2000, [], []]);
  await client.close();
});

test('a refused logon says why', async () => {
  await expect(connect({ password: 'wrong' })).rejects.toThrow('ALPHA1 could not log on: Wrong password');
});
