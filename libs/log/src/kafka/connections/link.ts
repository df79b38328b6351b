import type { Socket } from 'node:net';
import { UserError } from '@killcord/contracts';
import { asError } from '../../errors';
import { TransientError } from '../failures';
import type { KafkaOptions } from '../options';
import { ByteWriter } from '../wire/bytes';
import type { WireRequest } from '../wire/requests';
import { parseAddress } from './address';
import { type Broker, type Connection, type Exchange, kafkajs } from './kafkajs-internals';
import { RequestSlot } from './request-slot';
import { type SocketTarget, socketTo } from './socket';

/** A broker that is silent for this long, beyond what the request lets it wait, is taken for frozen. */
const SILENCE_MS = 1500;
/** TLS and SASL take several round trips and some arithmetic. */
const HANDSHAKE_MS = 1500;

const ignore = () => undefined;
const SILENT = { namespace: () => SILENT, debug: ignore, info: ignore, warn: ignore, error: ignore };

/** One socket to one broker, with one request at a time. After any failure it is closed for good. */
export class Link {
  private readonly connection: Connection;
  private readonly broker: Broker;
  private readonly slot = new RequestSlot((error) => this.break(error.message));
  private socket: Socket | undefined;
  private failure: Error | undefined;
  private abort: ((error: Error) => void) | undefined;
  private deadline: NodeJS.Timeout | undefined;
  private chunksHeard = 0;

  constructor(
    readonly address: string,
    private readonly clientId: string,
    private readonly options: Pick<KafkaOptions, 'ssl' | 'sasl'>,
  ) {
    const { Connection, Broker } = kafkajs();
    this.connection = new Connection({
      ...parseAddress(address),
      clientId,
      logger: SILENT,
      ssl: options.ssl === true ? {} : options.ssl || null,
      // kafkajs writes into this object, and a copy of it would then keep the old password.
      sasl: options.sasl && { ...options.sasl },
      connectionTimeout: SILENCE_MS + HANDSHAKE_MS,
      socketFactory: (target: SocketTarget) => this.openSocket(target),
    });
    this.connection.requestQueue = this.slot;
    this.broker = new Broker({
      connectionPool: this.asPool(),
      logger: SILENT,
      allowAutoTopicCreation: false,
    });
  }

  /** A link whose SASL session is running out is replaced, which is simpler than renewing it. */
  get usable(): boolean {
    return !this.failure && (!this.options.sasl || this.connection.isAuthenticated());
  }

  open(): Promise<void> {
    return this.call((broker) => broker.connect(), this.options.ssl || this.options.sasl ? HANDSHAKE_MS : 0);
  }

  /** Makes a request through kafkajs. */
  call<T>(request: (broker: Broker) => Promise<T>, waitMs = 0): Promise<T> {
    return this.watched(waitMs, (resolve) => {
      request(this.broker).then(resolve, (thrown) => {
        const { name, message } = asError(thrown);
        const refused = name === 'KafkaJSSASLAuthenticationError' || /SASL/.test(message);
        if (refused) this.close(new UserError(`Kafka at ${this.address} refused the login: ${message}`));
        else this.break(message);
      });
    });
  }

  /** Makes a request that we code ourselves. */
  async send<T>(request: WireRequest<T>): Promise<T> {
    const correlationId = this.connection.nextCorrelationId();
    const out = new ByteWriter(14 + 3 * this.clientId.length + request.capacity);
    out.int32(0).int16(request.apiKey).int16(request.apiVersion).int32(correlationId).string(this.clientId);
    request.write(out);
    out.closeLength(0);
    const { payload } = await this.watched<{ payload: Buffer }>(request.waitMs, (resolve, reject) => {
      const sendRequest = () => this.socket?.write(out.bytes.subarray(0, out.at));
      this.slot.push({ entry: { correlationId, resolve, reject }, sendRequest });
    });
    return request.read(payload);
  }

  close(reason: Error = new TransientError(`the connection to ${this.address} was closed`)): void {
    if (this.failure) return;
    this.failure = reason;
    clearTimeout(this.deadline);
    this.abort?.(reason);
    // With an error, so that kafkajs clears its timer for a connection that is still opening.
    this.socket?.destroy(reason);
  }

  private break(reason: string): void {
    this.close(new TransientError(`${this.address}: ${reason}`));
  }

  private watched<T>(
    waitMs: number,
    begin: (resolve: (value: T) => void, reject: (error: Error) => void) => void,
  ): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      this.abort = reject;
      const deadline = (this.deadline = setTimeout(() => this.judgeSilence(waitMs), SILENCE_MS + waitMs));
      begin((value) => {
        clearTimeout(deadline);
        this.abort = this.deadline = undefined;
        resolve(value);
      }, reject);
    });
  }

  /** It may be this process that stood still, so the socket is read once more first. */
  private judgeSilence(waitMs: number): void {
    const heard = this.chunksHeard;
    setImmediate(() => {
      if (this.abort && heard === this.chunksHeard) this.break(`no answer in ${SILENCE_MS + waitMs} ms`);
    });
  }

  private openSocket(target: SocketTarget): Socket {
    if (this.failure) throw this.failure;
    const socket = (this.socket = socketTo(target));
    const heard = () => {
      this.chunksHeard++;
      if (!this.failure) this.deadline?.refresh();
    };
    socket.on('connect', heard).on('data', heard);
    socket.on('error', (error: NodeJS.ErrnoException) => this.break(error.message || `${error.code}`));
    return socket.on('end', () => this.break('the broker closed the connection'));
  }

  /** What kafkajs's Broker expects of its pool, over our one connection. */
  private asPool(): object {
    const { connection } = this;
    return {
      connectionTimeout: SILENCE_MS,
      isConnected: () => false,
      getConnection: () => connection.connect().then(() => connection),
      setVersions: (versions: unknown) => connection.setVersions(versions),
      setSupportAuthenticationProtocol: (is: boolean) => connection.setSupportAuthenticationProtocol(is),
      destroy: ignore,
      // kafkajs throws at the first error code in an answer, which would hide the partitions that are well.
      send: (exchange: Exchange) =>
        connection.send(
          exchange.request.apiName === 'ApiVersions'
            ? exchange
            : { ...exchange, response: { ...exchange.response, parse: (answer) => answer } },
        ),
    };
  }
}
