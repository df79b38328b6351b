import { eventId, parseEventId } from './event-ids';

test.each([1, 999, 1000, 1001, 20_050, 2 ** 40 + 7])(
  'event %i has its number in its id, on any partition',
  (eventNumber) => {
    for (const partition of [0, 12, 0]) {
      const id = eventId(partition, eventNumber);
      expect([id, parseEventId(id)]).toEqual([`${partition}-${eventNumber}`, { partition, eventNumber }]);
    }
  },
);
