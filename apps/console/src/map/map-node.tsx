import { Status } from '../ui/status';
import { counted, grouped } from '../ui/wording';

interface MapNodeProps {
  readonly href: string;
  readonly name: string;
  readonly detail: string;
  readonly state: string;
  /** Left out for what never holds any. */
  readonly sessionOrders?: number;
  readonly picked: boolean;
  /** What is picked would take this down with it. */
  readonly reached?: boolean;
}

export function MapNode({ href, name, detail, state, sessionOrders, picked, reached }: MapNodeProps) {
  const holding = sessionOrders === undefined ? '' : `, ${counted(sessionOrders, 'Session Order')}`;
  return (
    <a
      className="node"
      href={href}
      aria-label={`${name}, ${state}${holding}, ${detail}`}
      aria-current={picked}
      data-state={state}
      data-reached={reached}
    >
      <strong title={name}>{name}</strong>
      {sessionOrders !== undefined && (
        <span className={sessionOrders > 0 ? 'held' : 'held none'}>{grouped(sessionOrders)}</span>
      )}
      <small title={detail}>
        <Status of={state} /> {detail}
      </small>
    </a>
  );
}
