import { useQuery } from '../live/use-query';
import { href, useAddress } from '../navigation/address';
import { CheckFilter, TextFilter } from '../ui/filters';
import { PAGE_SIZE, Pager, usePage } from '../ui/pager';
import { Panel } from '../ui/panel';
import { Empty, Loaded } from '../ui/states';
import { TriggerPanel } from './trigger-panel';
import { TriggerTable } from './trigger-table';

function NoTriggers({ filtered }: { filtered: boolean }) {
  if (filtered)
    return <Empty title="No trigger matches">The subject must be a whole login or component id.</Empty>;
  return (
    <Empty title="No triggers yet">
      One is declared when a connection ends or a component fails. Rehearse one from{' '}
      <a href={href('map')}>the map</a>.
    </Empty>
  );
}

export function TriggersView() {
  const { item, params } = useAddress();
  const page = usePage();
  const subject = params.subject?.trim() || undefined;
  const withOrders = params.reached ? ('true' as const) : undefined;
  const inputs = { subject, withOrders, offset: page.offset, limit: PAGE_SIZE + 1 };
  const query = useQuery((api, signal) => api.triggers(inputs, signal), { inputs, follows: ['triggers'] });
  return (
    <div className="split triggers-view">
      <Panel
        title="Triggers"
        filters={
          <>
            <TextFilter param="subject" label="Subject" placeholder="Login or component" />
            <CheckFilter param="reached" label="Only those that reached an order" />
          </>
        }
        footer={<Pager page={page} ahead={query.data?.length ?? 0} />}
      >
        <Loaded query={query}>
          {(triggers) => (
            <TriggerTable
              triggers={triggers.slice(0, PAGE_SIZE)}
              selected={item}
              params={{ subject, reached: params.reached, page: params.page }}
              empty={<NoTriggers filtered={Boolean(subject ?? withOrders)} />}
            />
          )}
        </Loaded>
      </Panel>
      {item ? (
        <TriggerPanel key={item} id={item} />
      ) : (
        <Panel title="Trigger">
          <Empty title="Pick a trigger">
            You will see its evidence, and each order that it cancelled or spared.
          </Empty>
        </Panel>
      )}
    </div>
  );
}
