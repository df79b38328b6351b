import type { OpenOrder } from '../book/interest';
import { Renewal } from '../orders/renewal';

/** A trigger, as an order that it cancels later needs it. */
export interface Doom {
  readonly triggerId: string;
  /** Such as "its connection ended". */
  readonly cause: string;
}

export interface Ending {
  /** None where market operations ended the connection, which is no trigger (S13). */
  readonly doom?: Doom;
  readonly on: string;
}

export interface Takeover extends Doom {
  readonly commandsEnd: number;
}

/** Which connection each Session Order belongs to (S2), and what has ended. */
export class Connections {
  /** This index is why a trigger costs what it cancels, whatever the size of the book. */
  readonly sessionOrders = new Map<string, Set<OpenOrder>>();
  readonly ended = new Map<string, Ending>();
  /** The trading date on which each trigger was applied. */
  readonly triggers = new Map<string, string>();
  takeover: Takeover | undefined = undefined;
  private readonly renewal = new Renewal();

  bind(entry: OpenOrder): void {
    const { duration, connection } = entry.order;
    if (duration !== 'session') return;
    const orders = this.sessionOrders.get(connection);
    if (orders) orders.add(entry);
    else this.sessionOrders.set(connection, new Set([entry]));
  }

  unbind(entry: OpenOrder): void {
    const { duration, connection } = entry.order;
    if (duration !== 'session') return;
    const orders = this.sessionOrders.get(connection);
    if (!orders?.delete(entry)) return;
    if (orders.size === 0) this.sessionOrders.delete(connection);
    else if (this.renewal.isDue(orders.size)) this.sessionOrders.set(connection, new Set(orders));
  }

  /** The trigger that ended the connection, if one has. */
  doomOf(connection: string): Doom | undefined {
    return this.ended.size > 0 ? this.ended.get(connection)?.doom : undefined;
  }

  /** The day just ended is remembered for one more, because its last commands may still be on their way. */
  forgetBefore(tradingDate: string): void {
    for (const [id, on] of this.triggers) if (on < tradingDate) this.triggers.delete(id);
    for (const [connection, { on }] of this.ended)
      if (on < tradingDate && !this.sessionOrders.has(connection)) this.ended.delete(connection);
  }
}
