import type { ApiClient, Preview } from '@killcord/api';
import { useQuery } from '../live/use-query';
import { OutcomeList, useOutcomeQuery } from '../triggers/outcome-list';
import { Loaded } from '../ui/states';
import { counted, grouped } from '../ui/wording';

export interface Target {
  readonly kind: 'component' | 'connection';
  readonly id: string;
}

function previewOf(api: ApiClient, { kind }: Target) {
  return kind === 'component' ? api.previewComponent : api.previewConnection;
}

export function FailurePreview({ target }: { target: Target }) {
  const paging = useOutcomeQuery();
  const query = useQuery((api, signal) => previewOf(api, target)({ id: target.id, ...paging }, signal), {
    inputs: [target, paging],
    follows: ['orders', 'participants'],
  });
  return (
    <Loaded query={query}>
      {(preview) => (
        <>
          <p>{preview.text}</p>
          <OutcomeList tense="would be" busy={query.stale} {...preview} />
        </>
      )}
    </Loaded>
  );
}

const forecast = ({ cancelled, spared }: Preview) =>
  `As things stand, its trigger would cancel ${counted(cancelled, 'Session Order')} and spare ${grouped(spared)}.`;

/** One sentence, for a confirmation. */
export function Forecast({ target }: { target: Target }) {
  const query = useQuery((api, signal) => previewOf(api, target)({ id: target.id, limit: 1 }, signal), {
    inputs: target,
    follows: ['orders', 'participants'],
  });
  return <Loaded query={query}>{(preview) => <p className="note warn wide">{forecast(preview)}</p>}</Loaded>;
}
