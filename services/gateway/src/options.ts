export interface GatewayOptions {
  readonly host: string;
  readonly fixPort: number;
  readonly sailPort: number;
  /** PEM text. With it, both ports speak TLS. */
  readonly tls?: { readonly cert: string; readonly key: string };
  /** The least number of events and journal entries between two checkpoints. */
  readonly checkpointEvery?: number;
}
