import { useVenue } from '../live/use-venue';
import { useAddress } from '../navigation/address';
import { TextFilter } from '../ui/filters';
import { Panel } from '../ui/panel';
import { ComponentInspector } from './component-inspector';
import { ConnectionInspector } from './connection-inspector';
import { Diagram } from './diagram';
import { MOST_SHOWN } from './gateway-branch';
import { LogInspector } from './log-inspector';
import { Welcome } from './welcome';

function Inspector() {
  const { item, params } = useAddress();
  if (params.connection) return <ConnectionInspector key={params.connection} id={params.connection} />;
  if (params.component) return <ComponentInspector key={params.component} id={params.component} />;
  return item === 'log' ? <LogInspector /> : <Welcome />;
}

export function MapView() {
  const { find } = useAddress().params;
  const crowded = useVenue(({ components }) =>
    components.some(({ connections = 0 }) => connections > MOST_SHOWN),
  );
  return (
    <div className="split map-view">
      <Panel
        title="Components and connections"
        tools={
          <span className="muted">
            <span className="held">n</span> Session Orders held
          </span>
        }
        filters={
          (crowded || find) && (
            <TextFilter param="find" label="Find a connection" placeholder="Login or firm" />
          )
        }
      >
        <Diagram />
      </Panel>
      <Inspector />
    </div>
  );
}
