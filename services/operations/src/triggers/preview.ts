import type { Outcome, OutcomeQuery, Preview } from '@killcord/api';
import type { Model } from '../model';
import { counted, page } from '../presenting';
import { found } from '../refused';
import { latestComponents } from '../venue/component-views';
import { type Holding, holdingOf } from '../venue/holdings';
import { aboutOrder } from './trigger-views';

function whatItHolds({ scope, partitions }: Holding): string {
  switch (scope.kind) {
    case 'connection':
      return 'Its end cancels its own Session Orders, and no other order (S3).';
    case 'gateway':
      return `It holds the Session Orders of the ${counted(scope.connections.length, 'connection')} open on it (S7).`;
    case 'matching':
      return `It holds every Session Order in its ${counted(partitions.length, 'partition')} (S7).`;
    case 'routing':
      return 'It holds the Session Orders that it has sent away (S7).';
  }
}

/** The engine chooses and judges the orders with the trigger's own code. Those spared come first, being the news. */
function preview(subject: string, holding: Holding, query: OutcomeQuery): Preview {
  const previews = holding.partitions.map(({ engine }) => engine.preview(holding.scope));
  const [cancelled, spared] = [
    previews.flatMap((each) => each.cancelled),
    previews.flatMap((each) => each.spared),
  ];
  const wanted = [
    ...(query.outcome === 'cancelled' ? [] : spared),
    ...(query.outcome === 'spared' ? [] : cancelled),
  ];
  const orders = page(wanted, query).map((view): Outcome => {
    const about = { ...aboutOrder(view.order, view.open), rule: view.rule };
    if (!('exception' in view))
      return { ...about, outcome: 'cancelled', text: 'It would be cancelled at once' };
    const { exception, afterwards, text } = view as (typeof spared)[number];
    return { ...about, outcome: 'spared', exception, afterwards, text };
  });
  return { subject, text: whatItHolds(holding), cancelled: cancelled.length, spared: spared.length, orders };
}

export function previewConnection(model: Model, id: string, query: OutcomeQuery): Preview {
  const { login } = found(model.component.roster.connections.get(id), 'open connection', id);
  return preview(
    id,
    { scope: { kind: 'connection', connection: id, login }, partitions: model.partitions },
    query,
  );
}

export function previewComponent(model: Model, id: string, query: OutcomeQuery): Preview {
  const holding = holdingOf(model, found(latestComponents(model.component.roster).get(id), 'component', id));
  if (holding) return preview(id, holding, query);
  return {
    subject: id,
    text: 'It holds no orders, so its failure cancels nothing (S7).',
    cancelled: 0,
    spared: 0,
    orders: [],
  };
}
