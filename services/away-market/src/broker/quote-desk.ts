import type { AwayQuote } from '@killcord/contracts';
import { FixBody, type FixMessage } from '@killcord/fix';
import { type Component, yieldTurn } from '@killcord/runtime';
import type { Markets } from '../markets/markets';
import { snapshot } from './answers';
import type { ClientSession } from './client-session';

const QUOTES_PER_TURN = 1000;
/** SubscriptionRequestType. */
const SUBSCRIBE = '1';
const UNSUBSCRIBE = '2';

/** Serves a MarketDataRequest: every quote of the market in SecurityExchange, and then each change. */
export function serveQuoteRequest(
  component: Component,
  markets: Markets,
  session: ClientSession,
  request: FixMessage,
): void {
  const requestId = request.get(262) ?? '';
  const market = request.get(207) ?? '';
  const refuse = (text: string) => session.send('Y', new FixBody().add(262, requestId).add(58, text));
  if (request.get(263) === UNSUBSCRIBE) {
    for (const [subscribed, id] of session.subscriptions)
      if (id === requestId) session.subscriptions.delete(subscribed);
    return;
  }
  if (request.get(263) !== SUBSCRIBE) return refuse('Only subscriptions are served');
  if (!component.directory.settings.awayMarkets.includes(market)) return refuse('Unknown SecurityExchange');
  session.subscriptions.set(market, requestId);
  component.spawn(sendQuotes(component, markets, session, market));
}

export function publishQuote(session: ClientSession, quote: AwayQuote): void {
  const requestId = session.subscriptions.get(quote.market);
  if (requestId !== undefined) session.send('W', snapshot(requestId, quote));
}

async function sendQuotes({ clock }: Component, markets: Markets, session: ClientSession, market: string) {
  let sent = 0;
  for (const quote of markets.quotes.values()) {
    if (quote.market !== market) continue;
    publishQuote(session, quote);
    if (++sent % QUOTES_PER_TURN === 0) await yieldTurn(clock);
  }
}
