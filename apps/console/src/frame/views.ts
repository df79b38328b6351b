import { MapView } from '../map/map-view';
import { MarketView } from '../market/market-view';
import { OperationsView } from '../operations/operations-view';
import { OrdersView } from '../orders/orders-view';
import { TriggersView } from '../triggers/triggers-view';

export const VIEWS = [
  { name: 'map', title: 'Map', View: MapView },
  { name: 'market', title: 'Market', View: MarketView },
  { name: 'orders', title: 'Orders', View: OrdersView },
  { name: 'triggers', title: 'Triggers', View: TriggersView },
  { name: 'operations', title: 'Operations', View: OperationsView },
] as const;
