import type { AwayQuote } from '@killcord/contracts';
import type { Component } from '@killcord/runtime';

/** How long a predecessor's quotes may stand while the broker's first snapshots are awaited. */
const INHERITED_QUOTES_MS = 500;

/** Keeps matching's away quotes the same as the broker's. Only the active instance has one. */
export class QuoteRelay {
  relayed = 0;
  /** The quotes that stand, by partition, then by market and series. */
  private readonly standing = new Map<number, Map<string, AwayQuote>>();
  /** The partitions on which the last quotes that matching applied were ours. */
  private readonly ours = new Set<number>();
  private inherited = true;

  /**
   * The inherited quotes are cleared together with the first new ones, so that a hand-over leaves
   * no moment in which orders could trade through the away markets (N1).
   */
  constructor(private readonly component: Component) {
    component.clock.after(INHERITED_QUOTES_MS, () => this.inherited && this.clear());
  }

  /** False if the series is not listed here. */
  relay(quote: AwayQuote): boolean {
    const partition = this.component.directory.series.get(quote.series)?.class.partition;
    if (partition === undefined) return false;
    if (this.inherited) this.clear();
    const quotes = this.standing.get(partition) ?? new Map<string, AwayQuote>();
    this.standing.set(partition, quotes.set(`${quote.market} ${quote.series}`, quote));
    this.relayed++;
    this.send(partition, quote);
    return true;
  }

  clear(): void {
    if (!this.inherited && this.standing.size === 0) return;
    this.inherited = false;
    this.standing.clear();
    const { writer, directory } = this.component;
    writer.broadcast('commands', directory.partitions, { type: 'clear-away-quotes' });
  }

  /** Leaves the quotes as they are for a successor. */
  handOver(): void {
    this.inherited = false;
  }

  /** A dead incarnation's last write can land after ours. Its quotes are then replaced again. */
  onApplied(partition: number, writerName: string): void {
    const { incarnation, roster, writer } = this.component;
    if (writerName === incarnation) return void this.ours.add(partition);
    if (roster.component(writerName)?.service !== 'routing' || !this.ours.delete(partition)) return;
    writer.send('commands', partition, { type: 'clear-away-quotes' });
    for (const quote of this.standing.get(partition)?.values() ?? []) this.send(partition, quote);
  }

  private send(partition: number, quote: AwayQuote): void {
    this.component.writer.send('commands', partition, { type: 'set-away-quote', ...quote });
  }
}
