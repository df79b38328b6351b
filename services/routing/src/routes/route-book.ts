import type { Event } from '@killcord/contracts';
import type { Route } from './route';

/** The open routes: a fold of `events`. */
export class RouteBook {
  readonly open = new Map<string, Route>();

  /** Returns the route that the event changed. One that has ended is no longer in `open`. */
  apply(event: Event, partition: number, at: number): Route | undefined {
    switch (event.type) {
      case 'order-routed': {
        const { routeId: id, order, price, legs, sendBy } = event;
        const route: Route = {
          id,
          orderId: order.id,
          partition,
          series: order.series,
          side: order.side,
          price,
          account: order.account,
          legs,
          routedAt: at,
          sendBy,
          claims: 0,
        };
        this.open.set(id, route);
        return route;
      }
      case 'route-claimed': {
        const route = this.open.get(event.routeId);
        if (!route) return undefined;
        route.claims++;
        route.claimant = event.incarnation;
        return route;
      }
      case 'route-ended': {
        const route = this.open.get(event.routeId);
        this.open.delete(event.routeId);
        return route;
      }
      default:
        return undefined;
    }
  }
}
