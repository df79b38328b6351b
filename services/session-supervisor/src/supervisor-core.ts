import type { Command, LivenessMessage, Trigger } from '@killcord/contracts';
import { type Component, type Core, type CoreFactory, type RosterChange, sleep } from '@killcord/runtime';
import { RosterCheckpoints } from './roster-checkpoints';

export interface SupervisorOptions {
  /** How many records of `liveness` pass between two checkpoints of the roster. */
  readonly checkpointEveryRecords?: number;
}

const CHECKPOINT_EVERY_RECORDS = 2000;
/** Every record wakes its readers, so what can wait is kept out of the way of the cancels for this long. */
const LULL_MS = 15;

/**
 * Publishes a scoped cancel command for each trigger that the roster establishes. Every supervisor does so
 * for every trigger, with no leader: the commands are safe to repeat, so losing one supervisor delays nothing.
 */
class SupervisorCore implements Core {
  private readonly checkpoints: RosterCheckpoints;
  private readonly publishing = new Set<Promise<void>>();
  private declared = 0;
  private awaitsDeadline = false;

  constructor(
    private readonly component: Component,
    options: SupervisorOptions,
  ) {
    this.checkpoints = new RosterCheckpoints(
      component,
      options.checkpointEveryRecords ?? CHECKPOINT_EVERY_RECORDS,
    );
  }

  /** Catches up on whatever no supervisor has confirmed. */
  start(): Promise<void> {
    const { undeclared, unspared } = this.component.roster;
    for (const trigger of undeclared.values()) this.declare(trigger);
    for (const [connection, text] of unspared) this.spare(connection, text);
    return Promise.resolve();
  }

  async stop(): Promise<void> {
    await this.component.syncRoster();
    await Promise.all(this.publishing);
  }

  onRoster(change: RosterChange): void {
    if (change.type === 'triggered') this.declare(change.trigger, change.urgent);
    else if (change.type === 'disabled') this.spare(change.connection, change.text);
    else if (change.type === 'heartbeat') this.meetDeadline();
    this.checkpoints.consider();
  }

  metrics(): Record<string, number> {
    const { alive, connections, undeclared } = this.component.roster;
    return {
      supervisor_triggers_total: this.declared,
      supervisor_triggers_pending: undeclared.size,
      supervisor_components_alive: alive.size,
      supervisor_connections_open: connections.size,
    };
  }

  /** The log's time moves only with a record, so a silence about to run out gets one of its own, and is judged on time. */
  private meetDeadline(): void {
    const { roster, directory, clock } = this.component;
    if (this.awaitsDeadline) return;
    let leftMs = Infinity;
    for (const { lastHeardAt, timeoutMs } of roster.alive.values())
      leftMs = Math.min(leftMs, lastHeardAt + timeoutMs - roster.time);
    if (leftMs >= directory.settings.timers.heartbeatMs) return;
    this.awaitsDeadline = true;
    clock.after(leftMs + 1, () => {
      this.awaitsDeadline = false;
      this.component.beat();
    });
  }

  private declare(trigger: Trigger, urgent?: readonly number[]): void {
    this.declared++;
    this.publish({ type: 'cancel-session-orders', trigger }, { type: 'trigger-declared', trigger }, urgent);
    const level = trigger.scope.kind === 'connection' ? 'info' : 'warn';
    this.component.logger[level](
      { trigger: trigger.id, rule: trigger.rule },
      `Trigger: ${trigger.evidence.text}`,
    );
  }

  private spare(connection: string, text: string): void {
    this.publish({ type: 'spare-connection', connection, text }, { type: 'sparing-declared', connection });
  }

  private publish(command: Command, confirmation: LivenessMessage, urgent?: readonly number[]): void {
    const work = this.sendEverywhere(command, urgent).then(() => {
      this.component.writer.send('liveness', 0, confirmation);
      this.publishing.delete(work);
    });
    this.publishing.add(work);
    this.component.spawn(work);
  }

  /** `urgent` only sets the order. It resolves once all are stored, so that a crash before then leaves the work to do. */
  private async sendEverywhere(command: Command, urgent?: readonly number[]): Promise<void> {
    const { writer, directory, clock } = this.component;
    const json = JSON.stringify(command);
    const send = (urgently: boolean) => {
      for (let partition = 0; partition < directory.partitions; partition++)
        if ((urgent?.includes(partition) ?? true) === urgently) writer.sendJson('commands', partition, json);
      return writer.stored();
    };
    await send(true);
    await sleep(clock, LULL_MS);
    await send(false);
  }
}

export function supervisorCore(options: SupervisorOptions = {}): CoreFactory {
  return (component) => new SupervisorCore(component, options);
}
