import { useQuery } from '../live/use-query';
import { Loaded } from '../ui/states';
import { TriggerTable } from '../triggers/trigger-table';

export function RecentTriggers({ subject }: { subject?: string }) {
  const query = useQuery((api, signal) => api.triggers({ subject, limit: subject ? 3 : 10 }, signal), {
    inputs: subject,
    follows: ['triggers'],
  });
  return (
    <Loaded query={query}>
      {(triggers) => <TriggerTable triggers={triggers} empty={<p className="muted">None so far.</p>} />}
    </Loaded>
  );
}
