/** The far end of a stream. It closes itself rather than fall far behind. */
export interface Subscriber {
  readonly closed: boolean;
  send(json: string): void;
  close(): void;
}
