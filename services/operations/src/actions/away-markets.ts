import type { AwayBehaviour, AwayQuoteChange, Done } from '@killcord/api';
import { type AwayMessage, type AwayQuote, parseCents } from '@killcord/contracts';
import { found, Refused } from '../refused';
import { latestComponents } from '../venue/component-views';
import { type Actor, MAY_YET_APPLY } from './actor';

type Setting = Extract<AwayMessage, { type: 'away-quote-set' | 'away-behaviour-set' }>;

function checkMarket({ component: { directory, roster } }: Actor, market: string): void {
  found(
    directory.settings.awayMarkets.find((id) => id === market),
    'away market',
    market,
  );
  if (![...latestComponents(roster).values()].some(({ service }) => service === 'away-market')) {
    throw new Refused(409, `${market} is not simulated: its quotes and fills come from the broker.`);
  }
}

async function set(actor: Actor, message: Setting): Promise<Done> {
  const { model } = actor;
  let applied = false;
  const stop = model.listen({ onAwayApplied: (id) => (applied ||= id === message.action.id) });
  actor.component.writer.send('away', 0, message);
  const done = actor.done(message);
  await model.waits
    .until(() => applied, `the simulated market has not answered. ${MAY_YET_APPLY}`)
    .finally(stop);
  return done;
}

function sideOf(name: string, price: string | null | undefined, size: number | null | undefined) {
  const cents = parseCents(price ?? '0') ?? 0;
  if (cents > 0 && typeof size !== 'number') throw new Refused(400, `${name}Size is needed with ${name}.`);
  return cents > 0 && size ? { price: cents, size } : { price: undefined, size: 0 };
}

function same(known: Partial<AwayQuote> = {}, { bid, bidSize, ask, askSize }: AwayQuote): boolean {
  return (
    known.bid === bid &&
    known.ask === ask &&
    (known.bidSize ?? 0) === bidSize &&
    (known.askSize ?? 0) === askSize
  );
}

export async function setAwayQuote(
  actor: Actor,
  by: string,
  market: string,
  symbol: string,
  change: AwayQuoteChange,
): Promise<Done> {
  const { model } = actor;
  checkMarket(actor, market);
  const { symbol: series, class: listed } = model.series(symbol);
  const [bid, ask] = [sideOf('bid', change.bid, change.bidSize), sideOf('ask', change.ask, change.askSize)];
  const quote = { market, series, bid: bid.price, bidSize: bid.size, ask: ask.price, askSize: ask.size };
  const partition = model.partition(listed.partition);
  // A quote may be traded away as soon as it arrives, so its event counts, and not the book as it is later.
  let quoted = false;
  const stop = model.listen({
    onEvent: (event) => {
      quoted ||=
        event.type === 'away-quoted' &&
        event.market === market &&
        event.series === series &&
        same(event, quote);
    },
  });
  try {
    const done = await set(actor, { type: 'away-quote-set', action: actor.action(by), quote });
    const empty = () =>
      !bid.size &&
      !ask.size &&
      same(
        partition.engine.awayQuotes(series).find((known) => known.market === market),
        quote,
      );
    await model.waits.until(
      () => quoted || empty(),
      `the quote has not reached matching through routing. ${MAY_YET_APPLY}`,
    );
    return done;
  } finally {
    stop();
  }
}

export function setAwayBehaviour(
  actor: Actor,
  by: string,
  market: string,
  behaviour: AwayBehaviour,
): Promise<Done> {
  checkMarket(actor, market);
  const maxFill = behaviour.maxFill ?? undefined;
  return set(actor, { type: 'away-behaviour-set', action: actor.action(by), market, ...behaviour, maxFill });
}
