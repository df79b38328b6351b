import type { ComponentView } from '@killcord/api';
import { useVenue } from '../live/use-venue';
import { Facts } from '../ui/facts';
import { Panel, Part } from '../ui/panel';
import { Rule } from '../ui/rule';
import { Empty } from '../ui/states';
import { Status } from '../ui/status';
import { Time } from '../ui/time';
import { sentence } from '../ui/wording';
import { holdsOrders } from './component-node';
import { DrillResult } from './drill-result';
import { ComponentDrills } from './drills';
import { FailurePreview } from './failure-preview';
import { RecentTriggers } from './recent-triggers';

function ComponentFacts({ component }: { component: ComponentView }) {
  const { ports = {}, pid, incarnation, startedAt, lastHeardAt, partitions } = component;
  return (
    <Facts
      of={{
        Incarnation: <span className="id">{incarnation}</span>,
        Process: pid,
        Started: <Time at={startedAt} />,
        'Last heard': <Time at={lastHeardAt} />,
        'FIX port': ports.fix,
        'SAIL port': ports.sail,
        Partitions: partitions && (partitions.join(', ') || 'None'),
      }}
    />
  );
}

export function ComponentInspector({ id }: { id: string }) {
  const component = useVenue(({ components }) => components.find((each) => each.id === id));
  if (!component) {
    return (
      <Panel title={id}>
        <Empty title="No such component">Pick one on the map.</Empty>
      </Panel>
    );
  }
  const { state, failure, incarnation } = component;
  return (
    <Panel title={id} takesFocus badge={<Status of={state} />}>
      <DrillResult />
      <div className="part">
        {failure && (
          <p className="note bad">
            <Rule id={failure.rule} /> {sentence(failure.text)}
          </p>
        )}
        <ComponentFacts component={component} />
      </div>
      <ComponentDrills component={component} />
      {state !== 'failed' && state !== 'stopped' && (
        <Part title="If it failed now">
          <FailurePreview key={incarnation} target={{ kind: 'component', id }} />
        </Part>
      )}
      {holdsOrders(component) && (
        <Part title="Its latest triggers">
          <RecentTriggers subject={id} />
        </Part>
      )}
    </Panel>
  );
}
