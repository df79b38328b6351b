import type { OrderRequest } from '@killcord/contracts';
import type { Engine } from '../engine';
import type { Dice } from './dice';
import { CALL, EXPIRES_SATURDAY, PUT, settings } from './fixture';
import * as make from './inputs';
import { type Step, venue, wait } from './scenario';

const LOGINS = ['A1', 'A2', 'B1', 'C1'] as const;

/** Plausible steps of every kind, around one price so that they meet each other. Firms A and B prevent trades. */
export class RandomDay {
  private readonly logons = { A1: 1, A2: 1, B1: 1, C1: 1 };
  /** The logins that lost a connection today. Matching forgets one after two days. */
  private readonly dropped = new Set<string>();
  private ids = 0;
  private dayOfMonth = 16;

  constructor(private readonly dice: Dice) {}

  setUp(): Step[] {
    const fate = () => this.dice.pick(['remain', 'cancel']);
    const exceptions = { barred: fate(), exposed: fate(), directed: fate(), routed: fate() };
    return [
      venue(settings({ exceptions, auctions: { facilitationMinimum: 2, solicitationMinimum: 2 } })),
      ...['A', 'B'].map((firm) => venue({ type: 'firm-set', firm, tradePrevention: true })),
    ];
  }

  next(engine: Engine): Step {
    const roll = this.dice.between(1, 100);
    if (engine.classState('SPY') !== 'open' && this.dice.chance(12))
      return make.moveTo(this.dice.pick(['open', 'open', 'no-cancel']));
    if (roll <= 36) return this.order();
    if (roll <= 48) return this.amendment(engine);
    if (roll <= 58) return this.quoting();
    if (roll <= 70) return this.awayNews();
    if (roll <= 84) return this.auctioneering();
    if (roll <= 94) return wait(this.dice.pick([50, 400, 1000, 3000]));
    return roll <= 97 ? this.failure() : this.operation();
  }

  private order(): Step {
    const { dice } = this;
    const type = dice.chance(85) ? 'limit' : dice.pick(['market', 'top', 'market-on-opening']);
    const terms: Partial<OrderRequest> = {
      type,
      series: this.series(),
      duration: dice.pick(['day', 'day', 'session', 'session', 'session', 'gtc', 'gtd', 'fill-and-kill']),
      expiresOn: '2026-01-17',
      account: dice.pick([
        'customer',
        'customer',
        'broker-dealer',
        'broker-dealer',
        'market-maker',
        'professional',
      ]),
      routable: dice.chance(50) || undefined,
      iso: dice.chance(5) || undefined,
      directedTo: dice.chance(25) ? dice.pick(['A', 'B']) : undefined,
    };
    const price = type === 'limit' ? this.price() : undefined;
    return dice.pick([make.buy, make.sell])(this.id(), this.size(), price, { ...terms, by: this.sender() });
  }

  private amendment(engine: Engine): Step {
    const { dice } = this;
    const by = this.sender();
    const orders = engine.orders(by.slice(0, 2));
    const target = orders.length > 0 ? dice.pick(orders).order.clientOrderId : 'none';
    if (dice.chance(35)) return make.cancel(target, { by, as: this.id() });
    return make.change(target, {
      by,
      clientOrderId: dice.chance(70) ? this.id() : undefined,
      mode: dice.pick(['total', 'open', 'add', 'take']),
      quantity: dice.chance(70) ? this.size() : undefined,
      price: dice.chance(50) ? this.price() : undefined,
      duration: dice.chance(30) ? dice.pick(['day', 'session', 'fill-and-kill']) : undefined,
    });
  }

  private quoting(): Step {
    const { dice } = this;
    const by = this.sender();
    if (dice.chance(10)) return make.protect(by, { volume: dice.between(5, 30), percentOfQuote: 250 });
    if (dice.chance(10)) return make.quotesEndWith(by);
    const more = { series: this.series(), quantityMode: dice.pick(['open', 'open', 'open', 'add', 'take']) };
    const price = this.price();
    return make.quote(
      by,
      make.bid(this.size() - 1, price - 1, more),
      make.ask(this.size(), price + dice.between(-1, 3), more),
    );
  }

  private awayNews(): Step {
    const { dice } = this;
    const market = dice.pick(['X', 'Y']);
    const bid = this.price() - 3;
    return dice.pick([
      make.away(bid, bid + dice.between(1, 9), market, this.size() - 1),
      dice.chance(30) ? { type: 'clear-away-quotes' } : make.claim(),
      make.awayFill(dice.between(1, 4), this.price(), `f${dice.between(1, 3)}`, market),
      make.comeBack(dice.pick(['done', 'done', 'rejected', 'unsent'])),
    ]);
  }

  private auctioneering(): Step {
    const { dice } = this;
    const kind = dice.pick(['pip', 'facilitation', 'solicitation']);
    const start = make.auction(
      kind,
      this.size(),
      this.price(),
      { clientOrderId: this.id() },
      { clientOrderId: this.id() },
    );
    const side = dice.pick(['buy', 'sell']);
    return dice.pick([
      make.signOn(this.sender()),
      make.release(this.sender()),
      make.acceptAt(this.price(), { clientOrderId: this.id() }, this.sender()),
      { ...start, side },
      make.improve(this.id(), this.size(), this.price(), { by: this.sender(), side }),
    ]);
  }

  private failure(): Step {
    const { dice } = this;
    if (dice.chance(15)) return make.takeover(dice.between(0, 200), this.id());
    if (dice.chance(10)) return make.fails({ kind: 'routing', incarnation: 'routing' });
    const login = dice.pick(LOGINS);
    const connection = `${login}.${this.logons[login]++}`;
    this.dropped.add(login);
    if (dice.chance(20)) return make.disable(connection);
    return dice.chance(70)
      ? make.drop(connection)
      : make.fails({ kind: 'gateway', incarnation: this.id(), connections: [connection], leftOut: [] });
  }

  private operation(): Step {
    const { dice } = this;
    if (dice.chance(15)) {
      this.dropped.clear();
      return venue({ type: 'day-rolled', tradingDate: `2026-01-${Math.min(31, (this.dayOfMonth += 2))}` });
    }
    if (dice.chance(15)) return make.withdraw({ firm: dice.pick(['A', 'B']), quotes: true });
    if (dice.chance(15)) return make.cancelAll('all', { by: this.sender() });
    return make.moveTo(dice.pick(['pre-opening', 'pre-opening', 'halted', 'closed']));
  }

  /** Now and then it is a connection that has ended. */
  private sender(): string {
    const login = this.dice.pick(LOGINS);
    return `${login}.${this.logons[login] - Number(this.dropped.has(login) && this.dice.chance(8))}`;
  }

  private readonly id = () => `id${this.ids++}`;
  private readonly price = () => this.dice.between(96, 104);
  private readonly size = () => this.dice.between(1, 12);
  private readonly series = () => (this.dice.chance(85) ? CALL : this.dice.pick([PUT, EXPIRES_SATURDAY]));
}
