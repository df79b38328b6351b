import type { VirtualSocket } from '../virtual-network';
import type { World } from '../world';

/** One socket to the venue, as its participant saw it. Times are the virtual wall clock's. */
export interface Line {
  readonly port: number;
  readonly socket: VirtualSocket;
  readonly openedAt: number;
  loggedOnAt?: number;
  endedAt?: number;
  /** Why it ended, with the venue's last words if there were any. */
  ending?: string;
}

export interface ParticipantOptions {
  readonly login: string;
  /** Each connection goes to one of these, at random. */
  readonly ports: readonly number[];
  /** Each reconnection waits up to this long. */
  readonly reconnectMs?: number;
  /** It hangs up on a venue that says nothing for this long. */
  readonly silenceLimitMs?: number;
}

const RECONNECT_MS = 60;

/** A participant's engine in the virtual world. Whenever its line ends, it opens another. */
export abstract class VirtualParticipant {
  readonly login: string;
  /** Oldest first. */
  readonly lines: Line[] = [];
  /** Whatever the venue did against the protocol. */
  readonly complaints: string[] = [];

  constructor(
    protected readonly world: World,
    protected readonly options: ParticipantOptions,
  ) {
    this.login = options.login;
    this.connect();
  }

  /** The line on which it is logged on. */
  get line(): Line | undefined {
    const line = this.lines.at(-1);
    return line?.loggedOnAt !== undefined && line.endedAt === undefined ? line : undefined;
  }

  abstract logOut(): void;

  /** Sends the logon, and returns what reads the line. */
  protected abstract begin(line: Line): (bytes: Buffer) => void;

  protected onSocketClosed(line: Line): void {
    this.end(line, 'closed: the socket closed');
  }

  protected end(line: Line, ending: string): void {
    if (line.endedAt !== undefined) return;
    line.endedAt = this.world.scheduler.now();
    line.ending = ending;
    line.socket.end();
    this.reconnect();
  }

  private reconnect(): void {
    const { scheduler, random } = this.world;
    scheduler.after(random.between(1, this.options.reconnectMs ?? RECONNECT_MS), () => this.connect());
  }

  private connect(): void {
    const { network, random, scheduler } = this.world;
    const port = random.pick(this.options.ports);
    const open = (socket: VirtualSocket) => {
      const line: Line = { port, socket, openedAt: scheduler.now() };
      this.lines.push(line);
      return { onData: this.begin(line), onClose: () => this.onSocketClosed(line) };
    };
    network.connect(port, open).catch(() => this.reconnect());
  }
}
