import { plain } from '../../output/print';
import type { DrillReport, ScenarioResult } from '../results';

/** XML cannot carry control characters at all, and a client order id may have them. */
function escaped(text: string): string {
  return plain(text).replace(/[<>&"]/g, (char) => `&#${char.charCodeAt(0)};`);
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escaped(String(value))}"`)
    .join('');
}

const ELEMENTS = { passed: undefined, failed: 'failure', error: 'error', skipped: 'skipped' };

function testCase(login: string, { name, verdict, text, checks, durationMs }: ScenarioResult): string[] {
  const element = ELEMENTS[verdict];
  const failures = checks.filter((check) => check.verdict === 'failed').map((check) => check.text);
  const message = verdict === 'failed' ? failures.join(' ') : text;
  const story = [text, ...checks.map((check) => `${check.name} ${check.verdict}: ${check.text}`)];
  return [
    `    <testcase${attributes({ name, classname: `killcord.drill.${login}`, time: durationMs / 1000 })}>`,
    ...(element ? [`      <${element}${attributes({ message })}/>`] : []),
    `      <system-out>${story.map(escaped).join('\n')}</system-out>`,
    '    </testcase>',
  ];
}

/** One suite, with a test case for each scenario. */
export function junitXml({ login, startedAt, scenarios }: DrillReport): string {
  const count = (verdict: string) => scenarios.filter((result) => result.verdict === verdict).length;
  const totals = {
    tests: scenarios.length,
    failures: count('failed'),
    errors: count('error'),
    time: scenarios.reduce((sum, { durationMs }) => sum + durationMs, 0) / 1000,
  };
  const suite = {
    name: `killcord drill ${login}`,
    timestamp: startedAt.slice(0, 19),
    skipped: count('skipped'),
  };
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes(totals)}>`,
    `  <testsuite${attributes({ ...suite, ...totals })}>`,
    ...scenarios.flatMap((result) => testCase(login, result)),
    '  </testsuite>',
    '</testsuites>',
    '',
  ].join('\n');
}
