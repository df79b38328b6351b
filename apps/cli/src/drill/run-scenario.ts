import type { ComponentView } from '@killcord/api';
import { messageOf } from '@killcord/contracts';
import { Journal } from './checks/journal';
import { checkNotices } from './checks/notices';
import { checkReconnection } from './checks/reconnection';
import { checkStaleOrders } from './checks/stale-orders';
import { awaitExceptionsEnd, awaitOutcome, outcomesOf, VENUE_MS } from './outcomes';
import type { Check, ScenarioResult } from './results';
import type { Scenario } from './scenarios';
import { type Drill, Stage } from './stage';

/** What is known so far, which is reported even if the scenario is cut short. */
interface Findings {
  readonly texts: string[];
  readonly checks: Check[];
  triggerId?: string;
}

async function play(stage: Stage, scenario: Scenario, findings: Findings): Promise<void> {
  const { api, log, login, signal } = stage.drill;
  await stage.need(`${login.id} to log on`, () => stage.connection());
  const groups = new Map((await api.classes()).map(({ sailGroup, partition }) => [sailGroup, partition]));
  const journal = await Journal.fromNow(log, login, groups);
  const staged = await scenario.prepare(stage);
  signal.throwIfAborted();
  const { action, triggerId } = await scenario.strike(stage, staged);
  findings.triggerId = triggerId;
  stage.drill.say(action.text);
  findings.texts.push(await awaitOutcome(stage, scenario, staged, { triggerId, at: action.at }));

  // Ending the exception gives the engine its chance to deal with what was spared.
  await stage.putBack();
  const { checks } = findings;
  checks.push(await checkReconnection(stage, staged.connection, action.at, !!scenario.keepsConnection));
  await awaitExceptionsEnd(stage, staged);
  const stale = await checkStaleOrders(stage, staged.connection);
  const outcomes = triggerId ? await stage.watch(() => outcomesOf(stage, triggerId)) : [];
  const cancelled = outcomes?.filter(({ outcome }) => outcome === 'cancelled') ?? [];
  checks.push(await checkNotices(stage, journal, cancelled), stale);
}

/** Whether all that was up before the scenario is up again, with every class traded and the broker reached. */
async function hasRecovered({ api }: Stage, before: readonly ComponentView[]): Promise<boolean> {
  const now = (await api.components()).filter(({ state }) => state === 'up');
  const classes = (all: readonly ComponentView[]) => new Set(all.flatMap((each) => each.classes ?? [])).size;
  const routes = (all: readonly ComponentView[]) => all.some((each) => each.active && each.brokerConnected);
  const allUp = before.every(({ id }) => now.some((each) => each.id === id));
  return allUp && classes(now) >= classes(before) && (routes(now) || !routes(before));
}

/** Runs one scenario, and leaves the venue as it found it. Only an interrupt cuts short the wait for that. */
export async function runScenario(drill: Drill, scenario: Scenario): Promise<ScenarioResult> {
  const startedAtMs = performance.now();
  const stage = new Stage(drill);
  const findings: Findings = { texts: [], checks: [] };
  const errors: string[] = [];
  const note = (error: unknown) => {
    errors.push(error === drill.signal.reason ? 'Interrupted.' : messageOf(error));
  };

  const before = (await drill.api.components()).filter(({ state }) => state === 'up');
  await play(stage, scenario, findings).catch(note);
  await stage.putBack().catch(note);
  if (findings.triggerId && !drill.signal.aborted)
    await stage.need('the venue to recover', () => hasRecovered(stage, before), VENUE_MS).catch(note);

  const { texts, checks, triggerId } = findings;
  const failed = checks.some(({ verdict }) => verdict === 'failed');
  return {
    name: scenario.name,
    rules: scenario.rules,
    verdict: errors.length > 0 ? 'error' : failed ? 'failed' : 'passed',
    text: [...texts, ...errors].join(' '),
    triggerId,
    checks,
    durationMs: Math.round(performance.now() - startedAtMs),
  };
}
