import type { OrderView } from '@killcord/api';
import { ActionButton } from '../confirm/action-button';
import { useQuery } from '../live/use-query';
import { href, useAddress } from '../navigation/address';
import { SeriesLink } from '../navigation/links';
import { withdrawingOrder } from '../operations/withdrawals';
import { Facts } from '../ui/facts';
import { Panel, Part } from '../ui/panel';
import { SideName } from '../ui/side';
import { Loaded } from '../ui/states';
import { Status } from '../ui/status';
import { Time } from '../ui/time';
import { ACCOUNTS, capitalised, DURATIONS, grouped } from '../ui/wording';
import { Timeline } from './timeline';

function Terms({ order }: { order: OrderView }) {
  const { side, quantity, series, price, type, duration, expiresOn, connection } = order;
  return (
    <div className="part">
      <p className="lead">
        <SideName side={side} /> {grouped(quantity)} <SeriesLink symbol={series} /> {price && `at ${price}`}
      </p>
      <Facts
        of={{
          'Client id': <span className="id">{order.clientOrderId}</span>,
          Login: order.login,
          Firm: order.firm,
          Trader: order.trader,
          Type: type && capitalised(type),
          Duration: expiresOn ? `${DURATIONS[duration]} ${expiresOn}` : DURATIONS[duration],
          Account: ACCOUNTS[order.account],
          Filled: grouped(order.filled),
          Open: grouped(order.open),
          Connection: connection && (
            <a className="id" href={href('map', undefined, { connection })}>
              {connection}
            </a>
          ),
          Entered: <Time at={order.enteredAt} dated />,
        }}
      />
    </div>
  );
}

export function OrderPanel({ orderId }: { orderId: string }) {
  const { params } = useAddress();
  const query = useQuery((api, signal) => api.order({ orderId }, signal), {
    inputs: orderId,
    follows: ['orders'],
    restMs: 500,
  });
  const { data } = query;
  return (
    <Panel
      title={`Order ${orderId}`}
      takesFocus
      badge={data && <Status of={data.status} />}
      tools={
        <>
          {data && data.open > 0 && <ActionButton label="Withdraw" asks={withdrawingOrder(data)} />}
          <a href={href('orders', undefined, params)}>Close</a>
        </>
      }
    >
      <Loaded query={query}>
        {(order) => (
          <>
            <Terms order={order} />
            <Part title="Timeline">
              <Timeline steps={order.history} />
            </Part>
          </>
        )}
      </Loaded>
    </Panel>
  );
}
