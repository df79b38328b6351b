import { Settings } from '@killcord/contracts';
import { isRecord } from '../reading/shape';
import { type Plan, same } from './plan';

/** Key by key, the file's value where it has changed, and otherwise the stored one. */
function merge(file: unknown, said: unknown, stored: unknown): unknown {
  if (same(file, said)) return stored;
  if (!isRecord(file) || !isRecord(said) || !isRecord(stored)) return file;
  const keys = Object.keys({ ...stored, ...file });
  return Object.fromEntries(keys.map((key) => [key, merge(file[key], said[key], stored[key])]));
}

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
