import type { ComponentView } from '@killcord/api';
import { useVenue } from '../live/use-venue';
import { href, useAddress } from '../navigation/address';
import { Status } from '../ui/status';
import { ComponentNode } from './component-node';
import { GatewayBranch } from './gateway-branch';
import { logState } from './log-inspector';

const GROUPS = [
  ['matching', 'Matching'],
  ['routing', 'Routing'],
  ['session-supervisor', 'Supervisors'],
  ['operations', 'Operations'],
] as const;

function ServiceGroup({
  title,
  members,
  away,
}: {
  title: string;
  members: ComponentView[];
  away: ComponentView[];
}) {
  if (members.length === 0) return null;
  return (
    <div className="service-group" role="group" aria-label={title}>
      <h3>{title}</h3>
      {members.map((component) => (
        <div className="spur" key={component.id}>
          <span className="wire" data-state={component.state} />
          <ComponentNode component={component} />
        </div>
      ))}
      {away.map((component) => (
        <div className="beyond" key={component.id}>
          <span className="wire" data-state={component.state} />
          <ComponentNode component={component} />
        </div>
      ))}
    </div>
  );
}

/** Participants, gateways, the log and the services behind it, in the order in which an order meets them. */
export function Diagram() {
  const components = useVenue((now) => now.components);
  const connections = useVenue((now) => now.connections);
  const { item } = useAddress();
  const running = (service: ComponentView['service']) =>
    components.filter((each) => each.service === service);
  return (
    <div className="diagram">
      <div className="front">
        <div className="headings">
          <h3>Participants</h3>
          <h3>Gateways</h3>
        </div>
        {running('gateway').map((gateway) => (
          <GatewayBranch key={gateway.id} gateway={gateway} connections={connections} />
        ))}
      </div>
      <a className="node log" href={href('map', 'log')} aria-current={item === 'log'}>
        <strong>The log</strong>
        <Status of={logState(components)} />
      </a>
      <div className="back">
        {GROUPS.map(([service, title]) => (
          <ServiceGroup
            key={service}
            title={title}
            members={running(service)}
            away={service === 'routing' ? running('away-market') : []}
          />
        ))}
      </div>
    </div>
  );
}
