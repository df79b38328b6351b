export interface BrokerAddress {
  readonly host: string;
  readonly port: number;
  readonly senderCompId: string;
  readonly targetCompId: string;
  readonly password?: string;
}

export interface RoutingOptions {
  /** With none, routing finds the simulated broker in the roster. */
  readonly broker?: BrokerAddress;
  /** How much of `events` passes between two checkpoints. */
  readonly checkpointEveryChars?: number;
}
