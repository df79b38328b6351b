export interface AwayMarketOptions {
  /** It asks for no password, so give it an address that only routing can reach. */
  readonly host: string;
  readonly port: number;
  /** How many records of `away` pass between two checkpoints. */
  readonly checkpointEveryRecords?: number;
  /** How many orders it can still give the status of. */
  readonly rememberedOrders?: number;
}
