import { Controller, Inject, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { setAwayBehaviour, setAwayQuote } from '../actions/away-markets';
import { addClass, addSeries } from '../actions/listings';
import { bookView, classViews, seriesViews, tradeViews } from '../market/market-views';
import { page } from '../presenting';
import { Desk } from './desk';
import { type Asked, Input, Serves } from './serves';
import { EventStream, jsonArray } from './streaming';

@Controller()
export class MarketController {
  constructor(@Inject(Desk) private readonly desk: Desk) {}

  @Serves('classes')
  classes() {
    return this.desk.ask(({ model }) => classViews(model));
  }

  @Serves('addClass')
  addClass(@Input() { by, body }: Asked<'addClass'>) {
    return this.desk.ask(({ actor }) => addClass(actor, by, body));
  }

  @Serves('setClassState')
  setClassState(@Input() { by, underlying, body }: Asked<'setClassState'>) {
    return this.desk.ask(({ day }) => day.move(by, body.state, underlying));
  }

  @Serves('setVenueState')
  setVenueState(@Input() { by, body }: Asked<'setVenueState'>) {
    return this.desk.ask(({ day }) => day.move(by, body.state));
  }

  @Serves('series')
  series(@Input() query: Asked<'series'>) {
    return this.desk.ask(({ model }) => seriesViews(model, query)).then(jsonArray);
  }

  @Serves('addSeries')
  addSeries(@Input() { by, underlying, body }: Asked<'addSeries'>) {
    return this.desk.ask(({ actor }) => addSeries(actor, by, underlying, body.series));
  }

  @Serves('book')
  book(@Input() { symbol, levels }: Asked<'book'>) {
    return this.desk.ask(({ model }) => bookView(model, symbol, levels));
  }

  @Serves('trades')
  trades(@Input() asked: Asked<'trades'>) {
    return this.desk.ask(({ model }) => page(tradeViews(model, asked.symbol), asked));
  }

  @Serves('setAwayQuote')
  setAwayQuote(@Input() { by, market, symbol, body }: Asked<'setAwayQuote'>) {
    return this.desk.ask(({ actor }) => setAwayQuote(actor, by, market, symbol, body));
  }

  @Serves('setAwayBehaviour')
  setAwayBehaviour(@Input() { by, market, body }: Asked<'setAwayBehaviour'>) {
    return this.desk.ask(({ actor }) => setAwayBehaviour(actor, by, market, body));
  }

  @Serves('feedSnapshot')
  feedSnapshot(@Input() query: Asked<'feedSnapshot'>) {
    return this.desk.ask(({ feed }) => feed.snapshot(query));
  }

  @Serves('feed')
  feed(@Input() query: Asked<'feed'>, @Res() reply: FastifyReply) {
    return this.desk.ask(({ feed }) => feed.subscribe(query, new EventStream(reply)));
  }
}
