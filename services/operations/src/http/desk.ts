import { ComponentRunner } from '@killcord/shell';
import { Inject, Injectable } from '@nestjs/common';
import type { OperationsCore } from '../operations-core';
import { Refused } from '../refused';

/** Hands requests to whichever incarnation is serving. The HTTP server outlives them all. */
@Injectable()
export class Desk {
  constructor(@Inject(ComponentRunner) private readonly runner: ComponentRunner<OperationsCore>) {}

  /** Runs `work` once the core has read all that was on the log when the request came. */
  async ask<T>(work: (core: OperationsCore) => T | Promise<T>): Promise<T> {
    const core = this.runner.running?.core;
    if (!core) throw new Refused(503, 'Operations is starting. Try again in a moment.');
    return core.whileAlive(core.model.catchUp().then(() => work(core)));
  }
}
