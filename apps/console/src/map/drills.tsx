import type { ApiClient, ComponentView, ConnectionView, FaultRequest } from '@killcord/api';
import type { ReactNode } from 'react';
import { ActionButton } from '../confirm/action-button';
import type { Confirmation } from '../confirm/confirmation';
import { useVenue } from '../live/use-venue';
import { changeParams } from '../navigation/address';
import { TextField } from '../ui/fields';
import { Part } from '../ui/panel';
import { seconds } from '../ui/wording';
import { holdsOrders } from './component-node';
import { Forecast } from './failure-preview';

/** The trigger to come goes into the address, where `DrillResult` finds it. */
async function inject(api: ApiClient, fault: FaultRequest) {
  const askedAt = location.hash;
  const started = await api.injectFault(fault);
  if (location.hash === askedAt)
    changeParams({ drill: started.triggerId, fault: started.triggerId && fault.kind });
  return started;
}

function Drills({ children }: { children: ReactNode }) {
  const allowed = useVenue(({ overview }) => overview.drills);
  return (
    <Part title="Fault drills">
      {allowed ? (
        <div className="row">{children}</div>
      ) : (
        <p className="muted">
          Drills are off. Set <code>drills: true</code> in the venue file to rehearse failures.
        </p>
      )}
    </Part>
  );
}

function sideEffects(component: ComponentView): string {
  if (component.service === 'gateway') return 'Its participants lose their connections.';
  if (component.service === 'operations')
    return 'No order is cancelled, but this console loses the venue for a while.';
  return holdsOrders(component) ? '' : 'It holds no orders, so none is cancelled.';
}

export function ComponentDrills({ component }: { component: ComponentView }) {
  const timeoutMs = useVenue(({ overview }) => overview.componentTimeoutMs);
  const { id, state } = component;
  const forecast = holdsOrders(component) && <Forecast target={{ kind: 'component', id }} />;
  const kill: Confirmation = {
    title: `Kill ${id}?`,
    consequence: `It stops at once, as in a crash, and is then started again. ${sideEffects(component)}`,
    fields: forecast,
    verb: 'Kill',
    dangerous: true,
    run: (api) => inject(api, { kind: 'kill', component: id }),
  };
  const lasting = (kind: 'freeze' | 'cut-off', verb: string, what: string): Confirmation => ({
    title: `${verb} ${id}?`,
    consequence: `${what} After ${seconds(timeoutMs)} of silence it counts as failed. ${sideEffects(component)}`,
    fields: (
      <>
        <TextField
          label="For how many seconds"
          name="seconds"
          type="number"
          min={0.001}
          max={600}
          step="any"
          required
          defaultValue={(2 * timeoutMs) / 1000}
        />
        {forecast}
      </>
    ),
    verb,
    dangerous: true,
    run: (api, form) =>
      inject(api, { kind, component: id, durationMs: Math.round(1000 * Number(form.text('seconds'))) }),
  });
  const disabled = state !== 'up' && state !== 'late';
  return (
    <Drills>
      <ActionButton label="Kill" disabled={disabled} asks={kill} />
      <ActionButton
        label="Freeze"
        disabled={disabled}
        asks={lasting('freeze', 'Freeze', 'It hangs, with its sockets still open.')}
      />
      <ActionButton
        label="Cut off"
        disabled={disabled}
        asks={lasting('cut-off', 'Cut off', 'It keeps running, but cannot reach the log.')}
      />
    </Drills>
  );
}

export function ConnectionDrills({ connection: { id, login } }: { connection: ConnectionView }) {
  const drill = (kind: 'drop' | 'black-hole', verb: string, consequence: string): Confirmation => ({
    title: `${verb} ${login}'s connection?`,
    consequence,
    fields: <Forecast target={{ kind: 'connection', id }} />,
    verb,
    dangerous: true,
    run: (api) => inject(api, { kind, connection: id }),
  });
  const drop = 'The gateway closes the socket with no logout. The login may log on again.';
  const blackHole =
    'The socket stays open, but nothing passes either way. Its orders can still trade until the gateway notices the silence.';
  return (
    <Drills>
      <ActionButton label="Drop" asks={drill('drop', 'Drop', drop)} />
      <ActionButton label="Black-hole" asks={drill('black-hole', 'Black-hole', blackHole)} />
    </Drills>
  );
}
