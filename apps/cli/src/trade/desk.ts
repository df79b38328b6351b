import type { FixClient } from '@killcord/client';
import { UserError } from '@killcord/contracts';
import { orderIn, priceIn, quantityIn } from './order-words';

export const DESK_HELP = `buy|sell QUANTITY PRICE|market [session|gtc|fak|YYYY-MM-DD] [ACCOUNT-TYPE] [routable|iso]
change ID QUANTITY PRICE    cancel ID    orders
series SYMBOL               choose the series for new orders
drop                        break the connection, as a crash would
connect                     log on again, and receive what was missed
quit`;

/** Carries out the lines that a person types. */
export class Desk {
  private readonly idPrefix = Date.now().toString(36).slice(-5);
  private ids = 0;

  constructor(
    private readonly client: FixClient,
    public series: string | undefined,
    private readonly say: (text: string) => void,
  ) {}

  /** Resolves once the venue has answered. The reports themselves reach the client's `onReport`. */
  async run([verb, ...words]: readonly string[]): Promise<void> {
    const { client } = this;
    switch (verb?.toLowerCase()) {
      case undefined:
        return;
      case 'help':
        return this.say(DESK_HELP);
      case 'series':
        this.series = words.join('').toUpperCase() || this.series;
        return this.say(`New orders are in ${this.series ?? 'no series yet'}.`);
      case 'buy':
      case 'sell': {
        if (!this.series) throw new UserError('Choose a series first: series SYMBOL');
        const order = orderIn(verb?.toLowerCase() === 'buy' ? 'buy' : 'sell', this.series, words);
        return this.answered(client.order({ ...order, id: this.newId() }));
      }
      case 'change': {
        const change = { id: this.newId(), quantity: quantityIn(words[1]), price: priceIn(words[2]) };
        return this.answered(client.change(words[0] ?? '', change));
      }
      case 'cancel':
        if (!words[0]) throw new UserError('Name the order: cancel ID');
        return this.answered(client.cancel(words[0], { id: this.newId() }));
      case 'orders':
        return void (await client.massStatus());
      case 'drop':
        await client.reset();
        return this.say('Dropped. Its Session Orders are being cancelled: type connect to hear of it.');
      case 'connect':
        await client.reconnect();
        this.say('Logged on.');
        return client.sync();
      default:
        throw new UserError(`There is no command ${verb}. Try help.`);
    }
  }

  private async answered(asked: ReturnType<FixClient['order']>): Promise<void> {
    const answer = await asked;
    if (answer.type === '3') throw new UserError(`Rejected: ${answer.get(58)}`);
  }

  private newId(): string {
    return `${this.idPrefix}${++this.ids}`;
  }
}
