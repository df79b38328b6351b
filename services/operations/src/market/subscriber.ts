/** The far end of a stream. It closes itself rather than fall far behind. */
export interface Subscriber {
  readonly closed: boolean;
  send(json: string): void;
  close(): void;
}

const MAX_HELD = 50_000;

/** Holds a new subscriber's messages back while its snapshot is made, so that it misses none. */
export class Joining implements Subscriber {
  private held: string[] | undefined = [];

  constructor(private readonly subscriber: Subscriber) {}

  get closed(): boolean {
    return this.subscriber.closed;
  }

  send(json: string): void {
    if (!this.held) this.subscriber.send(json);
    else if (this.held.length < MAX_HELD) this.held.push(json);
  }

  begin(snapshot: string): void {
    const { held = [] } = this;
    this.held = undefined;
    for (const json of [snapshot, ...held]) this.subscriber.send(json);
    if (held.length === MAX_HELD) this.close();
  }

  close(): void {
    this.subscriber.close();
  }
}
