import { Settings } from '@killcord/contracts';
import { merge, same } from './compare';
import type { Plan } from './plan';

export function planSettings(plan: Plan, settings: Settings): void {
  const { stored, said } = plan;
  if (stored.created && same(settings, said.settings)) return;
  plan.say({ type: 'settings-set', settings });
  const merged = Settings.parse(merge(settings, said.settings, stored.settings));
  if (!same(merged, settings)) plan.keep({ type: 'settings-set', settings: merged });
  for (const market of stored.settings.awayMarkets.filter((id) => !merged.awayMarkets.includes(id)))
    plan.notes.push(
      `Away market ${market} is no longer in the venue file. Orders already routed there stay open until the broker answers.`,
    );
}
