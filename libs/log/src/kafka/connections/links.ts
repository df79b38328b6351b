import { LogClosedError } from '../../errors';
import type { KafkaOptions } from '../options';
import { Link } from './link';

const IDLE_PER_BROKER = 6;

/** Lends each request a link of its own, since a broker answers a connection's requests strictly in turn. */
export class Links {
  private readonly idle = new Map<string, Link[]>();
  private readonly lent = new Set<Link>();
  private closed = false;

  constructor(
    private readonly clientId: string,
    private readonly options: KafkaOptions,
  ) {}

  async use<T>(address: string, work: (link: Link) => Promise<T>): Promise<T> {
    if (this.closed) throw new LogClosedError();
    const ready = this.takeIdle(address);
    const link = ready ?? new Link(address, this.clientId, this.options);
    this.lent.add(link);
    try {
      if (!ready) await link.open();
      return await work(link);
    } finally {
      this.lent.delete(link);
      this.giveBack(link);
    }
  }

  /** When one link to a broker has failed, its idle ones would each take a timeout to find that out. */
  dropIdle(address: string): void {
    for (const link of this.idle.get(address) ?? []) link.close();
    this.idle.delete(address);
  }

  close(): void {
    this.closed = true;
    for (const link of this.lent) link.close(new LogClosedError());
    for (const address of this.idle.keys()) this.dropIdle(address);
  }

  private takeIdle(address: string): Link | undefined {
    const idle = this.idle.get(address);
    for (let link; (link = idle?.pop()); link.close()) if (link.usable) return link;
    return undefined;
  }

  private giveBack(link: Link): void {
    const idle = this.idle.get(link.address) ?? [];
    if (this.closed || !link.usable || idle.length >= IDLE_PER_BROKER) return link.close();
    idle.push(link);
    this.idle.set(link.address, idle);
  }
}
