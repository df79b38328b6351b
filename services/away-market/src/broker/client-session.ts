import { SIMULATED_BROKER } from '@killcord/contracts';
import { type FixBody, FixConnection, type FixMessage } from '@killcord/fix';
import type { Component, Socket, SocketHandlers, Timer } from '@killcord/runtime';

export interface SessionObserver {
  /** Why the logon is refused, if it is. */
  onLogon(): string | undefined;
  onMessage(message: FixMessage): void;
  onEnded(): void;
}

/** One FIX connection from routing. Each starts at sequence number 1, and nothing is kept for resending. */
export class ClientSession implements SocketHandlers {
  /** The MDReqID under which each market's quotes were asked for. */
  readonly subscriptions = new Map<string, string>();
  private readonly fix: FixConnection;
  private timer: Timer | undefined;

  constructor(
    private readonly component: Component,
    private readonly socket: Socket,
    observer: SessionObserver,
  ) {
    const { clock } = component;
    this.fix = new FixConnection(
      { compId: SIMULATED_BROKER, takes: ['D', 'H', 'V'] },
      {
        now: () => clock.now(),
        steadyNow: () => clock.uptimeMs(),
        write: (text) => socket.write(text),
        wakeIn: (delayMs) => {
          this.timer?.cancel();
          this.timer = clock.after(delayMs, () => this.fix.tick());
        },
        logon: () => {
          const problem = observer.onLogon();
          if (problem) this.fix.refuseLogon(problem, 1);
          else this.fix.acceptLogon({ nextIn: 1, nextOut: 1, resetOnLogon: true });
        },
        message: (message) => observer.onMessage(message),
        ended: () => {
          this.timer?.cancel();
          this.subscriptions.clear();
          socket.end();
          observer.onEnded();
        },
      },
    );
  }

  send(type: string, body: FixBody): void {
    this.fix.send(type, body);
    if (this.socket.unsentBytes > this.component.directory.settings.limits.maxUnsentBytes)
      this.socket.destroy();
  }

  /** Nothing more that it has sent is acted on. */
  close(text: string): void {
    this.fix.close(text);
  }

  onData(bytes: Buffer): void {
    const { component, socket } = this;
    this.fix.receive(bytes);
    if (!component.writer.congested) return;
    socket.pause();
    component.spawn(component.writer.stored().then(() => socket.resume()));
  }

  onClose(): void {
    this.fix.drop();
  }
}
