import type { Command, LivenessMessage, Trigger } from '@killcord/contracts';
import type { Component, Core, CoreFactory, RosterChange } from '@killcord/runtime';
import { RosterCheckpoints } from './roster-checkpoints';

export interface SupervisorOptions {
  /** How many records of `liveness` pass between two checkpoints of the roster. */
  readonly checkpointEveryRecords?: number;
}

const CHECKPOINT_EVERY_RECORDS = 2000;
/** A record on `liveness` wakes every component, which should not happen while the cancels are being made. */
const CONFIRM_AFTER_MS = 15;

/**
 * Publishes a scoped cancel command for each trigger that the roster establishes. Every supervisor does so
 * for every trigger, with no leader: the commands are safe to repeat, so losing one supervisor delays nothing.
 */
class SupervisorCore implements Core {
  private readonly checkpoints: RosterCheckpoints;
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
    await this.component.writer.stored();
    await new Promise<void>((resolve) => this.component.clock.after(CONFIRM_AFTER_MS, resolve));
  }

  onRoster(change: RosterChange): void {
    if (change.type === 'triggered') this.declare(change.trigger);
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

  private declare(trigger: Trigger): void {
    this.declared++;
    this.publish({ type: 'cancel-session-orders', trigger }, { type: 'trigger-declared', trigger });
    const level = trigger.scope.kind === 'connection' ? 'info' : 'warn';
    this.component.logger[level](
      { trigger: trigger.id, rule: trigger.rule },
      `Trigger: ${trigger.evidence.text}`,
    );
  }

  private spare(connection: string, text: string): void {
    this.publish({ type: 'spare-connection', connection, text }, { type: 'sparing-declared', connection });
  }

  /** Any partition may hold the scope's orders. The confirmation waits, so that a crash leaves the work to do. */
  private publish(command: Command, confirmation: LivenessMessage): void {
    const { writer, directory, clock } = this.component;
    writer.broadcast('commands', directory.partitions, command);
    const confirm = () => writer.send('liveness', 0, confirmation);
    this.component.spawn(writer.stored().then(() => clock.after(CONFIRM_AFTER_MS, confirm)));
  }
}

export function supervisorCore(options: SupervisorOptions = {}): CoreFactory {
  return (component) => new SupervisorCore(component, options);
}
