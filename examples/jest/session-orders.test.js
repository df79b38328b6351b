// A whole venue inside a Jest test. To try your own engine, point it at venue.info.gateways instead of venue.fix.
const { afterAll, beforeAll, expect, test } = require('@jest/globals');
const { startVenue } = require('killcord');

const SYMBOL = 'SPY250620C00590000';
const BID = { side: 'buy', quantity: 10, price: '1.25' };
const TIMEOUT_MS = 30_000;

let venue;

beforeAll(async () => {
  venue = await startVenue({
    config: {
      tradingDate: '2025-05-16',
      drills: true,
      instances: { gateway: 2 },
      classes: [{ underlying: 'SPY', series: [SYMBOL] }],
      firms: [
        {
          id: '0101',
          logins: [
            { id: 'ALPHA1', protocol: 'fix' },
            { id: 'ALPHAS', protocol: 'sail', traders: ['0101T001'] },
          ],
        },
      ],
    },
  });
}, TIMEOUT_MS);

afterAll(() => venue?.stop(), TIMEOUT_MS);

test(
  'FIX: a dead gateway costs the Session Order, and not the Day order',
  async () => {
    const client = await venue.fix('ALPHA1', { gateway: 'gateway-1' });
    await client.order({ ...BID, series: SYMBOL, id: 'session', duration: 'session' });
    await client.order({ ...BID, series: SYMBOL, id: 'day' });

    await venue.inject({ kind: 'kill', component: 'gateway-1' });
    await client.closed;
    await client.reconnect({ port: venue.info.gateways[1].fix });

    const notice = await client.next({ 11: 'session', 150: '4' });
    expect(notice.get(58)).toContain('its gateway failed');
    expect((await client.status('day')).get(151)).toBe('10');
  },
  TIMEOUT_MS,
);

test(
  'SAIL: the notice of a dropped connection comes with the replay',
  async () => {
    const [series] = await venue.api.series();
    const client = await venue.sail('ALPHAS');
    const { orderId } = await client.enter({ ...BID, series, duration: 'session' });

    await venue.inject({ kind: 'drop', login: 'ALPHAS' });

    const again = await venue.sail('ALPHAS', { replay: 'day' });
    expect(await again.next('NZ', { orderId })).toMatchObject({ status: 'I' });
  },
  TIMEOUT_MS,
);
