import type { ComponentView, ConnectionView } from '@killcord/api';
import { href, useAddress } from '../navigation/address';
import { grouped } from '../ui/wording';
import { ComponentNode } from './component-node';
import { MapNode } from './map-node';

/** For each gateway. More would push the second gateway off a laptop's screen. */
export const MOST_SHOWN = 4;

/** The picked one, then those that hold the most. They are shown by login, so they keep still as counts change. */
function worthShowing(connections: readonly ConnectionView[], picked?: string): ConnectionView[] {
  const weight = ({ id, sessionOrders }: ConnectionView) =>
    id === picked ? Number.MAX_SAFE_INTEGER : sessionOrders;
  return connections
    .toSorted((a, b) => weight(b) - weight(a))
    .slice(0, MOST_SHOWN)
    .sort((a, b) => a.login.localeCompare(b.login, 'en', { numeric: true }));
}

/** A gateway, and the participants connected to it. */
export function GatewayBranch({
  gateway,
  connections,
}: {
  gateway: ComponentView;
  connections: readonly ConnectionView[];
}) {
  const { find = '', component, connection: picked } = useAddress().params;
  const wanted = find.trim().toUpperCase();
  const own = connections.filter((connection) => connection.gateway === gateway.id);
  const matching = own.filter(({ login, firm }) => `${login} ${firm}`.toUpperCase().includes(wanted));
  const shown = worthShowing(matching, picked);
  const reached = component === gateway.id;
  return (
    <div className="branch" data-reached={reached} role="group" aria-label={`Connections on ${gateway.id}`}>
      <ul className="twigs">
        {shown.map(({ id, login, firm, protocol, sessionOrders }) => (
          <li key={id} data-reached={id === picked}>
            <MapNode
              href={href('map', undefined, { connection: id, find })}
              name={login}
              detail={`${protocol.toUpperCase()} · ${firm}`}
              state="up"
              sessionOrders={sessionOrders}
              picked={id === picked}
              reached={reached}
            />
          </li>
        ))}
        {own.length === 0 && (
          <li>
            <span className="node vacant">No connections</span>
          </li>
        )}
        {own.length > shown.length && (
          <li>
            <span className="node vacant">{grouped(own.length - shown.length)} not shown</span>
          </li>
        )}
      </ul>
      <span className="wire" />
      <ComponentNode component={gateway} />
      <span className="wire to-log" data-state={gateway.state} />
    </div>
  );
}
