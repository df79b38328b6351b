import type { Protocol } from '../protocol';
import { hears } from './reports/to-report';
import { SailConversation } from './sail-conversation';

export const SAIL: Protocol = {
  name: 'sail',
  journalFirst: true,
  hears,
  accept: (link) => new SailConversation(link),
};
