import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { join } from 'node:path';
import { UserError } from '@killcord/contracts';

export interface Program {
  readonly child: ChildProcessWithoutNullStreams;
  /** The end of what it has printed. */
  output(): string;
  /** Its exit code, `killed`, or `missing` if it could not be run. */
  readonly ended: Promise<number | 'killed' | 'missing'>;
}

const KEPT_CHARS = 16_000;
const OLDEST_JAVA = 17;

/** Its input closes when this process ends, however that happens. */
const WATCHDOG = `process.stdin.on('close', () => process.kill(Number(process.argv[1]), 'SIGKILL')).resume()`;

/**
 * Starts a program that cannot outlive this process. It gets a process group of its own, so that Ctrl-C
 * reaches only us, and we can stop what depends on it first.
 */
export function launch(command: string, args: readonly string[], cwd?: string): Program {
  const options = { cwd, detached: true, windowsHide: true };
  const child = spawn(command, args, { ...options, env: process.env });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text: string) => (output = (output + text).slice(-KEPT_CHARS)));
  }
  if (child.pid !== undefined) {
    const watchdog = spawn(process.execPath, ['-e', WATCHDOG, `${child.pid}`], {
      detached: true,
      windowsHide: true,
      env: { ...process.env, NODE_OPTIONS: '' },
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    child.once('exit', () => watchdog.kill('SIGKILL'));
  }
  const ended: Program['ended'] = new Promise((resolve) => {
    child.once('error', () => resolve('missing'));
    child.once('close', (code) => resolve(code ?? 'killed'));
  });
  return { child, output: () => output, ended };
}

/** The `java` to run, once it is known to be there and new enough. */
export async function findJava(): Promise<string> {
  const home = process.env.JAVA_HOME;
  const java = home ? join(home, 'bin', 'java') : 'java';
  const program = launch(java, ['-version']);
  const needs = `A local Kafka needs Java ${OLDEST_JAVA} or later`;
  const remedy = 'install it, or give the address of a running broker';
  if ((await program.ended) !== 0) {
    throw new UserError(
      `${needs}, and none was found ${home ? `in JAVA_HOME (${home})` : 'on the PATH'}: ${remedy}.`,
    );
  }
  const version = Number(/version "(?:1\.)?(\d+)/.exec(program.output())?.[1]);
  if (version < OLDEST_JAVA) throw new UserError(`${needs}, but this is Java ${version}: ${remedy}.`);
  return java;
}
