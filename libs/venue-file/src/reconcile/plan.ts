import type { VenueMessage } from '@killcord/contracts';
import { Directory } from '@killcord/directory';

const AUTHOR = 'venue-file';
const KEPT = '.kept';

type WithoutAction<Message> = Message extends unknown ? Omit<Message, 'action'> : never;
type Change = WithoutAction<VenueMessage>;

/** Whether the file itself said this, and not market operations. */
export function isFromFile({ action }: VenueMessage): boolean {
  return action.by === AUTHOR && !action.id.endsWith(KEPT);
}

/** A few names for a note, and how many more there are. */
export function some(names: readonly string[]): string {
  return names.slice(0, 3).join(', ') + (names.length > 3 ? ` and ${names.length - 3} more` : '');
}

/** The changes and notes so far, beside the stored venue and what the file said of it before. */
export class Plan {
  readonly messages: VenueMessage[] = [];
  readonly notes: string[] = [];
  /** The venue as it would be had market operations changed nothing. */
  readonly said = new Directory();

  constructor(
    readonly stored: Directory,
    readonly history: readonly VenueMessage[],
  ) {
    for (const message of history) {
      if (isFromFile(message) || message.type === 'venue-created') this.said.apply(message);
    }
  }

  /** Records what the file now says. */
  say(change: Change): void {
    this.add(change, '');
  }

  /** Puts back a change by market operations that the last message overwrote. */
  keep(change: Change): void {
    this.add(change, KEPT);
  }

  noteKept(subject: string, what: string): void {
    this.notes.push(`${subject} keeps ${what}, a change by market operations that is not in the venue file.`);
  }

  private add(change: Change, suffix: string): void {
    const id = `${AUTHOR}-${this.history.length + this.messages.length + 1}${suffix}`;
    this.messages.push({ ...change, action: { id, by: AUTHOR } });
  }
}
