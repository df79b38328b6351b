import { fieldOf } from '../layouts/placed';

const { offset, width } = fieldOf('OE', 'userSequence');

/**
 * The User Sequence IDs received. A message that could not be read is not counted, so its number may be used
 * again. It may also be passed over: a client that had sent more behind it must not lose its connection.
 */
export class UserSequence {
  private highestAllowed: number;

  constructor(public due: number) {
    this.highestAllowed = due;
  }

  /** Counts a message, or returns false if its number is out of sequence. */
  take(sequence: number): boolean {
    if (sequence < this.due || sequence > this.highestAllowed) return false;
    this.due = this.highestAllowed = sequence + 1;
    return true;
  }

  unreadable(message: string): void {
    if (Number(message.slice(offset, offset + width)) === this.highestAllowed) this.highestAllowed++;
  }
}
