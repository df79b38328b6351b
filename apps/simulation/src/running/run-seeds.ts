import { type ChildProcess, fork } from 'node:child_process';
import { type SeedResult, Simulation } from '../simulate';

export const WORKER_ARGUMENT = '--worker';

/** Runs each seed that the parent sends, and answers with its result. */
export function serveSeeds(): void {
  process.on(
    'message',
    (seed: number) => void new Simulation(seed).run().then((result) => process.send?.(result)),
  );
  process.on('disconnect', () => process.exit());
}

/** A worker that dies, as on a rejection that nothing handles, fails the seed that it had. */
function ask(worker: ChildProcess, seed: number): Promise<SeedResult> {
  return new Promise((resolve) => {
    const onExit = (code: number | null, signal: string | null) =>
      resolve({ seed, problems: [`its process ended with ${signal ?? code}`], counts: {} });
    worker.once('exit', onExit).once('message', (result: SeedResult) => {
      worker.off('exit', onExit);
      resolve(result);
    });
    worker.send(seed, () => undefined);
  });
}

/** Shares the seeds among child processes. Results come in the order in which they finish. */
export async function runSeeds(
  { from, seeds, jobs }: { from: number; seeds: number; jobs: number },
  onResult: (result: SeedResult) => void,
): Promise<void> {
  let next = from;
  async function work(): Promise<void> {
    let worker: ChildProcess | undefined;
    while (next < from + seeds) {
      // A run makes much short-lived garbage, which a larger young generation collects far less often.
      if (!worker?.connected)
        worker = fork(__filename, [WORKER_ARGUMENT], { execArgv: ['--max-semi-space-size=64'] });
      onResult(await ask(worker, next++));
    }
    if (worker?.connected) worker.disconnect();
  }
  await Promise.all(Array.from({ length: Math.min(jobs, seeds) }, work));
}
