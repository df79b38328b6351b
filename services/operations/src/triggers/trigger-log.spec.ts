import { TriggerLog } from './trigger-log';

test('a trigger is complete when its last order is dealt with, however late an empty partition gets it', () => {
  const log = new TriggerLog();
  const run = (partition, cancelled, from, to) => {
    log.apply({ type: 'trigger-applied', trigger: { id: 'T' } }, partition, 0, from);
    log.apply({ type: 'trigger-completed', triggerId: 'T', cancelled, spared: 0 }, partition, 0, to);
  };
  run(0, 5, 100, 103);
  run(1, 0, 118, 118);
  expect(log.get('T')).toMatchObject({ appliedAt: 100, completedAt: 103, working: [] });
});
