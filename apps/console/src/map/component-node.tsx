import type { ComponentView } from '@killcord/api';
import { href, useAddress } from '../navigation/address';
import { counted } from '../ui/wording';
import { MapNode } from './map-node';

export function holdsOrders({ service }: ComponentView): boolean {
  return service === 'gateway' || service === 'matching' || service === 'routing';
}

function detailOf({
  service,
  state,
  connections = 0,
  classes = [],
  active,
  brokerConnected,
  failure,
}: ComponentView): string {
  if (state === 'failed' || state === 'stopped') return failure?.rule ?? '';
  switch (service) {
    case 'gateway':
      return counted(connections, 'connection');
    case 'matching':
      return classes.length > 0 && classes.length <= 3
        ? classes.join(', ')
        : counted(classes.length, 'class', 'classes');
    case 'routing':
      return active ? (brokerConnected ? 'Broker connected' : 'No broker') : 'Standby';
    case 'session-supervisor':
      return 'Declares triggers';
    case 'operations':
      return 'API and console';
    case 'away-market':
      return 'Simulated';
  }
}

export function ComponentNode({ component }: { component: ComponentView }) {
  const { params } = useAddress();
  const { id, state, sessionOrders } = component;
  return (
    <MapNode
      href={href('map', undefined, { component: id, find: params.find })}
      name={id}
      detail={detailOf(component)}
      state={state}
      sessionOrders={holdsOrders(component) ? sessionOrders : undefined}
      picked={params.component === id}
    />
  );
}
