// kafkajs's producer and consumer cannot keep order or fetch without a group, so we use the layer beneath
// them. It is not public, which is why the version is pinned and everything that we rely on is named here.

interface Coded {
  readonly errorCode: number;
}

export interface Metadata {
  readonly brokers: readonly { nodeId: number; host: string; port: number }[];
  readonly topicMetadata: readonly {
    topic: string;
    topicErrorCode: number;
    partitionMetadata: readonly { partitionId: number; leader: number }[];
  }[];
}

export interface Joined extends Coded {
  readonly generationId: number;
  readonly leaderId: string;
  readonly memberId: string;
  readonly members: readonly { memberId: string; memberMetadata: Buffer }[];
}

/** A broker's requests. Their answers come with error codes, which `Link` keeps kafkajs from throwing. */
export interface Broker {
  connect(): Promise<void>;
  metadata(topics: string[]): Promise<Metadata>;
  listOffsets(request: object): Promise<{ responses: { partitions: (Coded & { offset: string })[] }[] }>;
  deleteRecords(request: object): Promise<{ topics: { partitions: Coded[] }[] }>;
  createTopics(
    request: object,
  ): Promise<{ topicErrors: (Coded & { topic: string; errorMessage: string | null })[] }>;
  describeConfigs(request: object): Promise<{
    resources: (Coded & {
      resourceName: string;
      configEntries: { configName: string; configValue: string }[];
    })[];
  }>;
  findGroupCoordinator(request: object): Promise<Coded & { coordinator: { host: string; port: number } }>;
  joinGroup(request: object): Promise<Joined>;
  syncGroup(request: object): Promise<Coded & { memberAssignment: Buffer }>;
  heartbeat(request: object): Promise<Coded>;
  leaveGroup(request: object): Promise<Coded>;
}

export interface Exchange {
  readonly request: { readonly apiName: string };
  readonly response: { readonly parse: (answer: unknown) => unknown };
}

export interface Connection {
  requestQueue: object;
  connect(): Promise<unknown>;
  send(exchange: Exchange): Promise<unknown>;
  isAuthenticated(): boolean;
  nextCorrelationId(): number;
  setVersions(versions: unknown): void;
  setSupportAuthenticationProtocol(supported: boolean): void;
}

interface Internals {
  readonly Connection: new (options: object) => Connection;
  readonly Broker: new (options: object) => Broker;
  readonly errors: { createErrorFromCode(code: number): Error & { type: string } };
  readonly groups: {
    MemberMetadata: {
      encode(metadata: { version: number; topics: string[]; userData: Buffer }): Buffer;
      decode(bytes: Buffer): { userData: Buffer | null };
    };
    MemberAssignment: {
      encode(share: { version: number; assignment: Record<string, number[]> }): Buffer;
      decode(bytes: Buffer): { assignment: Record<string, number[]> } | null;
    };
  };
}

let loaded: Internals | undefined;

/** Loaded at first use, so that an embedded venue never pays for it. */
export function kafkajs(): Internals {
  /* eslint-disable @typescript-eslint/no-require-imports -- these modules have no types to import */
  return (loaded ??= {
    Connection: require('kafkajs/src/network/connection') as Internals['Connection'],
    Broker: require('kafkajs/src/broker') as Internals['Broker'],
    errors: require('kafkajs/src/protocol/error') as Internals['errors'],
    groups: require('kafkajs/src/consumer/assignerProtocol') as Internals['groups'],
  });
}
