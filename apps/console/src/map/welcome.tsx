import { Panel, Part } from '../ui/panel';
import { RecentTriggers } from './recent-triggers';

export function Welcome() {
  return (
    <Panel title="What would a failure cancel?">
      <div className="part">
        <p>
          Pick a connection or a component to see which Session Orders its failure would cancel, and which it
          would spare. Picking changes nothing.
        </p>
        <p className="muted">
          A Session Order is cancelled when its connection ends, or when the gateway, matching instance or
          router that holds it fails. Orders of any other duration stay.
        </p>
      </div>
      <Part title="Latest triggers">
        <RecentTriggers />
      </Part>
    </Panel>
  );
}
