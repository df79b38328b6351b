import {
  ask,
  auction,
  away,
  bid,
  buy,
  CALL,
  cancel,
  claim,
  given,
  PUT,
  quote,
  signOn,
  stateOf,
  wait,
} from '../testing';

describe('queries', () => {
  const session = { duration: 'session' };
  const { engine, at } = given(
    away(90, 100),
    buy('routed', 1, 100, { ...session, routable: true }),
    wait(1000),
    claim('r1'),
    cancel('routed'),
    buy('resting', 2, 95, session),
    quote('C1', bid(3, 95), ask(4, 110)),
    buy('deep', 5, 94, { ...session, by: 'A2' }),
    auction('pip', 1, 97),
    buy('exposed', 6, 101),
    signOn(),
    buy('directed', 7, 93, { directedTo: 'B' }),
  );

  it('say where each open order is', () => {
    const places = engine.orders('A1').map(({ order, where }) => `${order.clientOrderId} ${where}`);
    expect(places).toEqual([
      'routed routed',
      'resting resting',
      'agency in-auction',
      'initiator in-auction',
      'exposed exposed',
      'directed directed',
    ]);
    expect(engine.order('0-3')).toMatchObject({ where: 'routed', open: 1, cancelPending: true });
    expect([engine.order('0-4'), engine.orderOf('A2', { clientOrderId: 'resting' })]).toEqual([
      undefined,
      undefined,
    ]);
    expect([engine.orders().length, engine.quotes().length, engine.size]).toEqual([7, 2, 9]);
    expect([...engine.sessionOrderCounts()]).toEqual([
      ['A1.1', 2],
      ['A2.1', 1],
    ]);
  });

  it('add up the depth, without exposed orders', () => {
    const [bid, ask] = [
      { price: 95, quantity: 5, count: 2 },
      { price: 110, quantity: 4, count: 1 },
    ];
    expect(engine.depth(CALL)).toEqual({ bids: [bid, { price: 94, quantity: 5, count: 1 }], asks: [ask] });
    expect(engine.bestPrices(CALL)).toEqual({ bid, ask });
    expect(engine.depth(PUT)).toEqual({ bids: [], asks: [] });
  });

  it('list what is under way', () => {
    expect(engine.exposures()).toMatchObject([{ side: 'buy', price: 100, quantity: 6, until: at + 1000 }]);
    expect(engine.auctions()).toMatchObject([{ kind: 'pip', price: 97, until: at + 100 }]);
    expect(engine.routes()).toMatchObject([
      { claimedBy: 'r1', routedAt: at, legs: [{ market: 'X', quantity: 1 }] },
    ]);
    expect(engine.awayQuotes(CALL)).toEqual([
      { market: 'X', series: CALL, bid: 90, bidSize: 100, ask: 100, askSize: 100 },
    ]);
    expect(engine.classState('SPY')).toBe('open');
  });

  it('preview a trigger without applying it', () => {
    const before = stateOf(engine);
    expect(
      engine.preview({ kind: 'gateway', incarnation: 'g', connections: ['A1.1'], leftOut: ['A2.1'] }),
    ).toMatchObject({
      cancelled: [{ order: { clientOrderId: 'resting' }, rule: 'S6' }],
      spared: [
        { order: { clientOrderId: 'routed' }, exception: 'routed', rule: 'S8' },
        { order: { clientOrderId: 'deep' }, exception: 'disabled', rule: 'S13' },
      ],
    });
    expect(stateOf(engine)).toEqual(before);
  });
});
