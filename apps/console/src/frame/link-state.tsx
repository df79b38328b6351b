import { useLink } from '../live/use-venue';
import { useCell } from '../ui/cell';
import { Status } from '../ui/status';

export function LinkLight() {
  const { is } = useCell(useLink().state);
  return (
    <span role="status" aria-label="Link to the venue">
      <Status of={is === 'lost' ? 'disconnected' : is} />
    </span>
  );
}

export function LostBanner() {
  const link = useLink();
  const state = useCell(link.state);
  if (state.is !== 'lost') return null;
  const lastHeard = link.now.get()?.overview.time.slice(11, 19);
  return (
    <p className="lost-banner" role="alert">
      <strong>{lastHeard ? 'Lost the venue.' : 'Cannot reach the venue.'}</strong> {state.why}{' '}
      {lastHeard && `What you see is as of ${lastHeard} UTC. `}Reconnecting…
    </p>
  );
}
