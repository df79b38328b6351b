import * as net from 'node:net';
import * as tls from 'node:tls';
import { nameLookup as lookup } from '../../name-lookup';

const KEEP_ALIVE_MS = 60_000;

/** What kafkajs asks of a socket factory. */
export interface SocketTarget {
  readonly host: string;
  readonly port: number;
  readonly ssl: tls.ConnectionOptions | null;
  readonly onConnect: () => void;
}

export function socketTo({ host, port, ssl, onConnect }: SocketTarget): net.Socket {
  const servername = net.isIP(host) ? undefined : host;
  const socket = ssl
    ? tls.connect({ host, port, lookup, servername, ...ssl }, onConnect)
    : net.connect({ host, port, lookup }, onConnect);
  return socket.setNoDelay(true).setKeepAlive(true, KEEP_ALIVE_MS);
}
