import {
  type ClientBusiness,
  type ClientMessage,
  decodeHostMessage,
  type Draft,
  encode,
  EXCHANGE_MESSAGE_ID_WIDTH,
  FAMILIES,
  formatOrdinal,
  frame,
  FrameReader,
  type HostBusiness,
  type HostMessage,
  isHostBusiness,
  parseOrdinal,
} from '@killcord/sail';
import type { World } from '../world';
import { type Line, type ParticipantOptions, VirtualParticipant } from './participant';

const MAX_MESSAGE_BYTES = 65_536;
const GAP_SEQUENCES = 100;
const WHOLE_DAY_CHANCE = 0.1;
const WANTED = Object.keys(FAMILIES.hostBusiness.layouts).map((messageType) => ({ messageType }));

/** A SAIL engine. Each logon asks for a replay from the last message that it had, or now and then of the whole day. */
export class SailParticipant extends VirtualParticipant {
  /** Hears each business message, once for its Exchange Message ID and in order. */
  onMessage: (message: HostBusiness) => void = () => undefined;
  onLoggedOn: () => void = () => undefined;
  /** Each message so far, to compare with its replays. */
  private readonly heard: string[] = [];
  private nextUserSequence = 1;
  private nextGapSequence: number | undefined;
  private heardAt = 0;

  constructor(
    world: World,
    options: ParticipantOptions,
    private readonly trader: string,
  ) {
    super(world, options);
  }

  /** False if it is not logged on. */
  send(request: Draft<ClientBusiness>): boolean {
    const { line, trader } = this;
    if (line) this.write(line, { trader, userSequence: this.nextUserSequence++, ...request });
    return line !== undefined;
  }

  logOut(): void {
    if (this.line) this.write(this.line, { type: 'TD', user: this.login });
  }

  protected begin(line: Line): (bytes: Buffer) => void {
    const frames = new FrameReader(MAX_MESSAGE_BYTES);
    const from = this.world.random.chance(WHOLE_DAY_CHANCE) ? 0 : this.heard.length;
    const replayFrom = formatOrdinal(from, EXCHANGE_MESSAGE_ID_WIDTH);
    this.write(line, { type: 'TC', version: 'B3', user: this.login, replayFrom, entries: WANTED });
    this.nextGapSequence = undefined;
    this.heardAt = line.openedAt;
    this.watch(line);
    return (bytes) => {
      for (const text of frames.push(bytes)) {
        const { message, fault } = decodeHostMessage(text);
        if (fault) this.complaints.push(`a message cannot be read: ${fault.text}`);
        else if (line.endedAt === undefined) this.receive(line, message);
      }
    };
  }

  private watch(line: Line): void {
    const { scheduler } = this.world;
    const { silenceLimitMs } = this.options;
    if (!silenceLimitMs || line.endedAt !== undefined) return;
    const leftMs = this.heardAt + silenceLimitMs * (line.loggedOnAt ? 1 : 2) - scheduler.now();
    if (leftMs > 0) scheduler.after(Math.min(leftMs, silenceLimitMs), () => this.watch(line));
    else this.end(line, 'silence: nothing was heard in time');
  }

  private receive(line: Line, message: HostMessage): void {
    this.heardAt = this.world.scheduler.now();
    if (isHostBusiness(message)) return this.receiveBusiness(message);
    if (message.type === 'TH') return this.write(line, { ...message, type: 'TI' });
    if (message.type === 'TK') {
      this.nextUserSequence = message.lastUserSequence + 1;
      line.loggedOnAt = this.heardAt;
      return this.onLoggedOn();
    }
    if (message.type === 'TO')
      this.complaints.push(`User Sequence ID ${message.receivedUserSequence} got a TO`);
    if (message.type !== 'TM')
      this.end(line, message.type === 'TE' ? `TE: ${message.errorText}` : message.type);
  }

  private receiveBusiness(message: HostBusiness): void {
    const { gapSequence, ...content } = message;
    if (gapSequence !== (this.nextGapSequence ?? 0))
      this.complaints.push(`Gap Sequence ID ${gapSequence} came when ${this.nextGapSequence} was due`);
    this.nextGapSequence = (gapSequence + 1) % GAP_SEQUENCES;
    const number = parseOrdinal(message.exchangeMessageId, EXCHANGE_MESSAGE_ID_WIDTH) ?? 0;
    const text = JSON.stringify(content);
    if (number === this.heard.length + 1) {
      this.heard.push(text);
      this.onMessage(message);
    } else if (number > this.heard.length) {
      this.complaints.push(`Exchange Message ID ${number} came when ${this.heard.length + 1} was due`);
    } else if (text !== this.heard[number - 1]) {
      this.complaints.push(`Exchange Message ID ${number} was ${this.heard[number - 1]}, and then ${text}`);
    }
  }

  private write(line: Line, draft: Draft<ClientMessage>): void {
    line.socket.write(frame(encode(draft)));
  }
}
