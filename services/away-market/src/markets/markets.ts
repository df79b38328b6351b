import type { AwayExecution, AwayMessage, AwayQuote } from '@killcord/contracts';
import { type Behaviour, quoteAfter } from './work-order';

const PROMPT: Behaviour = { delayMs: 0 };
const KEPT_UNANSWERED = 1000;
const ITEMS_PER_PART = 500;

/** A piece of a checkpoint. */
export interface MarketsPart {
  readonly broker?: string;
  readonly forgottenUpTo?: number;
  readonly unanswered?: string[];
  readonly behaviours?: [string, Behaviour][];
  readonly quotes?: AwayQuote[];
  readonly executions?: AwayExecution[];
}

/** What a message changed. */
export interface Change {
  readonly quote?: AwayQuote;
  readonly execution?: AwayExecution;
}

function slices<T>(items: T[]): T[][] {
  return Array.from({ length: Math.ceil(items.length / ITEMS_PER_PART) }, (_, index) =>
    items.slice(index * ITEMS_PER_PART, (index + 1) * ITEMS_PER_PART),
  );
}

/** The simulated exchanges and what they have executed: a fold of `away`. */
export class Markets {
  /** The incarnation whose executions count. */
  broker: string | undefined;
  /** An order routed no later than this may have been worked and forgotten. */
  forgottenUpTo = 0;
  /** Market operations' actions that nobody has confirmed. */
  readonly unanswered = new Set<string>();
  /** The latest, and any still to be answered. Oldest first. */
  readonly executions = new Map<string, AwayExecution>();
  readonly quotes = new Map<string, AwayQuote>();
  private readonly behaviours = new Map<string, Behaviour>();

  constructor(private readonly rememberedOrders: number) {}

  quote(market: string, series: string): AwayQuote | undefined {
    return this.quotes.get(`${market} ${series}`);
  }

  behaviour(market: string): Behaviour {
    return this.behaviours.get(market) ?? PROMPT;
  }

  apply(message: AwayMessage, writer: string): Change {
    switch (message.type) {
      case 'away-quote-set':
        this.awaitAnswer(message.action.id);
        return { quote: this.setQuote(message.quote) };
      case 'away-behaviour-set': {
        const { market, delayMs, maxFill, reject } = message;
        this.awaitAnswer(message.action.id);
        this.behaviours.set(market, { delayMs, maxFill, reject });
        return {};
      }
      case 'away-action-applied':
        this.unanswered.delete(message.actionId);
        return {};
      case 'away-market-claimed':
        if (message.replaces === this.broker) this.broker = writer;
        return {};
      case 'away-order-worked':
        return writer === this.broker ? this.execute(message.execution) : {};
    }
  }

  /** Quotes and executions are never changed in place, so the parts keep showing this moment. */
  toParts(): MarketsPart[] {
    const { broker, forgottenUpTo } = this;
    return [
      { broker, forgottenUpTo, unanswered: [...this.unanswered], behaviours: [...this.behaviours] },
      ...slices([...this.quotes.values()]).map((quotes) => ({ quotes })),
      ...slices([...this.executions.values()]).map((executions) => ({ executions })),
    ];
  }

  restore(part: MarketsPart): void {
    this.broker = part.broker ?? this.broker;
    this.forgottenUpTo = part.forgottenUpTo ?? this.forgottenUpTo;
    for (const id of part.unanswered ?? []) this.unanswered.add(id);
    for (const [market, behaviour] of part.behaviours ?? []) this.behaviours.set(market, behaviour);
    for (const quote of part.quotes ?? []) this.setQuote(quote);
    for (const execution of part.executions ?? []) this.executions.set(execution.id, execution);
  }

  private setQuote(quote: AwayQuote): AwayQuote {
    this.quotes.set(`${quote.market} ${quote.series}`, quote);
    return quote;
  }

  private execute(execution: AwayExecution): Change {
    this.executions.set(execution.id, execution);
    for (const oldest of this.executions.values()) {
      if (this.executions.size <= this.rememberedOrders) break;
      if (oldest.answerAt >= execution.routedAt) continue;
      this.executions.delete(oldest.id);
      this.forgottenUpTo = Math.max(this.forgottenUpTo, oldest.routedAt);
    }
    const before = this.quote(execution.market, execution.series);
    const after = before && quoteAfter(before, execution);
    return { execution, quote: after && this.setQuote(after) };
  }

  private awaitAnswer(actionId: string): void {
    this.unanswered.add(actionId);
    for (const oldest of this.unanswered) {
      if (this.unanswered.size <= KEPT_UNANSWERED) break;
      this.unanswered.delete(oldest);
    }
  }
}
