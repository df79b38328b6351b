import { useState } from 'react';
import { useQuery } from '../live/use-query';
import { useVenue } from '../live/use-venue';
import { href, useAddress } from '../navigation/address';
import { CheckField } from '../ui/fields';
import { PAGE_SIZE, Pager, usePage } from '../ui/pager';
import { Panel } from '../ui/panel';
import { Empty, Loaded } from '../ui/states';
import { grouped } from '../ui/wording';
import { orderFilter, OrderFilters } from './order-filters';
import { OrderPanel } from './order-panel';
import { OrderTable } from './order-table';

function OrderCount() {
  const { orders, openOrders } = useVenue(({ overview }) => overview.counts);
  return (
    <span className="muted">
      {grouped(orders)} today, {grouped(openOrders)} open
    </span>
  );
}

function NoOrders({ filtered }: { filtered: boolean }) {
  if (!filtered)
    return (
      <Empty title="No orders today">They appear here as participants enter them over FIX or SAIL.</Empty>
    );
  return (
    <Empty title="No order matches">
      The list has today's orders and those carried over. <a href={href('orders')}>Clear the filters</a>, or{' '}
      <a href={href('operations', 'export')}>export an earlier day</a>.
    </Empty>
  );
}

export function OrdersView() {
  const { item, params } = useAddress();
  const page = usePage();
  const [live, setLive] = useState(true);
  const filter = orderFilter(params);
  const sort = params.sort === 'oldest' ? 'oldest' : 'newest';
  const inputs = { ...filter, sort, offset: page.offset, limit: PAGE_SIZE + 1 } as const;
  const query = useQuery((api, signal) => api.orders(inputs, signal), {
    inputs,
    follows: live ? ['orders'] : [],
    restMs: 500,
  });
  const filtered = page.offset > 0 || Object.values(filter).some((value) => value !== undefined);
  return (
    <div className={item ? 'split orders-view' : 'split'}>
      <Panel
        title="Orders"
        badge={<OrderCount />}
        tools={
          <CheckField
            label="Keep the list live"
            checked={live}
            onChange={({ target }) => setLive(target.checked)}
          />
        }
        filters={<OrderFilters />}
        footer={<Pager page={page} ahead={query.data?.length ?? 0} />}
      >
        <Loaded query={query}>
          {(orders) => (
            <OrderTable
              orders={orders.slice(0, PAGE_SIZE)}
              busy={query.stale}
              empty={<NoOrders filtered={filtered} />}
            />
          )}
        </Loaded>
      </Panel>
      {item && <OrderPanel key={item} orderId={item} />}
    </div>
  );
}
