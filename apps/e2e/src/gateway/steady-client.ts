import {
  type Fields,
  FixBody,
  FixConnection,
  type FixMessage,
  PARTICIPANT_TAKES,
  type StoredMessage,
} from '@killcord/fix';
import type { Timer } from '@killcord/runtime';
import type { VirtualSocket, World } from '@killcord/virtual';

const RECONNECT_MS = 30;

/** A FIX engine in the virtual world that stores its numbers and messages, and reconnects to any gateway. */
export class SteadyClient {
  readonly reports: FixMessage[] = [];
  /** How each of its connections ended. */
  readonly ends: string[] = [];
  socket: VirtualSocket | undefined;
  private readonly sent: StoredMessage[] = [];
  private fix: FixConnection | undefined;
  private timer: Timer | undefined;

  constructor(
    private readonly world: World,
    readonly login: string,
    private readonly ports: readonly number[],
  ) {
    this.connect();
  }

  /** False if it is not logged on. */
  send(type: string, fields: Fields): boolean {
    const body = FixBody.of(fields);
    const seq = this.fix?.send(type, body) ?? 0;
    if (seq > 0) this.sent.push({ seq, type, body, sentAtMs: this.world.scheduler.now() });
    return seq > 0;
  }

  private connect(): void {
    const { network, random, scheduler } = this.world;
    const retry = () => void scheduler.after(RECONNECT_MS, () => this.connect());
    const open = (socket: VirtualSocket) => {
      const fix = this.logOn(socket, retry);
      return { onData: (bytes: Buffer) => fix.receive(bytes), onClose: () => fix.drop() };
    };
    network.connect(random.pick(this.ports), open).catch(retry);
  }

  private logOn(socket: VirtualSocket, retry: () => void): FixConnection {
    const { scheduler } = this.world;
    const numbers = { nextIn: this.fix?.nextIn, nextOut: this.fix?.nextOut };
    const fix: FixConnection = new FixConnection(
      { compId: this.login, takes: PARTICIPANT_TAKES },
      {
        now: () => scheduler.now(),
        write: (text) => socket.write(text),
        wakeIn: (delayMs) => {
          this.timer?.cancel();
          this.timer = scheduler.after(delayMs, () => fix.tick());
        },
        message: (message) => this.reports.push(message),
        resend: () => fix.serveResend(this.sent),
        ended: ({ reason, text }) => {
          this.ends.push(`${reason}: ${text}`);
          socket.end();
          retry();
        },
      },
    );
    this.socket = socket;
    this.fix = fix;
    fix.initiate({ peerCompId: 'KILLCORD', heartbeatSeconds: 2, ...numbers });
    return fix;
  }
}
